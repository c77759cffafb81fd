"""`--pareto`: each round minimises a weighted sum, and every solution may join the front.

A round that admits only what no known point dominates, and finds nothing, proves the front
complete. That condition makes the known points useless as starts. So after a round that ran out of
time, the next one does without it, and improves the point that suits its weights best.
"""

import re
from collections.abc import Iterator
from itertools import count
from operator import le, mul
from random import Random
from typing import Any

from fzn2amo import parameters
from fzn2amo.errors import InputError
from fzn2amo.events import LISTED, Place, Reporter, Solution
from fzn2amo.flatzinc.limits import MAX_INTEGER
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.sources import named_outputs, printable
from fzn2amo.options import Options, pareto_names
from fzn2amo.problem import Start
from fzn2amo.runs.extension import Extension, value_of
from fzn2amo.runs.goals import Goal
from fzn2amo.runs.listing import listed, remarks_on
from fzn2amo.runs.revealing import reveal
from fzn2amo.runs.rounds import Round, later, seconds_left
from fzn2amo.saved.matching import as_read, kind_of
from fzn2amo.saved.origin import Origin
from fzn2amo.stopping import StopRule

_HEAVIEST = 100  # the ratio of two weights, once the goals' ranges are made alike


class Front:
    def __init__(
        self, flat: FlatModel, goals: list[Goal], options: Options, reporter: Reporter
    ) -> None:
        self._flat = flat
        self._goals = goals
        self._options = options
        self._reporter = reporter
        self._points: dict[Place, Solution] = {}  # by their costs

    def solve(self, start: Start | None) -> None:
        options, reporter = self._options, self._reporter
        reporter.sense(LISTED)
        seconds = seconds_left(options) / parameters.rounds.front_share
        excludes, idle_rounds = True, 0
        for shares in self._directions():
            weights, known = self._weights(shares), set(self._points)
            reporter.log(f"{len(known)} points; weights {', '.join(map(str, weights))}")
            if known and not excludes:
                nearest = min(known, key=lambda point: sum(map(mul, weights, point)))
                start = Start.at(self._points[nearest].values[: len(self._flat.variables)])
            search = _Search(self, reporter, seconds, StopRule(None, options.stall))
            search.solve(self._problem(weights, known if excludes else set()), options, start)
            if search.is_exhausted and search.best is None:
                reporter.exhausted()
                return
            idle_rounds = idle_rounds + 1 if known == set(self._points) else 0
            has_stalled = options.stall is not None and idle_rounds > len(self._goals)
            if has_stalled or not (search.is_exhausted or search.was_cut_short):
                return
            excludes, options, start = search.is_exhausted, later(options), None

    def __bool__(self) -> bool:
        return bool(self._points)

    def offer(self, solution: Solution) -> None:
        costs = tuple(goal.sign * value_of(goal.value, solution.values) for goal in self._goals)
        if not any(all(map(le, point, costs)) for point in self._points):
            dominated = [point for point in self._points if all(map(le, costs, point))]
            for point in dominated:
                del self._points[point]
            self._points[costs] = solution
            remarks = remarks_on(self._flat, solution)
            self._reporter.solution(listed(solution, remarks, costs, dominated))

    def _directions(self) -> Iterator[list[int]]:
        """Each goal nearly alone, then all alike, and then at random."""
        places, random = range(len(self._goals)), Random(self._options.seed)
        yield from ([_HEAVIEST if k == place else 1 for k in places] for place in places)
        yield [1 for _ in places]
        yield from ([random.randint(1, 10) for _ in places] for _ in count())

    def _weights(self, shares: list[int]) -> list[int]:
        spans = [max(costs) - min(costs) or 1 for costs in zip(*self._points, strict=True)]
        spans = spans or [1] * len(shares)
        weights = [share * (max(spans) // span) for share, span in zip(shares, spans, strict=True)]
        widest = max(map(_magnitude, self._goals)) * sum(weights)
        return weights if widest < MAX_INTEGER // 4 else [1] * len(weights)

    def _problem(self, weights: list[int], excluded: set[Place]) -> FlatModel:
        extension = Extension(self._flat)
        for point in sorted(excluded):
            gains = [
                extension.truth("int_lin_le", [goal.sign], [goal.value], cost - 1)
                for goal, cost in zip(self._goals, point, strict=True)
            ]
            extension.post("bool_clause", gains, [])
        pairs = zip(weights, self._goals, strict=True)
        total = extension.total((weight * goal.sign, goal.value) for weight, goal in pairs)
        return extension.solving("minimize", total)


class _Search(Round):
    def __init__(self, front: Front, reporter: Reporter, seconds: float, rule: StopRule) -> None:
        super().__init__(reporter, seconds, rule)
        self._front = front
        self._objective = 0 if front else None  # so that a round which finds nothing stalls too

    @property
    def can_move_on(self) -> bool:
        return bool(self._front)

    def solution(self, solution: Solution) -> None:
        super().solution(solution)
        self._front.offer(solution)


def pareto_goals(flat: FlatModel, options: Options, origin: Origin) -> tuple[FlatModel, list[Goal]]:
    """With the model in which they are variables."""
    words = pareto_names(options.pareto or "")
    names = [re.sub(r"\s", "", word.removeprefix("+")) for word in words]
    known = _variables(flat)
    missing = [name for name in names if isinstance(known.get(name), list | None)]
    if missing and (options.question or options.relax or options.relax_only):
        cause = "is not in the FlatZinc, and neither a Session nor --relax can compile it again"
        raise InputError(f"--pareto: {printable(missing[0])} {cause}")
    if missing and origin.command:
        _, flat, revealed = reveal(flat, missing, origin)
        known = _variables(flat) | revealed
    elif missing:
        cause = "pass the model itself to minizinc or to fzn2amo.solve, which can bring it back"
        raise InputError(
            f"--pareto: the FlatZinc has no variable {printable(missing[0])}; if MiniZinc has "
            f"inlined it, {cause}"
        )
    extension, goals = Extension(flat), []
    for word, atom in zip(words, map(known.__getitem__, names), strict=True):
        if (kind := kind_of(atom)) not in ("int", "bool"):
            raise InputError(f"--pareto takes integers and Booleans, but {word} is a {kind}")
        goals.append(Goal(extension.integer(atom), -1 if word.startswith("+") else 1))
    return extension.flat, goals


def _variables(flat: FlatModel) -> dict[str, Any]:
    original = as_read(flat)
    return {"objective": flat.solve.objective, **original.names, **dict(named_outputs(original))}


def _magnitude(goal: Goal) -> int:
    if not isinstance(goal.value, Variable):
        return abs(goal.value)
    domain = goal.value.domain
    return max(-domain.lo, domain.hi) if domain else 2**31
