"""Lowers the annotations of the solve item that say how to search."""

from collections.abc import Callable
from typing import Any

from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.model import Annotation, Variable
from fzn2amo.flatzinc.sources import printable
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.decisions import integers_of, output_arrays
from fzn2amo.lower.set_literals import Elements
from fzn2amo.model import Int, IntVar, Sum, Total, TwoValued
from fzn2amo.model.hints import (
    VALUE_CHOICES,
    VARIABLE_CHOICES,
    Branching,
    Reconstruction,
    Restarts,
    SetBranching,
)

# A set such as `{a, b}` has no literals for its members. A search gets at most this many.
_MOST_LISTED_MEMBERS = 10_000
# These value choices go through a set from one end: its direction, and the choice for each member.
_SWEEPS = {
    "indomain_min": (1, "indomain_max"),
    "indomain_max": (-1, "indomain_max"),
    "outdomain_min": (1, "indomain_min"),
    "outdomain_max": (-1, "indomain_min"),
}


def lower_hints(bindings: Bindings, warn: Callable[[str], None]) -> None:
    """What is not understood is left out, with a warning."""
    lowering = _Lowering(bindings, warn)
    for annotation in leaves(bindings.flat.solve.annotations):
        lowering.add(annotation)
    bindings.model.decisions = lowering.searched or output_arrays(bindings)


class _Lowering:
    def __init__(self, bindings: Bindings, warn: Callable[[str], None]) -> None:
        self.searched: list[list[Int]] = []
        self._bindings = bindings
        self._hints = bindings.model.hints
        self._warn = warn

    def add(self, annotation: Annotation) -> None:
        name, hints = annotation.name, self._hints
        match (name, *annotation.arguments):
            case ("int_search" | "bool_search", list(atoms), Annotation(), Annotation(), *_):
                variables = self._searchable(atoms)
                self.searched.append(variables)
                hints.branchings.append(Branching(variables, *self._choices(annotation)))
            case ("set_search", list(atoms), Annotation(), Annotation(), *_):
                self.searched.append(integers_of(self._bindings, atoms))
                hints.branchings.append(self._set_branching(atoms, *self._choices(annotation)))
            case ("warm_start", list(atoms), list(values)):
                self._start_from(atoms, values)
            case ("relax_and_reconstruct", list(atoms), int(percentage)):
                hints.reconstructions.append(Reconstruction(self._searchable(atoms), percentage))
            case ("relax_and_reconstruct", list(atoms), int(percentage), list(values)):
                hints.reconstructions.append(Reconstruction(self._searchable(atoms), percentage))
                self._start_from(atoms, values)
            case ("restart_luby" | "restart_linear" | "restart_constant", int(scale)):
                hints.restarts = Restarts(name.removeprefix("restart_"), scale)
            case ("restart_geometric", float(base) | int(base), int(scale)):
                hints.restarts = Restarts("geometric", scale, float(base))
            case ("restart_none",):
                hints.restarts = Restarts("none")
            case ("float_search", *_):
                self._warn("ignoring float_search; search on the integers that define the floats")
            case _ if name.startswith(("diversity_", "diverse_")):
                pass  # a loop around the search follows these
            case _ if not _is_bookkeeping(name):
                self._warn(f"ignoring the search annotation {printable(name)}")

    def _choices(self, search: Annotation) -> tuple[str, str]:
        _, variable, value, *explorations = search.arguments
        for exploration in explorations:
            if isinstance(exploration, Annotation):
                self._known(exploration.name, ("complete",), "complete")
        return (
            self._known(variable.name, VARIABLE_CHOICES, "dom_w_deg"),
            self._known(value.name, VALUE_CHOICES, "indomain_min"),
        )

    def _known(self, word: str, words: tuple[str, ...], substitute: str) -> str:
        if word in words:
            return word
        self._warn(f"using {substitute} in place of the search annotation {printable(word)}")
        return substitute

    def _searchable(self, atoms: list[Any]) -> list[Int]:
        for atom in atoms:
            is_integer = isinstance(atom, Variable) and atom.kind == "int"
            if is_integer and not isinstance(term := self._bindings.get(atom), IntVar | TwoValued):
                self._hints.domains[term] = self._bindings.domain(atom)
                Sum(((1, term),))  # it may need literals, and no later stage may add them
        return integers_of(self._bindings, [x for x in atoms if _kind(x) in ("int", "bool")])

    def _set_branching(
        self, atoms: list[Any], variable_choice: str, value_choice: str
    ) -> Branching | SetBranching:
        sets = [self._members(atom) for atom in atoms if _kind(atom) == "set"]
        if variable_choice != "input_order" or value_choice not in _SWEEPS:
            return SetBranching(sets, variable_choice, value_choice)
        # A fixed order needs no look at a whole set for each of its members.
        step, choice = _SWEEPS[value_choice]
        members = [TwoValued.of(literal) for atoms in sets for _, literal in atoms[::step]]
        return Branching(members, variable_choice, choice)

    def _members(self, variable: Variable) -> list[tuple[int, int]]:
        term = self._bindings.get(variable)
        if isinstance(term, Elements):
            is_small = sum(value.size for _, value in term.items) <= _MOST_LISTED_MEMBERS
            if not is_small:
                self._warn("set_search skips a set whose elements have too many possible values")
            term = term.listed() if is_small else {}
        return sorted(term.items())

    def _start_from(self, atoms: list[Any], values: list[Any]) -> None:
        for atom, value in zip(atoms, values, strict=False):
            if isinstance(atom, Variable):
                self._bindings.model.warm_start += _literals_of(self._bindings.get(atom), value)


def _kind(atom: object) -> str | None:
    return atom.kind if isinstance(atom, Variable) else None


def _is_bookkeeping(name: str) -> bool:
    """MiniZinc leaves names and paths on the solve item too."""
    return name.startswith("mzn_") or name in (
        "constraint_name",
        "expression_name",
        "empty_annotation",
    )


def _literals_of(term: object, value: object) -> list[int]:
    if isinstance(term, dict) and isinstance(value, IntSet):
        return [literal if member in value else -literal for member, literal in term.items()]
    if isinstance(term, int) and isinstance(value, int):
        return [term if value else -term]
    if isinstance(term, Int) and not isinstance(term, Total) and isinstance(value, int):
        return [term.at_most(value), term.at_least(value)]
    return []
