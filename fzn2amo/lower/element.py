"""Look-ups in arrays of integers and of Booleans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from fzn2amo.intset import IntSet
from fzn2amo.lower.operands import confined, domain_of, identity, named
from fzn2amo.lower.registry import constraint, view
from fzn2amo.lower.selection import grid_cells, selected_literal, selectors
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, apply
from fzn2amo.model.globals import Element
from fzn2amo.model.linear import post_in


@view("array_int_element")
def constant_element(model: Model, index: Int, table: Sequence[int]) -> Int:
    cells = grid_cells(model, index, len(table))
    if cells is not None:
        return _grid_element(model, [(literals, table[position]) for literals, position in cells])
    if not table:
        model.add_clause(())
        return Constant(0)
    index = named(confined(model, index, 1, len(table)))
    return apply(model, index, lambda value: table[value - 1])


def _grid_element(model: Model, cells: list[tuple[tuple[int, ...], int]]) -> Int:
    """Each cell implies its value, and each coordinate and value need one another's support."""
    values = dict.fromkeys(value for _, value in cells)
    result = model.new_int(IntSet.of(values))
    outcomes = {value: result.equals(value) for value in values}
    for literals, value in cells:
        model.add_clause([*(-literal for literal in literals), outcomes[value]])
    for axis in zip(*(literals for literals, _ in cells), strict=True):
        reached: defaultdict[int, set[int]] = defaultdict(set)
        reaching: defaultdict[int, set[int]] = defaultdict(set)
        for coordinate, (_, value) in zip(axis, cells, strict=True):
            reached[coordinate].add(outcomes[value])
            reaching[outcomes[value]].add(coordinate)
        for supports, count in ((reached, len(reaching)), (reaching, len(reached))):
            for literal, support in supports.items():
                if len(support) < count:
                    model.add_clause((-literal, *support))
    return result


@view("array_var_int_element")
def element_view(model: Model, index: Int, entries: Sequence[Int]) -> Int | None:
    if index.lo == index.hi and 1 <= index.lo <= len(entries):
        return entries[index.lo - 1]
    reachable = entries[max(index.lo - 1, 0) : max(index.hi, 0)]
    if all(entry.lo == entry.hi for entry in reachable):
        return constant_element(model, index, [entry.lo for entry in entries])
    return None


@constraint("array_var_int_element")
def post_element(model: Model, index: Int, entries: Sequence[Int], result: Int) -> None:
    choices: defaultdict[Int | int, list[int]] = defaultdict(list)
    for selector, position in selectors(model, index, len(entries)):
        choices[identity(entries[position])].append(selector)
    cases = [
        (model.any_of(literals), Constant(entry) if isinstance(entry, int) else entry)
        for entry, literals in choices.items()
    ]
    if result.lo == result.hi:
        for selector, entry in cases:
            model.add_clause((-selector, entry.equals(result.lo)))
        return
    post_in(model, result, IntSet(part for _, x in cases for part in domain_of(x).ranges()))
    model.add_global(Element(cases, result))


@view("array_bool_element")
def constant_bool_element(model: Model, index: Int, table: Sequence[bool]) -> int:
    return bool_element(model, index, [TRUE if entry else FALSE for entry in table])


@view("array_var_bool_element")
def bool_element(model: Model, index: Int, entries: Sequence[int]) -> int:
    cases = selectors(model, index, len(entries))
    return selected_literal(model, [(selector, entries[position]) for selector, position in cases])
