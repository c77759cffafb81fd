"""Find the answers to one case that cannot be right.

A proof (unsatisfiable, optimal, all solutions) falls to a checked solution that it rules out. If
that solution is unchecked, the reference decides; where it cannot, both are flagged. The reference
takes part as one more entrant, so that a fault in it shows too.
"""

from collections.abc import Sequence
from itertools import permutations
from math import isclose
from typing import NamedTuple

from bench.cases import Case
from bench.judge.runs import FLOAT_TOLERANCE, Run, Verdict

REFERENCE = "(reference)"


class Fault(NamedTuple):
    case: str
    label: str
    reason: str


def find_faults(case: Case, runs: Sequence[Run]) -> list[Fault]:
    refuted = [run for run in runs if run.verdict == Verdict.INVALID]
    faults = [Fault(case.name, run.label, "printed a solution that is none") for run in refuted]
    standing = [*(run for run in runs if run not in refuted), _reference(case)]
    for prover, finder in permutations(standing, 2):
        if clash := _clash(case, prover, finder):
            reason = f"{prover.label} claims {clash[0]}, but {finder.label} found {clash[1]}"
            faults += [Fault(case.name, run.label, reason) for run in _blame(case, prover, finder)]
    return faults


def matches_reference(case: Case, run: Run) -> bool:
    """Whether the run got as far as the reference did."""
    if case.status == "SATISFIED":
        return run.solutions > 0 and not is_better(case, case.objective, run.objective)
    if case.status == "UNKNOWN":
        return run.answered
    same_count = not case.enumerates or run.solutions == case.solutions
    same_objective = is_same(run.objective, case.objective)
    return run.status == case.status and same_objective and same_count


def is_same(objective: float | None, other: float | None) -> bool:
    """Integers are compared exactly. Solvers round floats, each in its own way."""
    if objective is None or other is None or float not in (type(objective), type(other)):
        return objective == other
    return isclose(objective, other, rel_tol=FLOAT_TOLERANCE, abs_tol=FLOAT_TOLERANCE)


def is_better(case: Case, objective: float | None, other: float | None) -> bool:
    if objective is None or other is None or is_same(objective, other):
        return False
    return objective < other if case.sense == "min" else objective > other


def _reference(case: Case) -> Run:
    count = case.solutions or int(case.status in ("SATISFIED", "OPTIMAL_SOLUTION"))
    return Run(case.name, REFERENCE, case.status, 0.0, case.objective, count, Verdict.VALID)


def _clash(case: Case, prover: Run, finder: Run) -> tuple[str, str] | None:
    """The claim of the first run, and the find of the second that rules it out."""
    if prover.status == "UNSATISFIABLE" and finder.solutions:
        return "that there is no solution", "one"
    if prover.status == "OPTIMAL_SOLUTION" and is_better(case, finder.objective, prover.objective):
        return f"that {prover.objective} is optimal", str(finder.objective)
    if case.enumerates and prover.status == "ALL_SOLUTIONS" and finder.solutions > prover.solutions:
        return f"that there are {prover.solutions} solutions", str(finder.solutions)
    return None


def _blame(case: Case, prover: Run, finder: Run) -> list[Run]:
    # One checked solution does not vouch for a whole enumeration; only the reference does.
    vouched = prover.status != "ALL_SOLUTIONS" or finder.solutions <= (case.solutions or 0)
    if finder.verdict == Verdict.VALID and vouched:
        return [prover]
    if case.status == prover.status and matches_reference(case, prover):
        return [finder]
    if case.status == finder.status == "OPTIMAL_SOLUTION" and matches_reference(case, finder):
        return [prover]
    return [prover, finder]
