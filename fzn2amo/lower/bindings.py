"""What each flat variable stands for in the core model."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from typing import Any

from fzn2amo.flatzinc.model import Atom, FlatModel, Variable
from fzn2amo.flatzinc.sources import VariableNames, error_at
from fzn2amo.intset import IntSet
from fzn2amo.lower.definitions import printed_variables
from fzn2amo.lower.registry import SetVar
from fzn2amo.lower.set_literals import Elements
from fzn2amo.model import FALSE, TRUE, Assignment, Constant, Int, IntVar, Model, apply
from fzn2amo.model.linear import difference, post_eq, post_in

MAX_SET_UNIVERSE = 1_000_000
_LISTED_UNIVERSE = 50
_LISTED_SIZE = 2_000
_LONG_ARRAY = 16
_WIDEST_VIEW = 64  # bits


class Bindings:
    """`terms[variable.index]` is a literal, an `Int` or a `SetVar`, or None until it is needed."""

    def __init__(self, flat: FlatModel, model: Model, domains: list[IntSet | None]) -> None:
        self.flat = flat
        self.model = model
        self.domains = domains
        self.terms: list[Any] = [None] * len(flat.variables)
        self._constant = cache(Constant)
        self._arrays: dict[int, list[Any]] = {}

    def domain(self, variable: Variable) -> IntSet:
        domain = self.domains[variable.index]
        assert domain is not None
        return domain

    def get(self, atom: Atom) -> Any:
        """The term of an atom in a variable's place. A variable without one gets a new one."""
        if type(atom) is Variable:
            term = self.terms[atom.index]
            if term is None:
                term = self.terms[atom.index] = self._fresh(atom)
            return term
        if type(atom) is int:
            return self._constant(atom)
        return TRUE if atom is True else FALSE if atom is False else atom

    def get_each(self, atoms: Iterable[Atom]) -> list[Any]:
        terms = self.terms
        return [(type(atom) is Variable and terms[atom.index]) or self.get(atom) for atom in atoms]

    def _get_array(self, atoms: list[Atom]) -> list[Any]:
        """Many constraints may name one long array. The flat model keeps it, and so its id."""
        if len(atoms) < _LONG_ARRAY:
            return self.get_each(atoms)
        if id(atoms) not in self._arrays:
            self._arrays[id(atoms)] = self.get_each(atoms)
        return self._arrays[id(atoms)]

    def _fresh(self, variable: Variable) -> int | Int | SetVar:
        if variable.kind == "bool":
            return self.model.new_literal()
        if variable.kind == "int":
            return self.model.new_int(self.domain(variable))
        if self.domain(variable).size > MAX_SET_UNIVERSE:
            title = VariableNames(self.flat).title(variable)
            cause = f"set {title} passes the limit of {MAX_SET_UNIVERSE:,} possible members"
            raise error_at(self.flat, variable, cause)
        return {member: self.model.new_literal() for member in self.domain(variable)}

    def bind(self, atom: Atom, term: Any) -> None:
        """Let the term stand for the atom, or make the two equal if that is no longer possible."""
        if type(atom) is Variable and self.terms[atom.index] is None:
            if atom.kind == "bool":
                fitted = term
            elif atom.kind == "int":
                fitted = self._fit(term, self.domain(atom))
            else:
                fitted = self._fit_set(atom, term)
            if fitted is not None:
                self.terms[atom.index] = fitted
                return
        present = self.get(atom)
        if isinstance(term, int):
            self.model.equate(present, term)
        elif isinstance(term, Int):
            post_eq(self.model, difference(present, term))
        else:
            from fzn2amo.lower.sets import post_equal

            post_equal(self.model, present, term)

    def _fit(self, view: Int, domain: IntSet) -> Int | None:
        """The view confined to a domain, unless its bounds would say much less than the domain."""
        if domain.covers(view.lo, view.hi):
            return view
        if not isinstance(view, IntVar):
            if view.size <= 2 or (view.base is not None and view.base.size <= _LISTED_SIZE):
                return apply(self.model, view, lambda value: value if value in domain else None)
            # Along a chain of doublings, the bounds of a view would gain a bit at each link.
            if view.size > 2 * domain.size or (view.hi - view.lo).bit_length() > _WIDEST_VIEW:
                return None
        post_in(self.model, view, domain)
        return view

    def _fit_set(self, variable: Variable, view: SetVar) -> SetVar | None:
        """The view confined to the universe, or None if it needs a literal for each member."""
        from fzn2amo.lower.sets import post_subset

        universe = self.domain(variable)
        # Whatever lists the members later then walks the universe, not the span of an element.
        is_listed = variable in self._printed or universe.size <= _LISTED_UNIVERSE
        if isinstance(view, IntSet) or (isinstance(view, Elements) and is_listed):
            return None
        post_subset(self.model, view, universe)
        if isinstance(view, Elements):
            return view
        return {member: literal for member, literal in view.items() if member in universe}

    @cached_property
    def _printed(self) -> set[Variable]:
        return printed_variables(self.flat)

    def check_room_for_sets(self, variables: Iterable[Variable]) -> None:
        """Refuse at once the sets whose literals would take a minute to pass the limit."""
        sizes = [self.domain(x).size for x in variables if x.kind == "set"]
        self.model.check_room(sum(size for size in sizes if size <= MAX_SET_UNIVERSE))

    def converter(self, kind: str) -> Callable[[Any], Any]:
        """The function that converts arguments of a signature's type."""
        if not kind.startswith("var "):
            return lambda argument: argument
        return self._get_array if kind.endswith("[]") else self.get

    def values(self, assignment: Assignment) -> list[bool | int | IntSet]:
        """The value of each flat variable."""
        truths = assignment.truths
        return [
            truths[abs(term)] == (term > 0)
            if type(term) is int
            else term.evaluate(assignment)
            if isinstance(term, Int | Elements)
            else IntSet.of(member for member in term if assignment.holds(term[member]))
            for term in self.terms
        ]
