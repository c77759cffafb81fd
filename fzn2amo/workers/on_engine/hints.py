"""The model's hints, over the engine's variables."""

from contextlib import suppress

from fzn2amo.engine import Engine, Operand
from fzn2amo.engine.variables import TooWideError, at_least, at_most
from fzn2amo.intset import IntSet
from fzn2amo.model import Int, Sum, TwoValued
from fzn2amo.model.hints import VALUE_CHOICES, VARIABLE_CHOICES, Branching, Hints, SetBranching
from fzn2amo.native._core import MAGNITUDE, Search


class LoadedHints:
    """Made before any search, so that every solution has values for the views' own variables."""

    def __init__(self, engine: Engine, hints: Hints, warm_start: list[int]) -> None:
        self.restarts = hints.restarts
        self.warm_start = warm_start
        self._variables = engine.variables
        self._views: dict[Int, Operand] = {}
        for view, domain in hints.domains.items():
            with suppress(TooWideError):  # the search reaches its variables later
                self._views[view] = self._confined(view, domain)
        # Each of these variables stands for an output.
        self.printed = [own[0] for view, own in self._views.items() if view in hints.printed]
        start = Branching(list(map(TwoValued.of, warm_start)), "input_order", "indomain_max")
        self._branchings = [
            (own, self._operands(own.variables) if isinstance(own, Branching) else [])
            for own in (start, *hints.branchings)
            if own[0]
        ]
        self.reconstructions = [
            (self._operands(variables), percentage)
            for variables, percentage in hints.reconstructions
        ]

    def __bool__(self) -> bool:
        return bool(self._branchings or self.reconstructions)

    def guide(self, search: Search) -> None:
        for own, operands in self._branchings:
            choices = _numbered(own.variable_choice, own.value_choice)
            if isinstance(own, SetBranching):
                search.add_set_branching(own.sets, *choices)
            else:
                search.add_branching(operands, *choices)

    def _operands(self, terms: list[Int]) -> list[Operand]:
        operands = []
        for term in terms:
            with suppress(TooWideError):
                operands.append(self._views.get(term) or self._variables.operand(term))
        return operands

    def _confined(self, view: Int, domain: IntSet) -> Operand:
        """The choices of a search depend on the domain that the model declares."""
        variables = self._variables
        domain &= IntSet.span(view.lo, view.hi)
        if not domain or max(-domain.lo, domain.hi) >= MAGNITUDE:
            raise TooWideError
        terms = variables.terms(Sum(((1, view),)))
        if len(terms.weights) > 1:
            own = variables.native.add_integer(domain.starts, domain.ends, [], []), 1, 0
            terms.add(-1, own)
            variables.post(terms, is_equality=True)
        else:
            own = variables.single(terms)
            variables.native.require(at_least(own, domain.lo))
            variables.native.require(at_most(own, domain.hi))
        return own


def branch(search: Search, operands: list[Operand], variable: str, value: str) -> None:
    search.add_branching(operands, *_numbered(variable, value))


def _numbered(variable_choice: str, value_choice: str) -> tuple[int, int]:
    return VARIABLE_CHOICES.index(variable_choice), VALUE_CHOICES.index(value_choice)
