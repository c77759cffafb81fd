"""Waits for the verdict that there is no solution, and then reports ever smaller conflicts."""

import time
from typing import Any

from fzn2amo.events import Conflict, News, Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.why.origins import groupings
from fzn2amo.why.rules import assumed_rules, model_rules
from fzn2amo.why.shrinking import Shrinking
from fzn2amo.why.titles import Titles, advice
from fzn2amo.why.totals import failed_total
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
        reporter = self._reporter
        # A part of the model should be no harder to refute than the whole was.
        patience = max(_LEAST_PATIENCE_SECONDS, 2 * (time.monotonic() - self._started))
        reporter.inquiring(True)
        reporter.exhausted()
        reporter.stage("why")
        if self._flat.assumptions:
            self._report_cores(patience)
        if self._options.why:
            self._report_conflicts(patience)
        reporter.inquiring(False)

    def _report_cores(self, patience: float) -> None:
        rules, names = assumed_rules(self._flat)
        self._reporter.core(names)
        trials = Trials(rules, self._solve, self._options.seed)
        for kept, _ in Shrinking(len(names), trials.attempt, patience).conflicts():
            self._reporter.core([names[number] for number in kept])

    def _report_conflicts(self, patience: float) -> None:
        rules, origins = model_rules(self._flat)
        titles, notes = Titles(rules, origins), advice(self._flat)
        trials = Trials(rules, self._solve, self._options.seed)
        first = next(trials.conflicting_slices(patience), len(origins))
        if isinstance(first, list):
            self._reporter.conflict(Conflict(titles.of(first), False, notes))
        shrinking = Shrinking(first, trials.attempt, patience)
        for kept, is_minimal in shrinking.conflicts(groupings(origins)):
            self._reporter.log(f"{len(kept)} of {len(origins)} constraints conflict")
            total = is_minimal and failed_total(rules, kept, trials, patience, titles.short)
            remarks = [total, *notes] if total else notes
            self._reporter.conflict(Conflict(titles.of(kept), is_minimal, remarks))
