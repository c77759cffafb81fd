"""Waits for the verdict that there is no solution, and then reports ever smaller conflicts."""

import time
from collections.abc import Iterator
from typing import Any

from fzn2amo.events import Conflict, News, Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.why.origins import groupings
from fzn2amo.why.rules import Rules, assumed_rules, model_rules
from fzn2amo.why.shrinking import Grouping, Shrinking
from fzn2amo.why.titles import Titles, advice
from fzn2amo.why.trial import Solve, Trials

_LEAST_PATIENCE_SECONDS = 1.0


class Inquiry:
    """A `Reporter` that passes everything on."""

    def __init__(self, flat: FlatModel, options: Options, reporter: Reporter, solve: Solve) -> None:
        self._flat = flat
        self._options = options
        self._reporter = reporter
        self._solve = solve
        self._has_solution = False
        self._started = time.monotonic()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def solution(self, solution: Solution) -> None:
        self._has_solution = True
        self._reporter.solution(solution)

    def news(self) -> News | None:
        news = self._reporter.news()
        self._has_solution |= news is not None and news.objective is not None
        return news

    def exhausted(self) -> None:
        if self._has_solution:
            self._reporter.exhausted()
            return
        flat, reporter = self._flat, self._reporter
        # A part of the model should be no harder to refute than the whole was.
        patience = max(_LEAST_PATIENCE_SECONDS, 2 * (time.monotonic() - self._started))
        reporter.inquiring(True)
        reporter.exhausted()
        reporter.stage("why")
        if flat.assumptions:
            rules, names = assumed_rules(flat)
            reporter.core(names)
            for kept, _ in self._shrink(rules, [], patience):
                reporter.core([names[number] for number in kept])
        if self._options.why:
            rules, origins = model_rules(flat)
            titles, notes = Titles(rules, origins), advice(flat)
            for kept, is_minimal in self._shrink(rules, groupings(origins), patience):
                reporter.conflict(Conflict(titles.of(kept), is_minimal, notes))
        reporter.inquiring(False)

    def _shrink(
        self, rules: Rules, groups: list[Grouping], patience: float
    ) -> Iterator[tuple[list[int], bool]]:
        trials = Trials(rules, self._solve, self._options.seed)
        shrinking = Shrinking(len(rules.members), trials.attempt, patience)
        for kept, is_minimal in shrinking.conflicts(groups):
            self._reporter.log(f"{len(kept)} of {len(rules.members)} constraints conflict")
            yield kept, is_minimal
