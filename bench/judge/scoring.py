"""The MiniZinc Challenge's Borda scores, on times that are not rounded, and PAR-2."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from bench.cases import Case
from bench.judge.faults import find_faults, is_better, is_same, matches_reference
from bench.judge.runs import Run


def points(case: Case, run: Run, rival: Run, *, complete: bool = True) -> float:
    """What a run takes from a rival. Incomplete scoring gives no credit for a proof."""
    if not (run.answered and rival.answered):
        return float(run.answered)
    if complete and run.finished(case) != rival.finished(case):
        return float(run.finished(case))
    if not is_same(run.objective, rival.objective):
        return float(is_better(case, run.objective, rival.objective))
    total = run.seconds + rival.seconds
    return rival.seconds / total if total else 0.5


class Standing(NamedTuple):
    complete: float
    incomplete: float
    answered: int
    finished: int
    as_reference: int
    par2: float
    wrong: int
    errors: int


class Contest:
    """Each label's run on each case. A wrong answer scores as no answer."""

    def __init__(
        self,
        cases: Sequence[Case],
        labels: Sequence[str],
        runs: Mapping[tuple[str, str], Run],
        limit: float,
    ) -> None:
        self.cases = cases
        self.labels = labels
        self.limit = limit
        self.runs = runs
        self.faults = [
            fault
            for case in cases
            for fault in find_faults(case, [runs[label, case.name] for label in labels])
        ]
        self._wrong = {(fault.label, fault.case) for fault in self.faults}

    def restricted_to(self, cases: Sequence[Case]) -> "Contest":
        return Contest(cases, self.labels, self.runs, self.limit)

    def scored_run(self, label: str, case: Case) -> Run:
        run = self.runs[label, case.name]
        if (label, case.name) in self._wrong:
            return replace(run, status="WRONG", solutions=0, objective=None)
        return run

    def rivals(self, label: str) -> list[str]:
        return [rival for rival in self.labels if rival != label]

    def case_points(self, case: Case, label: str, rival: str, *, complete: bool = True) -> float:
        run, other = self.scored_run(label, case), self.scored_run(rival, case)
        return points(case, run, other, complete=complete)

    def match_points(self, label: str, rival: str, *, complete: bool = True) -> float:
        return sum(self.case_points(case, label, rival, complete=complete) for case in self.cases)

    def share(self, label: str, rival: str, *, complete: bool = True) -> float | None:
        """The label's part of the points in a match of two, if any were given."""
        won = self.match_points(label, rival, complete=complete)
        total = won + self.match_points(rival, label, complete=complete)
        return won / total if total else None

    def finishing_time(self, label: str, case: Case) -> float | None:
        run = self.scored_run(label, case)
        return run.seconds if run.finished(case) else None

    def standing(self, label: str) -> Standing:
        runs = [(case, self.scored_run(label, case)) for case in self.cases]
        times = [self.finishing_time(label, case) for case in self.cases]
        rivals = self.rivals(label)
        return Standing(
            complete=sum(self.match_points(label, rival) for rival in rivals),
            incomplete=sum(self.match_points(label, rival, complete=False) for rival in rivals),
            answered=sum(run.answered for _, run in runs),
            finished=sum(time is not None for time in times),
            as_reference=sum(matches_reference(case, run) and not run.error for case, run in runs),
            par2=sum(2 * self.limit if time is None else time for time in times) / len(times),
            wrong=sum(run.status == "WRONG" for _, run in runs),
            errors=sum(run.error is not None for _, run in runs),
        )

    def losses(self, label: str) -> list[tuple[float, Case]]:
        """The points that rivals take from the label on each case, largest first."""
        lost = [
            (sum(self.case_points(case, rival, label) for rival in self.rivals(label)), case)
            for case in self.cases
        ]
        return sorted((loss for loss in lost if loss[0] > 0), key=lambda loss: -loss[0])
