"""What every SAT solver offers."""

from collections.abc import Sequence

from fzn2amo.native._core import Cnf

NO_SIGNAL_HANDLER = 0  # the last argument of python-sat's solving calls
# Effort is counted in propagations, so that runs repeat.
_EFFORT_PER_CALL = 500


class SatSolver:
    """After a call that says True, `truths` is the model; after False, `core` has the reason."""

    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        self.truths = bytearray()
        self.core: list[int] = []
        self.effort = 0
        self.search_effort = 0  # the part of it that the solver itself counts
        self.conflicts = 0

    def solve(self, assumptions: Sequence[int] = (), conflicts: int = 0) -> bool | None:
        """None if the conflicts ran out; 0 is no limit, and only incremental solvers keep one."""
        value = self.cnf.value
        for literal in assumptions:
            if value(literal) < 0:
                self.core = [literal]
                return False
        self.effort += _EFFORT_PER_CALL
        return self._solve([literal for literal in assumptions if not value(literal)], conflicts)

    def _solve(self, assumptions: list[int], conflicts: int) -> bool | None:
        raise NotImplementedError

    def prefer(self, literals: Sequence[int]) -> None:
        """Decide these literals true from now on."""

    def expect_solution(self, is_expected: bool) -> None:
        """Whether to search only in the way that finds solutions, and not in one that refutes."""
