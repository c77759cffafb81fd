"""Lowers the constraints of a flat model, each definition before its uses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Atom, FlatModel, Variable
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.flatzinc.sources import error_at, out_of_memory
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.definitions import count_uses, find_targets, lowering_order
from fzn2amo.lower.families import families_of
from fzn2amo.lower.registry import CONSTRAINTS, VIEWS
from fzn2amo.model import TRUE, Model, Sum, Total, view_of
from fzn2amo.model.linear import post_le, post_ne

_LISTED_HOLES = 1_000
# A total copies the terms of those that it absorbs, so an endless chain would take quadratic time.
_DEEPEST_NESTING = 32

_Arguments = tuple[Any, ...]
_Handler = Callable[[_Arguments], Any]


def lower(
    flat: FlatModel,
    domains: list[IntSet | None],
    force_binary: bool = False,
) -> Bindings:
    bindings = Bindings(flat, Model(force_binary), domains)
    _Driver(bindings).lower_all()
    bindings.get_each(flat.variables)
    if flat.solve.objective is not None:
        sign = 1 if flat.solve.sense == "minimize" else -1
        bindings.model.objective = Sum(((sign, bindings.get(flat.solve.objective)),))
    return bindings


class _Driver:
    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self.model = bindings.model
        self.flat = flat = bindings.flat
        names = {constraint.name for constraint in flat.constraints}
        for family in families_of(names):
            __import__(family)
        self.targets = find_targets(flat)
        self.uses = count_uses(flat, names) if "int_lin_eq" in names else []
        self.nesting: dict[Atom, int] = {}
        self.handlers = {name: self._handler(name) for name in names}

    def lower_all(self) -> None:
        """In a cycle of definitions, one variable is made anew and equated later."""
        flat, model, handlers = self.flat, self.model, self.handlers
        if sets := {x for x in flat.variables if x.kind == "set"}:
            self.bindings.check_room_for_sets(sets.difference(self.targets.values()))
        for index in lowering_order(flat, self.targets):
            constraint = flat.constraints[index]
            model.origin = index
            try:
                handlers[constraint.name](constraint.arguments)
            except InputError as error:
                if error.line is not None:
                    raise
                raise error_at(flat, constraint, f"{constraint.name}: {error.cause}") from None
            except MemoryError:
                raise out_of_memory(flat, constraint, "lowering") from None
            model.mark()
        model.origin = -1

    def _handler(self, name: str) -> _Handler:
        converters = [self.bindings.converter(kind) for kind in SIGNATURES[name]]
        post = CONSTRAINTS.get(name)
        if post is None and name not in VIEWS:
            post = _derived_post(name)
        relation = post and _converting(post, self.model, list(enumerate(converters)))
        if name == "int_lin_eq":
            return partial(self._linear_equality, relation)
        if name in VIEWS:
            return self._view_handler(name, converters, relation)
        assert relation is not None
        return relation

    def _view_handler(self, name: str, converters: list[Any], relation: Any) -> _Handler:
        bind, position = self.bindings.bind, VIEWS[name].result
        inputs = list(enumerate(converters))
        del inputs[position]
        build = _converting(VIEWS[name].build, self.model, inputs)
        # A result that is simply true needs no literal: the half-reified form says it all.
        implied = CONSTRAINTS.get(name.removesuffix("_reif") + "_imp")
        post = implied and _converting(implied, self.model, [*inputs, (position, lambda _: TRUE)])

        def handle(arguments: _Arguments) -> None:
            if post is not None and arguments[position] is True:
                post(arguments)
            elif (term := build(arguments)) is not None:
                bind(arguments[position], term)
            else:
                relation(arguments)

        return handle

    def _linear_equality(self, relation: Any, arguments: _Arguments) -> None:
        target = self.targets.get(self.model.origin)
        if target is None or self.bindings.terms[target.index] is not None:
            relation(arguments)
            return
        coefficients, atoms, constant = arguments
        sign = coefficients[atoms.index(target)]
        terms = Sum(constant=sign * constant)
        for coefficient, atom in zip(coefficients, atoms, strict=True):
            if atom is not target:
                self.bindings.get(atom).add_to(terms, -sign * coefficient)
        term = view_of(self.model, terms)
        if not isinstance(term, Total):
            self.bindings.bind(target, term)
        elif self._can_substitute(target, term, atoms):
            domain = self.bindings.domain(target)
            post_le(self.model, terms.scaled(1, -domain.hi))
            post_le(self.model, terms.scaled(-1, domain.lo))
            for hole in _holes(domain, term):
                post_ne(self.model, terms.scaled(1, -hole))
            self.bindings.terms[target.index] = term
            self.nesting[target] = 1 + max([self.nesting.get(atom, 0) for atom in atoms])
        else:
            relation(arguments)

    def _can_substitute(self, variable: Variable, total: Total, atoms: list[Atom]) -> bool:
        """Whether no sum would have to be encoded twice without a variable for this total."""
        domain = self.bindings.domain(variable)
        uses = self.uses[variable.index] - 1
        if uses == 0:
            holes = _holes(domain, total).size
            return bool(domain) and holes <= (_LISTED_HOLES if len(total.terms) == 2 else 0)
        if any(self.nesting.get(atom, 0) >= _DEEPEST_NESTING for atom in atoms):
            return False
        is_objective = variable is self.flat.solve.objective
        return uses == 1 and not is_objective and domain.covers(total.lo, total.hi)


def _converting(
    function: Callable[..., Any], model: Model, inputs: list[tuple[int, Callable[[Any], Any]]]
) -> _Handler:
    """Calls the function with the model, and the converted argument at each input's position.

    This runs for every constraint, and the common cases are twice as fast when spelt out.
    """
    match inputs:
        case [(i, f)]:
            return lambda items: function(model, f(items[i]))
        case [(i, f), (j, g)]:
            return lambda items: function(model, f(items[i]), g(items[j]))
        case [(i, f), (j, g), (k, h)]:
            return lambda items: function(model, f(items[i]), g(items[j]), h(items[k]))
    return lambda items: function(model, *[convert(items[at]) for at, convert in inputs])


def _holes(domain: IntSet, total: Total) -> IntSet:
    """The gaps of the domain that the total can reach."""
    return IntSet.span(max(domain.lo, total.lo), min(domain.hi, total.hi)) - domain


def _derived_post(name: str) -> Callable[..., None]:
    """The plain or half-reified form of a constraint that has only a reified view."""
    stem = name.removesuffix("_imp")
    build = (VIEWS.get(f"{stem}_reif") or VIEWS[stem]).build
    if stem == name:
        return lambda model, *operands: model.add_clause((build(model, *operands),))
    return lambda model, *items: model.add_clause((-items[-1], build(model, *items[:-1])))
