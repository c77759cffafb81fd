"""Starts from an earlier solution, and the loops that solve a model more than once."""

from fzn2amo.parameters.table import LARGE, Parameter


class Rounds:
    least_repair_work = Parameter(
        20_000_000,
        0,
        LARGE,
        "The least work of one try to repair a start. The ordinary search follows the last try.",
        small=(0,),
    )
    repair_work_per_term = Parameter(
        300, 0, LARGE, "One try to repair a start may pass over the model many times.", small=(0, 2)
    )
    shortest_ms = Parameter(
        500,
        0,
        LARGE,
        "A round forgets what the one before it learned, so it is never cut shorter than this.",
        small=(0,),
    )
    first_goal_ms = Parameter(
        20_000,
        0,
        LARGE,
        "Without a time limit, a goal gives way to the next after this long, and twice as long "
        "each time that it is taken up again.",
        small=(1,),
    )
    diverse_stall_ms = Parameter(
        2_000,
        0,
        LARGE,
        "The greatest distance is seldom proved, so its search ends when it stalls this long.",
    )
    front_share = Parameter(
        10, 1, LARGE, "One point of a Pareto front may take the time limit divided by this."
    )
    question_work_per_term = Parameter(
        1_000,
        0,
        LARGE,
        "A Session's engine gives way to a whole run after about the work of loading the model.",
        small=(0, 2),
    )

    def repair_budget(self, size: int) -> int:
        return self.least_repair_work + self.repair_work_per_term * size

    def question_budget(self, size: int) -> int:
        return self.least_repair_work + self.question_work_per_term * size
