"""Tells a worker that helps only proofs when the solutions have stopped getting better."""

from fzn2amo import parameters
from fzn2amo.pool import Pool


class Stall:
    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._ceiling = pool.ceiling
        self._improved_at = 0

    def length(self, spent: int) -> int:
        """The work since the last better solution, as far as the calls have seen."""
        if self._ceiling != self._pool.ceiling:
            self._ceiling, self._improved_at = self._pool.ceiling, spent
        return spent - self._improved_at

    def justifies(self, cost: int, spent: int) -> bool:
        """While solutions keep coming, a step must be cheap beside the whole search."""
        is_stuck = 2 * self.length(spent) >= cost and spent >= cost
        return is_stuck or spent >= parameters.presolve.busy_patience * cost
