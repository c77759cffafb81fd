"""Places a contest's first entrant among published runs, by the Challenge's own scoring."""

from collections.abc import Sequence
from dataclasses import replace
from math import floor
from statistics import median

from bench.cases import Case
from bench.judge.published import LIMIT, Published
from bench.judge.runs import Run
from bench.judge.scoring import Contest, points
from bench.process import BenchError
from bench.tables import percent, table

# The entrant of this label measures the two machines against each other.
YARDSTICK, _PUBLISHED_YARDSTICK = "chuffed", "chuffed-free"
_RIVALS = ("or-tools_cp-sat-free", "or-tools_cp-sat-par", "picatsat-free", "chuffed-free")
_SHORTEST_TIMED_SECONDS = 2  # a shorter run is mostly start-up


def measure_speed(contest: Contest, published: Published) -> float:
    """The seconds there that one second here is worth."""
    ratios = [
        theirs.seconds / ours.seconds
        for case in contest.cases
        if YARDSTICK in contest.labels
        and (ours := contest.scored_run(YARDSTICK, case)).finished(case)
        and (theirs := published.run(_PUBLISHED_YARDSTICK, case)).finished(case)
        and theirs.seconds >= _SHORTEST_TIMED_SECONDS
    ]
    if not ratios:
        raise BenchError(f"give --speed, or an entrant labelled {YARDSTICK} that finishes a case")
    return median(ratios)


class Placing:
    """With `is_cut`, the published runs stop when ours do. Otherwise they have all their time."""

    def __init__(self, contest: Contest, published: Published, speed: float, is_cut: bool) -> None:
        self.label = contest.labels[0]
        self.cases = contest.cases
        self.speed = speed
        self.limit = min(contest.limit * speed, LIMIT) if is_cut else LIMIT
        self.free_class = [self.label, *published.free_class]
        self.rivals = [rival for rival in _RIVALS if rival in published.solvers]
        self._runs = {}
        for case in contest.cases:
            ours = contest.scored_run(self.label, case)
            self._runs[self.label, case.name] = self._timed(case, ours, speed)
            for solver in published.solvers:
                theirs = published.run(solver, case, self.limit)
                self._runs[solver, case.name] = self._timed(case, theirs, 1)

    def _timed(self, case: Case, run: Run, speed: float) -> Run:
        """A run that stops early without finishing earns nothing by that."""
        seconds = min(run.seconds * speed, self.limit) if run.finished(case) else self.limit
        return replace(run, seconds=floor(seconds))

    def run(self, label: str, case: Case) -> Run:
        return self._runs[label, case.name]

    def points(self, label: str, rival: str, cases: Sequence[Case]) -> float:
        return sum(points(case, self.run(label, case), self.run(rival, case)) for case in cases)

    def share(self, rival: str, cases: Sequence[Case]) -> float | None:
        won, lost = self.points(self.label, rival, cases), self.points(rival, self.label, cases)
        return won / (won + lost) if won + lost else None

    def finished(self, label: str, cases: Sequence[Case]) -> int:
        return sum(self.run(label, case).finished(case) for case in cases)

    def ranking(self, cases: Sequence[Case]) -> list[tuple[float, str]]:
        """The free class with our entrant in it, best first."""
        scores: list[tuple[float, str]] = []
        for label in self.free_class:
            rivals = [rival for rival in self.free_class if rival != label]
            scores.append((sum(self.points(label, rival, cases) for rival in rivals), label))
        return sorted(scores, reverse=True)


def format_placing(placing: Placing, losses: int) -> str:
    parts = {"All": list(placing.cases)}
    for case in placing.cases:
        parts.setdefault(case.part.capitalize(), []).append(case)
    places = [
        [name, len(cases), [label for _, label in placing.ranking(cases)].index(placing.label) + 1]
        for name, cases in parts.items()
    ]
    shares = [
        [name, rival, percent(placing.share(rival, cases))]
        + [placing.finished(label, cases) for label in (placing.label, rival)]
        for name, cases in parts.items()
        for rival in placing.rivals
    ]
    ranking = [[label, score] for score, label in placing.ranking(placing.cases)]
    return "\n".join(
        (
            "## Among the published runs\n",
            f"One second here counts as {placing.speed:.2f} there. "
            f"The published runs have {placing.limit:.0f} s.\n",
            table(["Part", "Cases", "Place in the free class"], places),
            table(["Part", "Rival", "Share", "We finish", "It finishes"], shares),
            table(["Free class", "Points"], ranking),
            table(["Case", "Part", "Lost", "Ours", "Best", "Its run"], _losses(placing)[:losses]),
        )
    )


def _losses(placing: Placing) -> list[list[object]]:
    """Who does best where we lose most tells which kind of reasoning is missing."""
    rows: list[tuple[float, list[object]]] = []
    for case in placing.cases:
        ranking = placing.ranking([case])
        best, label = ranking[0][1], placing.label
        lost = sum(placing.points(rival, label, [case]) for rival in placing.free_class[1:])
        runs = placing.run(label, case), best, placing.run(best, case)
        rows.append((lost, [case.name, case.part, float(lost), *runs]))
    return [row for _, row in sorted(rows, key=lambda row: -row[0])]
