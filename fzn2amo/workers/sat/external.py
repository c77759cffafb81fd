"""An outside program, which gets the whole formula in DIMACS for each call."""

from fzn2amo.errors import Error
from fzn2amo.native._core import Cnf, Numbering
from fzn2amo.workers.sat.base import SatSolver


class External(SatSolver):
    """Verifies each model. `solve` raises GaveUp if the program answers UNKNOWN."""

    def __init__(self, cnf: Cnf, command: str) -> None:
        super().__init__(cnf)
        self.command = command

    def _solve(self, assumptions: list[int], conflicts: int) -> bool:
        from fzn2amo.workers.sat.competition import solve_externally

        # Some solvers skip an empty clause, and some fail on an empty formula.
        if self.cnf.has_empty_clause:
            self.core = []
            return False
        numbering = Numbering(self.cnf)
        clauses = numbering.take_dimacs()
        clauses += b"".join([b"%d 0\n" % numbering.to_solver(literal) for literal in assumptions])
        if not clauses:
            self.truths = numbering.truths([])
            return True
        size = numbering.variable_count, self.cnf.clause_count + len(assumptions)
        answer = solve_externally(self.command, b"p cnf %d %d\n" % size + clauses, size[0])
        self.core = assumptions
        if answer is None:
            return False
        self.truths = numbering.truths([variable for variable, bit in enumerate(answer) if bit])
        is_assumed = all(self.truths[abs(literal)] == (literal > 0) for literal in assumptions)
        if not (is_assumed and self.cnf.is_satisfied_by(self.truths)):
            raise Error("the external solver gave a model that does not satisfy the formula")
        return True
