"""`--state`: goes on from the saved solution and bound, and has each new solution saved."""

import re
from collections.abc import Sequence
from hashlib import sha256
from typing import Any

from fzn2amo.errors import InternalError
from fzn2amo.events import Reporter, Scalar, Solution, State
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.decoding import decode
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.flatzinc.printer import output_values
from fzn2amo.flatzinc.reader import Source
from fzn2amo.intset import IntSet
from fzn2amo.problem import Start
from fzn2amo.runs.extension import value_of
from fzn2amo.runs.ranks import RADIX
from fzn2amo.saved.matching import Given, as_read
from fzn2amo.saved.state import load_state, refusal


def digest_of(source: Source, earlier: list[Given]) -> str:
    """Of the FlatZinc without its comment lines, and of the plan to stay near."""
    text = re.sub(r"(?m)^%.*\n", "", decode(source.contents, source.name))
    plan = "".join(f"\n{name}{indices}={_stored(value)}" for name, indices, _, value in earlier)
    return sha256((text + plan).encode(errors="replace")).hexdigest()


class Resumption:
    """A `Reporter` that passes everything on. `is_ranked` says that objectives are ranks."""

    def __init__(self, flat: FlatModel, problem: str, is_ranked: bool, reporter: Reporter) -> None:
        self._flat = flat
        self._is_ranked = is_ranked
        self._reporter = reporter
        self._sign = -1 if flat.solve.sense == "maximize" and not is_ranked else 1
        shown = as_read(flat)
        self._variables = [x for x in shown.variables if x.kind != "float"]
        unit = (RADIX if is_ranked else 1) * (flat.objective_scale or 1)
        self._blank = State(problem, unit, None, None, None)
        self.earlier_runs = 0
        self.known: Solution | None = None  # the saved one, if it can be shown as it is

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def resume(self, path: str, otherwise: Start | None) -> Start:
        """Raises InputError, before anything is saved, if the file is not of this problem."""
        state = load_state(path) or self._blank
        if state.problem != self._blank.problem:
            raise refusal("it was saved for another model, other data or another --stay-near", path)
        self.earlier_runs = state.runs
        if state.unit != self._blank.unit:  # a release that scales floats differently
            state = self._blank._replace(values=state.values)
        start = otherwise or Start()
        if state.values is not None:
            start = Start(self._checked(state.values, path), is_whole=True)
        self._reporter.checkpoint(state._replace(runs=self.earlier_runs + 1))
        return start._replace(bound=state.bound and self._sign * state.bound)

    def solution(self, solution: Solution) -> None:
        cost = solution.objective and self._sign * solution.objective
        values = {x.name: _stored(solution.values[x.index]) for x in self._variables}
        self._reporter.checkpoint(self._blank._replace(cost=cost, values=values))
        self._reporter.solution(solution)

    def _checked(self, stored: dict[str, Any], path: str) -> dict[int, Scalar]:
        """A solution with floats or several goals is completed, and checked, by the search."""
        flat = self._flat
        try:
            values: dict[int, Any] = {x.index: _restored(stored[x.name]) for x in self._variables}
            if flat.unscaled is None:
                Checker(flat).check(whole := list(values.values()))
        except (InternalError, LookupError, TypeError, ValueError):
            raise refusal("its solution does not satisfy the model", path) from None
        if flat.unscaled is None and not self._is_ranked:
            self.known = _as_solution(flat, whole)
        return values


def _as_solution(flat: FlatModel, values: Sequence[Scalar]) -> Solution:
    goal = flat.solve.objective
    objective = None if goal is None else value_of(goal, values)
    return Solution(output_values(flat, values), objective, b"", values)


def _stored(value: Scalar | str) -> object:
    return [[first, last] for first, last in value.ranges()] if isinstance(value, IntSet) else value


def _restored(value: Any) -> Scalar:
    if isinstance(value, int):
        return value
    return IntSet((int(first), int(last)) for first, last in value)
