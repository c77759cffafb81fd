"""Decides whether some rules conflict."""

import gc
import math
import time
from collections.abc import Callable, Iterator
from typing import Any, cast

from fzn2amo.errors import InputError
from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.why.excerpt import Excerpt
from fzn2amo.why.rules import Rules
from fzn2amo.why.shrinking import Answer
from fzn2amo.why.slices import slices
from fzn2amo.why.switchboard import Switchboard

_FEWEST_SLICED = 2_000  # flat constraints
_SLOW_SLICES = 8  # so many may use up the time for all

# A whole run on a flat model without floats.
Solve = Callable[[FlatModel, Options, Reporter], None]


class Trials:
    """The switchboard answers what is easy, and the pipeline confirms its cores or takes over."""

    def __init__(self, rules: Rules, solve: Solve, seed: int) -> None:
        self._rules = rules
        self._solve = solve
        self._seed = seed
        self._conflict = list(range(len(rules.members)))
        self._switchboard: Switchboard | None = None
        self._switch_count = 2 * len(self._conflict)

    def attempt(self, chosen: list[int], seconds: float) -> list[int] | Answer:
        """`chosen` must lie within the last conflict that was given."""
        guess = self._guess(chosen)
        if guess is Answer.SOLVABLE:
            return guess
        if isinstance(guess, list) and guess != chosen:
            if isinstance(self._decide(guess, seconds), list):
                return guess
            self._switchboard = None
        elif isinstance(guess, Answer):
            self._switchboard = None
        return chosen if chosen == self._conflict else self._decide(chosen, seconds)

    def _guess(self, chosen: list[int]) -> list[int] | Answer:
        """A switchboard that has failed gets a successor only once the conflict has halved."""
        try:
            if 2 * len(self._conflict) <= self._switch_count:
                self._switchboard, self._switch_count = None, len(self._conflict)
                self._switchboard = Switchboard(self._rules, self._conflict, self._seed)
        except InputError:  # the guarded forms may pass a limit that the model keeps
            pass
        return self._switchboard.guess(chosen) if self._switchboard else Answer.UNDECIDED

    def conflicting_slices(self, seconds: float) -> Iterator[list[int]]:
        """As many as these seconds show. A small model is not worth slicing."""
        deadline = time.monotonic() + seconds
        is_large = len(self._rules.constraints) >= _FEWEST_SLICED
        for chosen in slices(self._rules) if is_large else ():
            if time.monotonic() > deadline:
                return
            if isinstance(self._decide(chosen, seconds / _SLOW_SLICES), list):
                yield chosen

    def run(
        self, flat: FlatModel, seconds: float, waits_for_a_solution: bool = False
    ) -> "Listener":
        """It ends after so many seconds without a better solution."""
        gc.collect(0)  # workers run without the collector, and each run leaves a model behind
        listener = Listener(seconds, waits_for_a_solution)
        try:
            self._solve(flat, Options(seed=self._seed), cast(Reporter, listener))
        except TimeoutError:
            listener.is_too_slow = True
        except InputError:  # without the rules that bound them, integers may be too wide
            if waits_for_a_solution:
                raise
        return listener

    def _decide(self, chosen: list[int], seconds: float) -> list[int] | Answer:
        outcome = self.run(Excerpt(self._rules, chosen).model(), seconds)
        if outcome.best is not None:
            return Answer.SOLVABLE
        if not outcome.is_exhausted:
            return Answer.TOO_SLOW if outcome.is_too_slow else Answer.UNDECIDED
        self._conflict = chosen
        return chosen


class Listener:
    """A `Reporter` that keeps only the outcome. A search asks for news between its turns."""

    def __init__(self, seconds: float, waits_for_a_solution: bool) -> None:
        self.best: Solution | None = None
        self.latest_bound: int | None = None
        self.is_exhausted = self.is_too_slow = False
        self._seconds = seconds
        self._deadline = math.inf if waits_for_a_solution else time.monotonic() + seconds

    def __getattr__(self, name: str) -> Any:
        return lambda *_: None

    def solution(self, solution: Solution) -> None:
        self.best, self._deadline = solution, time.monotonic() + self._seconds

    def bound(self, bound: int) -> None:
        self.latest_bound = bound

    def exhausted(self) -> None:
        self.is_exhausted = True

    def news(self) -> None:
        if time.monotonic() > self._deadline:
            raise TimeoutError
