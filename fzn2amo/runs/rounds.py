"""One of several calls of `solve` in a run, which may end before its problem is settled."""

import math
import time
from typing import Any

from fzn2amo import parameters
from fzn2amo.errors import Stopped
from fzn2amo.events import News, Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.problem import Start
from fzn2amo.runs.widening import solve_widening
from fzn2amo.stopping import StopRule


class Round:
    """The `Reporter` of a round, whose solutions and claims are not yet those of the run.

    It ends after `seconds`, or by its rule, but only once the loop around it `can_move_on`.
    """

    def __init__(self, reporter: Reporter, seconds: float, rule: StopRule) -> None:
        self.best: Solution | None = None
        self.is_exhausted = False
        self.was_cut_short = False
        self.is_good_enough = False
        self._reporter = reporter
        self._rule = rule
        self._objective: int | None = None
        self._bound: int | None = None
        self._started = time.monotonic()
        self._end = self._started + seconds
        self._is_searching = False
        self._sign = 1

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def solve(self, flat: FlatModel, options: Options, start: Start | None) -> None:
        """Raises Stopped only if the whole run is to stop."""
        self._sign = -1 if flat.solve.sense == "maximize" else 1
        try:
            solve_widening(flat, options, self, start)
        except Stopped:
            if self._reporter.is_stopping():
                raise
            self.was_cut_short = True

    @property
    def can_move_on(self) -> bool:
        return self.best is not None

    def solution(self, solution: Solution) -> None:
        if self.improves(solution):
            self.best, self._objective = solution, solution.objective

    def improves(self, solution: Solution) -> bool:
        """A search that has widened its ranges begins anew, so not every solution does."""
        if self.best is None or self.best.objective is None or solution.objective is None:
            return self.best is None
        return self._sign * solution.objective < self._sign * self.best.objective

    def bound(self, bound: int) -> None:
        self._bound = bound

    def exhausted(self) -> None:
        self.is_exhausted = True

    def news(self) -> News | None:
        self._reporter.news()  # which brings the word to stop
        return None

    def is_stopping(self) -> bool:
        now = time.monotonic()
        if not self._is_searching:
            self._is_searching = True
            # A round that took long to load should search at least as long.
            shortest = max(parameters.rounds.shortest_ms / 1000, now - self._started)
            self._end = max(self._end, now + shortest)
        self._rule.note(self._objective, self._bound, now)
        self.is_good_enough = self._rule.seconds_left(now) == 0
        is_over = self.can_move_on and (self.is_good_enough or now >= self._end)
        return is_over or self._reporter.is_stopping()


def seconds_left(options: Options) -> float:
    return math.inf if options.deadline is None else options.deadline - time.monotonic()


def later(options: Options) -> Options:
    """Only the first round explains and draws."""
    return options._replace(explain=False, dot=None)
