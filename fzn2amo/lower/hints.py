"""What the search needs from the model: its annotations, and what tells solutions apart."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from fzn2amo.flatzinc.model import Annotation, Variable
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.set_literals import Elements
from fzn2amo.model import Branching, Constant, Int, IntVar, Sum, Total, TwoValued
from fzn2amo.model.linear import difference, post_eq
from fzn2amo.model.views import Affine


def lower_hints(bindings: Bindings, warn: Callable[[str], None]) -> None:
    """Annotations may be ignored, so a malformed one is."""
    for name, arguments in _leaves(bindings.flat.solve.annotations):
        if len(arguments) < 2 or not isinstance(arguments[0], list):
            continue
        atoms = arguments[0]
        if name in ("int_search", "bool_search", "set_search") and len(arguments) > 2:
            variables = [part for atom in atoms for part in _integers(bindings, atom)]
            choices = [getattr(argument, "name", "") for argument in arguments[1:3]]
            Sum((1, term) for term in variables)  # a view may need literals to be searched
            bindings.model.branchings.append(Branching(variables, *choices))
        elif name == "warm_start" and isinstance(arguments[1], list):
            for atom, value in zip(atoms, arguments[1], strict=False):
                if isinstance(atom, Variable):
                    bindings.model.warm_start += _literals_of(bindings.get(atom), value)
    searched = [branching.variables for branching in bindings.model.branchings]
    bindings.model.decisions = searched or _output_arrays(bindings)


def output_integers(bindings: Bindings) -> list[Int]:
    return [term for array in _output_arrays(bindings) for term in array]


def _output_arrays(bindings: Bindings) -> list[list[Int]]:
    arrays = [
        out.value if isinstance(out.value, list) else [out.value] for out in bindings.flat.outputs
    ]
    return [[term for atom in atoms for term in _integers(bindings, atom)] for atoms in arrays]


def _leaves(annotations: Iterable[Any]) -> Iterator[Annotation]:
    stack = list(annotations)[::-1]
    while stack:
        item = stack.pop()
        if isinstance(item, list):
            stack += reversed(item)
        elif isinstance(item, Annotation):
            if item.name in ("seq_search", "warm_start_array"):
                stack += reversed(item.arguments)
            else:
                yield item


def _integers(bindings: Bindings, atom: object) -> list[Int]:
    if not isinstance(atom, Variable):
        return []
    term = bindings.get(atom)
    if isinstance(term, Elements):
        return [value for _, value in term.items]
    if isinstance(term, dict):
        return [TwoValued.of(literal) for literal in term.values()]
    return [TwoValued.of(term) if isinstance(term, int) else term]


def _literals_of(term: object, value: object) -> list[int]:
    if isinstance(term, dict) and isinstance(value, IntSet):
        return [literal if member in value else -literal for member, literal in term.items()]
    if isinstance(term, int) and isinstance(value, int):
        return [term if value else -term]
    if isinstance(term, Int) and not isinstance(term, Total) and isinstance(value, int):
        return [term.at_most(value), term.at_least(value)]
    return []


def lower_outputs(bindings: Bindings) -> None:
    """Give each output a literal or a variable, on which a solution can be blocked."""
    model = bindings.model
    for term in output_integers(bindings):
        term = term.inner if isinstance(term, Affine) else term
        if not isinstance(term, Constant | TwoValued | IntVar):
            view, term = term, model.new_int(IntSet.span(term.lo, term.hi))
            post_eq(model, difference(view, term))
        if isinstance(term, TwoValued):
            model.outputs.append(term.literal)
        elif isinstance(term, IntVar):
            model.outputs.append(term)
