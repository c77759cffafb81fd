"""Lists the solutions of a satisfaction problem, distinct on the outputs."""

from collections.abc import Iterator

from fzn2amo.encode.formula import Formula
from fzn2amo.model import Assignment, IntVar
from fzn2amo.workers.sat import SatSolver


def list_on_formula(formula: Formula, solver: SatSolver) -> Iterator[Assignment]:
    while not formula.is_refuted and solver.solve():
        assignment = formula.assignment(solver.truths)
        yield assignment
        formula.cnf.add(
            [
                -formula.integers[output.index].equals(output.evaluate(assignment))
                if isinstance(output, IntVar)
                else (-output if assignment.holds(output) else output)
                for output in formula.model.outputs
            ]
        )
        formula.link()
