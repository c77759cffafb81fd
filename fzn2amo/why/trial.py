"""Decides whether some rules conflict."""

import gc
import time
from collections.abc import Callable
from typing import Any, cast

from fzn2amo.errors import InputError
from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.why.excerpt import Excerpt
from fzn2amo.why.rules import Rules
from fzn2amo.why.shrinking import Answer
from fzn2amo.why.switchboard import Switchboard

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
        gc.collect(0)  # workers run without the collector, and each attempt leaves a model behind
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

    def _decide(self, chosen: list[int], seconds: float) -> list[int] | Answer:
        excerpt = Excerpt(self._rules, chosen)
        listener = _Listener(time.monotonic() + seconds)
        try:
            self._solve(excerpt.model(), Options(seed=self._seed), cast(Reporter, listener))
        except TimeoutError:
            return Answer.TOO_SLOW
        except InputError:  # without the rules that bound them, integers may be too wide
            return Answer.UNDECIDED
        if not listener.is_exhausted:
            return Answer.SOLVABLE if listener.has_solution else Answer.UNDECIDED
        self._conflict = chosen
        return chosen


class _Listener:
    """A `Reporter` that keeps only the verdict. A search asks for news between its turns."""

    def __init__(self, deadline: float) -> None:
        self.has_solution = self.is_exhausted = False
        self._deadline = deadline

    def __getattr__(self, name: str) -> Any:
        return lambda *_: None

    def solution(self, solution: Solution) -> None:
        self.has_solution = True

    def exhausted(self) -> None:
        self.is_exhausted = not self.has_solution

    def news(self) -> None:
        if time.monotonic() > self._deadline:
            raise TimeoutError
