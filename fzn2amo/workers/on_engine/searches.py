"""The native searches: in the model's own order, or by activity."""

from contextlib import suppress
from itertools import chain

from fzn2amo import parameters
from fzn2amo.engine import Engine, Operand
from fzn2amo.engine.choices import RESTARTS
from fzn2amo.engine.variables import TooWideError, negative, rising_variable
from fzn2amo.model import Constant, Int, TwoValued
from fzn2amo.model.hints import Hints
from fzn2amo.native._core import Search, index_of, integer_variable, is_integer
from fzn2amo.workers.on_engine.hints import LoadedHints, branch
from fzn2amo.workers.on_engine.shared import SharedEngine


class Searches:
    def __init__(self, shared: SharedEngine, uses_hints: bool, shuffles: bool = False) -> None:
        self._shared = shared
        self._shuffles = shuffles
        engine = shared.engine
        model = engine.model
        hints = (model.hints, model.warm_start) if uses_hints else (Hints(), [])
        self.hints = LoadedHints(engine, *hints)
        self.arrays = [_operands(engine, _bases(array)) for array in model.decisions]
        self._gains = _gains(engine)
        resources = engine.globals.scheduling.resources
        self.starts = list(dict.fromkeys(task.start for task in chain(*resources)))

    @property
    def has_hints(self) -> bool:
        return bool(self.hints)

    @property
    def are_wide(self) -> bool:
        """Whether trying the values of some decision in turn might never end."""
        bounds = list(map(self._shared.engine.variables.bounds, self._decisions()))
        is_wide = any(hi - lo > parameters.search.wide_decision for lo, hi in bounds)
        return is_wide and not self.starts

    def annotated(self, is_alone: bool = False) -> Search:
        """Alone, it halves the wide integers that the annotations leave, as nothing else would."""
        search = self._new()
        search.uses_activity = search.follows_best = False
        kind, scale, base = self.hints.restarts
        search.set_restarts(RESTARTS.index(kind), scale, base)
        self.hints.guide(search)
        if is_alone and not self.starts:
            branch(search, self._wide_integers(), "first_fail", "indomain_split")
        self._add_defaults(search)
        return search

    def free(self, follows_hints: bool = False) -> Search:
        """Until conflicts have made some literals active, it follows the hints or the defaults."""
        search = self._new()
        if follows_hints:
            self.hints.guide(search)
        self._add_defaults(search)
        return search

    def bisecting(self) -> Search:
        search = self._new()
        search.uses_activity = search.follows_best = False
        branch(search, self._decisions(), "dom_w_deg", "indomain_split")
        return search

    def listing(self) -> list[Search]:
        """No formula helps to list, so halving must get past the gaps of any wide integer."""
        search = self.free()
        search.follows_best = False
        return [*self.halving(), search]

    def halving(self) -> list[Search]:
        """A search on all wide integers, decisions or not, if there are any."""
        if not (wide := self._wide_integers()):
            return []
        search = self._new()
        search.uses_activity = search.follows_best = False
        branch(search, wide, "first_fail", "indomain_split")
        return [search]

    def _new(self) -> Search:
        search = self._shared.new_search()
        search.prefer(
            [_literal(gain) for gain in self._gains if not is_integer(gain[0])]
            + self.hints.warm_start
        )
        # The cost comes last, so that it is no more than the rest makes it.
        cost = self._shared.engine.cost
        lows = [*self.starts, *self._gains, *([cost] if cost else [])]
        search.keep_low(list(map(rising_variable, lows)))
        return search

    def _wide_integers(self) -> list[Operand]:
        bounds = enumerate(self._shared.engine.bounds())
        return [
            (integer_variable(index), 1, 0)
            for index, (lo, hi) in bounds
            if hi - lo > parameters.search.wide_decision
        ]

    def _decisions(self) -> list[Operand]:
        cost = self._shared.engine.cost
        return [operand for operand in chain(*self.arrays) if not (cost and operand[0] == cost[0])]

    def _add_defaults(self, search: Search) -> None:
        starts = {start[0] for start in self.starts}
        gains = {gain[0]: gain for gain in self._gains}
        others = [
            gains.get(operand[0], operand)
            for operand in self._decisions()
            if operand[0] not in starts
        ]
        integers = [operand for operand in others if is_integer(operand[0])]
        corners = self._shared.engine.globals.scheduling.corners
        branch(search, corners, "input_order", "indomain_min")
        if self._shuffles:  # it decides the ties, which are all there is before a conflict
            self._shared.random.shuffle(integers)
        branch(search, self.starts, "smallest", "indomain_min")
        branch(search, integers, "dom_w_deg", "indomain_min")
        branch(
            search,
            [operand for operand in others if not is_integer(operand[0])],
            "input_order",
            "indomain_min",
        )


def _operands(engine: Engine, terms: list[Int]) -> list[Operand]:
    operands = []
    for term in terms:
        with suppress(TooWideError):  # the search reaches its variables later
            operands.append(engine.variables.operand(term))
    return operands


def _bases(terms: list[Int]) -> list[Int]:
    """The variables behind the terms, in the same places."""
    return [term if isinstance(term, TwoValued) else term.base or Constant(0) for term in terms]


def _gains(engine: Engine) -> list[Operand]:
    """The terms of the objective, each the better the lower it is."""
    if engine.objective is None:
        return []
    weights = engine.variables.terms(engine.objective.total).weights
    terms = [(variable, 1, 0) for variable in weights]
    return [term if weights[term[0]] > 0 else negative(term) for term in terms]


def _literal(boolean: Operand) -> int:
    """The literal that this is at its least."""
    return -index_of(boolean[0]) * boolean[1]
