"""`--relax`: drops the fewest constraints that leave a solution, and solves what is left.

What a part of the model must drop is a lower bound for the whole. So the slices that conflict are
relaxed first, and only if the rest of the model then has no solution is all of it relaxed.
"""

import math
import time
from typing import Any, cast

from fzn2amo.events import Dropped, News, Reporter, Solution
from fzn2amo.flatzinc.model import Annotation, FlatModel
from fzn2amo.options import Options
from fzn2amo.why.droppable import Droppable
from fzn2amo.why.fewest import Choice, fewest_to_drop
from fzn2amo.why.rules import model_rules
from fzn2amo.why.titles import Titles, advice
from fzn2amo.why.trial import Solve, Trials

_PATIENCE_SECONDS = 10.0
_PATIENCE_SHARE = 0.25  # of a time limit


def relax(
    flat: FlatModel, options: Options, reporter: Reporter, solve_part: Solve, solve_rest: Solve
) -> None:
    """`solve_rest` is the whole run on a model, with its goals."""
    reporter.stage("why")
    rules, origins = model_rules(flat)
    droppable = Droppable(rules, origins, options.relax_only)
    titles, trials = Titles(rules, origins), Trials(rules, solve_part, options.seed)
    limit = options.time_limit_ms
    patience = _PATIENCE_SHARE * limit / 1000 if limit else _PATIENCE_SECONDS

    def has_plan(choice: Choice, seconds: float) -> bool:
        is_fewest = len(choice.dropped) <= choice.least
        notes = advice(flat) if choice.dropped else []
        gate = _Gate(reporter, Dropped(titles.of(choice.dropped), is_fewest, notes), seconds)
        try:
            rest = _starting_from(droppable.without(choice.dropped), choice)
            solve_rest(rest, options, cast(Reporter, gate))
        except TimeoutError:
            return False
        return gate.is_open or not gate.is_refuted

    part = sorted({rule for each in trials.conflicting_slices(patience) for rule in each})
    choice = fewest_to_drop(droppable, part, 0, trials, patience) if part else Choice([], 0, {})
    if choice is not None and not has_plan(choice._replace(values={}), 2 * patience):
        reporter.log(f"dropping {len(choice.dropped)} constraints gave no solution; trying more")
        options = options._replace(explain=False, dot=None)
        everything = list(range(len(rules.members)))
        choice = fewest_to_drop(droppable, everything, choice.least, trials, patience)
        if choice is not None:
            has_plan(choice, math.inf)
    if choice is None:
        reporter.warn("there is no solution even without all the constraints that may be dropped")
        reporter.exhausted()


def _starting_from(flat: FlatModel, choice: Choice) -> FlatModel:
    defined = {constraint.defines for constraint in flat.constraints}
    if not (free := [x for x in choice.values if x not in defined]):
        return flat
    start = Annotation("warm_start", (free, [choice.values[x] for x in free]))
    others = [each for each in flat.solve.annotations if each.name != "warm_start"]
    return flat._replace(solve=flat.solve._replace(annotations=(start, *others)))


class _Gate:
    """A `Reporter` that passes on no claim until a solution shows that enough has been dropped."""

    def __init__(self, reporter: Reporter, dropped: Dropped, seconds: float) -> None:
        self.is_open = self.is_refuted = False
        self._reporter = reporter
        self._dropped = dropped
        self._deadline = time.monotonic() + seconds
        self._bound: int | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def solution(self, solution: Solution) -> None:
        was_open, self.is_open = self.is_open, True
        if not was_open:
            self._reporter.dropped(self._dropped)
        self._reporter.solution(solution)
        if not was_open and self._bound is not None:
            self._reporter.bound(self._bound)

    def bound(self, bound: int) -> None:
        self._bound = bound
        if self.is_open:
            self._reporter.bound(bound)

    def exhausted(self) -> None:
        self.is_refuted = not self.is_open
        if self.is_open:
            self._reporter.exhausted()

    def news(self) -> News | None:
        if not self.is_open and time.monotonic() > self._deadline:
            raise TimeoutError
        return self._reporter.news()
