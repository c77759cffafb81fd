"""Lowers the constraints of a flat model, each definition before its uses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Atom, Constraint, FlatModel, Variable
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.flatzinc.sources import error_at
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.definitions import count_uses, find_targets, variables_of
from fzn2amo.lower.registry import CONSTRAINTS, VIEWS
from fzn2amo.model import TRUE, Model, Sum, Total, view_of
from fzn2amo.model.linear import post_le, post_ne

_LISTED_HOLES = 1_000
# A total copies the terms of those that it absorbs, so an endless chain would take quadratic time.
_DEEPEST_NESTING = 32


def lower(
    flat: FlatModel,
    domains: list[IntSet | None],
    force_binary: bool = False,
) -> Bindings:
    bindings = Bindings(flat, Model(force_binary), domains)
    _Driver(bindings).lower_all()
    for variable in flat.variables:
        bindings.get(variable)
    if flat.solve.objective is not None:
        sign = 1 if flat.solve.sense == "minimize" else -1
        bindings.model.objective = Sum(((sign, bindings.get(flat.solve.objective)),))
    return bindings


class _Driver:
    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self.model = bindings.model
        self.flat = flat = bindings.flat
        self.targets = find_targets(flat)
        self.waiting = {target: index for index, target in self.targets.items()}
        self.uses = count_uses(
            flat, {v for i, v in self.targets.items() if flat.constraints[i].name == "int_lin_eq"}
        )
        self.nesting: dict[Atom, int] = {}
        self.handlers = {name: self._handler(name) for name in {c.name for c in flat.constraints}}

    def lower_all(self) -> None:
        self.bindings.check_room_for_sets(x for x in self.flat.variables if x not in self.waiting)
        for index in sorted(self.targets):
            if self.targets[index] in self.waiting:
                self._lower_definition(index)
        for index in range(len(self.flat.constraints)):
            if index not in self.targets:
                self._lower(index)
        self.model.origin = -1

    def _lower_definition(self, first: int) -> None:
        """Depth first. In a cycle of definitions, one variable is made anew and equated later."""
        waiting, constraints = self.waiting, self.flat.constraints
        stack = [first]
        while stack:
            index = stack.pop()
            if index < 0:
                self._lower(~index)
            elif waiting.pop(self.targets[index], None) is not None:
                needed = [waiting[v] for v in variables_of(constraints[index]) if v in waiting]
                stack.append(~index)
                stack += reversed(needed)

    def _lower(self, index: int) -> None:
        constraint = self.flat.constraints[index]
        self.model.origin = index
        try:
            self.handlers[constraint.name](constraint)
        except InputError as error:
            if error.line is not None:
                raise
            cause = f"{constraint.name}: {error.cause}"
            raise error_at(self.flat, constraint, cause) from None
        self.model.mark()

    def _handler(self, name: str) -> Callable[[Constraint], None]:
        converters = [self.bindings.converter(kind) for kind in SIGNATURES[name]]
        post = CONSTRAINTS.get(name)
        if post is None and name not in VIEWS:
            post = _derived_post(name)
        relation = post and partial(self._post, post, converters)
        if name == "int_lin_eq":
            return partial(self._linear_equality, relation)
        if name in VIEWS:
            return self._view_handler(name, converters, relation)
        assert relation is not None
        return relation

    def _post(self, post: Callable[..., None], converters: list[Any], item: Constraint) -> None:
        post(self.model, *[f(x) for f, x in zip(converters, item.arguments, strict=True)])

    def _view_handler(
        self, name: str, converters: list[Any], relation: Any
    ) -> Callable[[Constraint], None]:
        model, bind = self.model, self.bindings.bind
        position, build = VIEWS[name]
        inputs = list(enumerate(converters))
        del inputs[position]
        # A result that is simply true needs no literal: the half-reified form says it all.
        implied = CONSTRAINTS.get(name.removesuffix("_reif") + "_imp")

        def handle(constraint: Constraint) -> None:
            arguments = constraint.arguments
            operands = [convert(arguments[index]) for index, convert in inputs]
            if implied is not None and arguments[position] is True:
                implied(model, *operands, TRUE)
            elif (term := build(model, *operands)) is not None:
                bind(arguments[position], term)
            else:
                relation(constraint)

        return handle

    def _linear_equality(self, relation: Any, constraint: Constraint) -> None:
        target = self.targets.get(self.model.origin)
        if target is None or self.bindings.terms[target.index] is not None:
            relation(constraint)
            return
        coefficients, atoms, constant = constraint.arguments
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
            relation(constraint)

    def _can_substitute(self, variable: Variable, total: Total, atoms: list[Atom]) -> bool:
        """Whether no sum would have to be encoded twice without a variable for this total."""
        domain = self.bindings.domain(variable)
        uses = self.uses[variable]
        if uses == 0:
            holes = _holes(domain, total).size
            return bool(domain) and holes <= (_LISTED_HOLES if len(total.terms) == 2 else 0)
        if any(self.nesting.get(atom, 0) >= _DEEPEST_NESTING for atom in atoms):
            return False
        is_objective = variable is self.flat.solve.objective
        return uses == 1 and not is_objective and domain.covers(total.lo, total.hi)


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
