"""Lists the solutions of a satisfaction problem, distinct on the outputs.

The SAT solver and a dive take turns, and either can finish the list. The dive lists easy solutions
far faster and follows the search annotations; the solver learns, and never repeats an output.
"""

from collections.abc import Iterator

from fzn2amo.encode.formula import Formula
from fzn2amo.model import Assignment, IntVar
from fzn2amo.search import dive
from fzn2amo.search.opening import Opening
from fzn2amo.search.sat import SatSolver

_CONFLICTS = 1_000
_LEADING_SHARE = 8

# The value of each output.
_Key = tuple[int, ...]


class Enumeration:
    def __init__(self, opening: Opening, formula: Formula, solver: SatSolver) -> None:
        self.formula = formula
        self.solver = solver
        self.search = next(opening.searches(), None)
        self._seen: set[_Key] = set()
        self._unblocked: list[_Key] = []

    def solutions(self) -> Iterator[Assignment]:
        turn = work = dive.work_budget(self.formula.detector.propagation.size)
        lead = 0  # how many more solutions the dive has found than the solver
        while True:
            known = len(self._seen)
            if self.search is not None:
                yield from filter(self._is_new, self.search.solutions(work))
                if self.search.is_exhausted:
                    return
                lead += len(self._seen) - known
                if len(self._seen) > known:
                    continue
            start = self.solver.effort
            while self.solver.effort <= start + turn // dive.WORK_PER_EFFORT:
                self._block()
                answer = self.solver.solve(conflicts=_CONFLICTS)
                if answer is False:
                    return
                if answer:
                    yield from filter(self._is_new, [self.formula.assignment(self.solver.truths)])
            lead -= len(self._seen) - known
            # A call can overrun the turn by far, and the dive is owed as much.
            spent = (self.solver.effort - start) * dive.WORK_PER_EFFORT
            work = turn and spent * (_LEADING_SHARE if lead > 0 else 1)

    def _is_new(self, assignment: Assignment) -> bool:
        key = tuple(
            output.evaluate(assignment) if isinstance(output, IntVar) else assignment.holds(output)
            for output in self.formula.model.outputs
        )
        if key in self._seen:
            return False
        self._seen.add(key)
        self._unblocked.append(key)
        return True

    def _block(self) -> None:
        formula = self.formula
        while self._unblocked:
            pairs = zip(formula.model.outputs, self._unblocked.pop(), strict=True)
            formula.cnf.add([-self._literal(output, value) for output, value in pairs])
        formula.link()

    def _literal(self, output: IntVar | int, value: int) -> int:
        if isinstance(output, IntVar):
            return self.formula.integers[output.index].equals(value)
        return output if value else -output
