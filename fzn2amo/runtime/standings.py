"""What the workers have established between them, and whether that settles the run."""

from collections.abc import Mapping

from fzn2amo.events import LISTED, RANKED, Statistic
from fzn2amo.options import Options

# An objective on so fine a scale has most likely been rounded, so its last digits are noise.
_ROUNDED_SCALE = 10**9


class Standings:
    def __init__(self, options: Options) -> None:
        self.sense = "satisfy"
        self.scale: int | None = None  # of a float objective
        self.solution_count = 0
        self.objective: int | None = None
        self.packed_assignment = b""
        self._bound: int | None = None
        self._is_exhausted = False
        self._limit = options.satisfaction_limit
        self._digests: set[bytes] = set()

    def add_solution(self, text: bytes, objective: int | None, packed_assignment: bytes) -> bool:
        """Count a solution if it is new or better, and tell whether it is."""
        if self.is_settled:
            return False
        if objective is None:
            if self._limit != 1 and self._is_repeat(text):
                return False
        elif self.objective is not None and not self.is_better(objective, self.objective):
            return False
        self.solution_count += 1
        self.objective, self.packed_assignment = objective, packed_assignment
        return True

    def add_bound(self, bound: int) -> bool:
        """Keep a bound if it is tighter, and tell whether it is."""
        is_tighter = self._bound is None or self.is_better(self._bound, bound)
        if is_tighter:
            self._bound = bound
        return is_tighter

    def add_exhaustion(self) -> None:
        """Every solution that the worker knew of must have been added first."""
        self._is_exhausted = self._is_exhausted or not self.is_settled

    @property
    def bound(self) -> int | None:
        return self.objective if self._is_complete else self._bound

    @property
    def is_settled(self) -> bool:
        return self._is_complete or (self.sense == "satisfy" and self.solution_count == self._limit)

    @property
    def status(self) -> str:
        """In the words of MiniZinc's JSON output."""
        if not self.solution_count:
            return "UNSATISFIABLE" if self._is_complete else "UNKNOWN"
        if not self._is_complete:
            return "SATISFIED"
        return "ALL_SOLUTIONS" if self.sense in ("satisfy", LISTED) else "OPTIMAL_SOLUTION"

    def shown(self, value: int | None) -> int | float | None:
        """An objective or a bound in the model's own units."""
        if self.sense == RANKED:
            return None
        if value is None or self.scale is None:
            return value
        is_rounded = self.scale >= _ROUNDED_SCALE
        return float(f"{value / self.scale:.12g}") if is_rounded else value / self.scale

    def statistics(self) -> Mapping[str, Statistic]:
        values = {
            "solutions": self.solution_count,
            "objective": self.shown(self.objective),
            "objectiveBound": self.shown(self.bound),
        }
        return {name: value for name, value in values.items() if value is not None}

    @property
    def _is_complete(self) -> bool:
        if self.objective is None or self._bound is None:
            return self._is_exhausted
        return self._is_exhausted or not self.is_better(self._bound, self.objective)

    def is_better(self, left: int, right: int) -> bool:
        return left > right if self.sense == "maximize" else left < right

    def _is_repeat(self, text: bytes) -> bool:
        from hashlib import blake2b

        known = len(self._digests)
        self._digests.add(blake2b(text, digest_size=16).digest())
        return len(self._digests) == known
