"""`--diverse`: the best solution, and then each next one as far as can be from those before."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from fzn2amo import parameters
from fzn2amo.events import LISTED, Reporter, Scalar, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.problem import Start
from fzn2amo.runs.diversity import Diversity
from fzn2amo.runs.extension import Extension, Integer, value_of
from fzn2amo.runs.goals import objective_of
from fzn2amo.runs.listing import listed, remarks_on
from fzn2amo.runs.rounds import Round, later, seconds_left
from fzn2amo.stopping import StopRule


class _Candidates(Round):
    def __init__(
        self, reporter: Reporter, seconds: float, rule: StopRule, offer: Callable[[Solution], bool]
    ) -> None:
        super().__init__(reporter, seconds, rule)
        self._offer = offer

    def solution(self, solution: Solution) -> None:
        if self.improves(solution) and self._offer(solution):
            super().solution(solution)


class Alternatives:
    def __init__(
        self, flat: FlatModel, diversity: Diversity, options: Options, reporter: Reporter
    ) -> None:
        self._flat = flat
        self._diversity = diversity
        self._options = options
        self._reporter = reporter
        self._chosen: list[Sequence[Scalar]] = []
        self._distances: list[Integer] = []  # of the round's solution from each chosen one

    def solve(self, start: Start | None) -> None:
        reporter, count = self._reporter, self._diversity.size
        reporter.sense(LISTED)
        latest = self._find_best(start or Start())
        while latest.best is not None:
            self._chosen.append(latest.best.values[: len(self._flat.variables)])
            if len(self._chosen) == count:
                return
            latest = self._find_farthest()
        if latest.is_exhausted and not self._chosen:
            reporter.exhausted()
        elif latest.is_exhausted:
            reporter.warn(
                f"no further solution qualifies: there are {len(self._chosen)}, not {count}"
            )

    def _find_best(self, start: Start) -> Round:
        options, count = self._options, self._diversity.size
        self._reporter.log(f"solution 1 of {count}")
        seconds = seconds_left(options) / min(count, 2)
        rule = StopRule(options.gap, options.stall, self._flat.objective_scale or 1)
        best = _Candidates(self._reporter, seconds, rule, self._offer)
        best.solve(self._flat, options, start)
        return best

    def _find_farthest(self) -> Round:
        options, diversity, chosen = later(self._options), self._diversity, self._chosen
        self._reporter.log(f"solution {len(chosen) + 1} of {diversity.size}, by its distance")
        extension = Extension(self._flat)
        if goal := objective_of(self._flat):
            best = goal.sign * value_of(goal.value, chosen[0])
            extension.limit(goal.sign, goal.value, best + diversity.within.around(best, goal.scale))
        self._distances = [diversity.distance(extension, values) for values in chosen]
        # Under `min` the last solution, at distance 0, is a feasible start from which to climb.
        for distance in self._distances if diversity.aggregator != "min" else ():
            extension.limit(-1, distance, -1)
        spread = extension.combined(diversity.aggregator, self._distances)
        seconds = seconds_left(options) / (diversity.size - len(chosen))
        patience = parameters.rounds.diverse_stall_ms / 1000 if seconds == math.inf else None
        rule = StopRule(None, patience if options.stall is None else options.stall)
        farthest = _Candidates(self._reporter, seconds, rule, self._offer)
        farthest.solve(extension.solving("maximize", spread), options, Start.at(chosen[-1]))
        return farthest

    def _offer(self, solution: Solution) -> bool:
        """It takes the place of the round's solution before it."""
        distances: Any = [value_of(distance, solution.values) for distance in self._distances]
        if is_new := all(distances):
            remarks = remarks_on(self._flat, solution)._replace(distances=distances)
            self._reporter.solution(listed(solution, remarks, (len(self._chosen),)))
        return is_new
