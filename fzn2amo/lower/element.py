"""Look-ups in arrays of integers and of Booleans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from fzn2amo.intset import IntSet
from fzn2amo.lower.operands import confined, domain_of, identity, is_small, named
from fzn2amo.lower.registry import constraint, view
from fzn2amo.lower.selection import grid_cells, selected_literal, selectors
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, apply
from fzn2amo.model.linear import difference, post_eq, post_in

# Limits on a result's values, and on those times the entries, for clauses that speak of each value.
_DIRECT_VALUES, _DIRECT_PAIRS = 32, 1024
_SUPPORT_VALUES, _SUPPORT_PAIRS = 128, 8192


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
    for selector, entry in cases:
        post_eq(model, difference(entry, result), selector)
    pairs = result.size * len(cases)
    if result.size <= _SUPPORT_VALUES and is_small(model, pairs, _SUPPORT_PAIRS):
        _post_bound_supports(model, cases, result)
    if 3 <= result.size <= _DIRECT_VALUES and is_small(model, pairs, _DIRECT_PAIRS):
        _post_value_supports(model, cases, result)


def _post_bound_supports(model: Model, cases: list[tuple[int, Int]], result: Int) -> None:
    """The result stays within the bounds of the entries that can still be selected."""
    values = list(result.values())
    for value in values[1:]:
        _post_support(model, result.at_least(value), [(s, x.at_least(value)) for s, x in cases])
    for value in values[:-1]:
        _post_support(model, result.at_most(value), [(s, x.at_most(value)) for s, x in cases])


def _post_value_supports(model: Model, cases: list[tuple[int, Int]], result: Int) -> None:
    """Holes in domains pass between the result and the entries, as bounds do."""
    for value in list(result.values())[1:-1]:
        outcome = result.equals(value)
        matches = [(selector, entry.equals(value)) for selector, entry in cases]
        for selector, match in matches:
            model.equate(outcome, match, selector)
        _post_support(model, outcome, matches)


def _post_support(model: Model, outcome: int, cases: list[tuple[int, int]]) -> None:
    """What holds of the result holds of some entry, and that entry is selected."""
    possible = [(selector, fact) for selector, fact in cases if fact != FALSE]
    if len(possible) < len(cases):
        model.add_clause([-outcome, *(selector for selector, _ in possible)])
    if any(fact != TRUE for _, fact in possible):
        model.add_clause([-outcome, *(s if fact == TRUE else fact for s, fact in possible)])


@view("array_bool_element")
def constant_bool_element(model: Model, index: Int, table: Sequence[bool]) -> int:
    return bool_element(model, index, [TRUE if entry else FALSE for entry in table])


@view("array_var_bool_element")
def bool_element(model: Model, index: Int, entries: Sequence[int]) -> int:
    cases = selectors(model, index, len(entries))
    return selected_literal(model, [(selector, entries[position]) for selector, position in cases])
