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
        self.printed = [
            operand[0] for view, operand in self._views.items() if view in hints.printed
        ]
        start = Branching(list(map(TwoValued.of, warm_start)), "input_order", "indomain_max")
        self._branchings = [
            (
                branching,
                self._operands(branching.variables) if isinstance(branching, Branching) else [],
            )
            for branching in (start, *hints.branchings)
            if branching[0]
        ]
        self.reconstructions = [
            (self._operands(variables), percentage)
            for variables, percentage in hints.reconstructions
        ]

    def __bool__(self) -> bool:
        return bool(self._branchings or self.reconstructions)

    def guide(self, search: Search) -> None:
        for branching, operands in self._branchings:
            choices = _numbered(branching.variable_choice, branching.value_choice)
            if isinstance(branching, SetBranching):
                search.add_set_branching(branching.sets, *choices)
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
            operand = variables.native.add_integer(domain.starts, domain.ends, [], []), 1, 0
            terms.add(-1, operand)
            variables.post(terms, is_equality=True)
        else:
            operand = variables.single(terms)
            variables.native.require(at_least(operand, domain.lo))
            variables.native.require(at_most(operand, domain.hi))
        return operand


def branch(search: Search, operands: list[Operand], variable: str, value: str) -> None:
    search.add_branching(operands, *_numbered(variable, value))


def _numbered(variable_choice: str, value_choice: str) -> tuple[int, int]:
    return VARIABLE_CHOICES.index(variable_choice), VALUE_CHOICES.index(value_choice)
