"""What the schedule asks of a worker."""

NEVER = 1 << 60


class Worker:
    name: str
    # Its share of the work once it has stopped paying, beside a share of 1 for one that pays.
    idle_share = 0.1
    # Its least share until there is a solution.
    first_share = 0.0
    # One that cannot finish the run loses share while no better solution turns up.
    can_prove = True
    # One that calls `Pool.tend` as it goes may have long turns. Any other gets many short ones.
    tends_pool = False

    def is_ready(self, spent: int) -> bool:
        """Whether it wants turns, now that the portfolio has spent this much."""
        return True

    def turn(self, work: int) -> int:
        """Search for about this much work, and say how much it was."""
        raise NotImplementedError
