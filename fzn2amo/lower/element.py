"""Look-ups in arrays of integers and of Booleans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from operator import neg

from fzn2amo.intset import IntSet
from fzn2amo.lower.operands import confined, joint_domain, named
from fzn2amo.lower.registry import constraint, view
from fzn2amo.lower.selection import grid_of, selected_literal, selectors
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, apply
from fzn2amo.model.globals import Element
from fzn2amo.model.linear import post_in


@view("array_int_element")
def constant_element(model: Model, index: Int, table: Sequence[int]) -> Int:
    if (grid := grid_of(model, index, len(table))) is not None:
        return _grid_element(model, grid.axes, [table[position] for position in grid.positions])
    if not table:
        model.add_clause(())
        return Constant(0)
    index = named(confined(model, index, 1, len(table)))
    return apply(model, index, lambda value: table[value - 1])


def _grid_element(model: Model, axes: list[Sequence[int]], values: list[int]) -> Int:
    """Each cell implies its value, and each coordinate and value need one another's support."""
    distinct = dict.fromkeys(values)
    result = model.new_int(IntSet.of(distinct))
    outcome_of = dict(zip(distinct, result.equals_each(distinct), strict=True))
    outcomes = [outcome_of[value] for value in values]
    model.add_clauses(*[[*map(neg, axis)] for axis in axes], outcomes)
    for axis in axes:
        reached: defaultdict[int, list[int]] = defaultdict(list)
        reaching: defaultdict[int, list[int]] = defaultdict(list)
        for coordinate, outcome in dict.fromkeys(zip(axis, outcomes, strict=True)):
            reached[coordinate].append(outcome)
            reaching[outcome].append(coordinate)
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
    cases = _cases(model, index, entries)
    if result.lo == result.hi:
        matches = [entry.equals(result.lo) for _, entry in cases]
        model.add_clauses([-selector for selector, _ in cases], matches)
        return
    post_in(model, result, joint_domain([entry for _, entry in cases]))
    model.add_global(Element(cases, result))


def _cases(model: Model, index: Int, entries: Sequence[Int]) -> list[tuple[int, Int]]:
    """Each distinct entry that the index can select, after the literal that it does."""
    choices: defaultdict[Int | int, list[int]] = defaultdict(list)
    for selector, position in selectors(model, index, len(entries)):
        entry = entries[position]
        choices[entry.lo if entry.lo == entry.hi else entry].append(selector)
    return [
        (
            literals[0] if len(literals) == 1 else model.any_of(literals),
            Constant(entry) if isinstance(entry, int) else entry,
        )
        for entry, literals in choices.items()
    ]


@view("array_bool_element")
def constant_bool_element(model: Model, index: Int, table: Sequence[bool]) -> int:
    return bool_element(model, index, [TRUE if entry else FALSE for entry in table])


@view("array_var_bool_element")
def bool_element(model: Model, index: Int, entries: Sequence[int]) -> int:
    cases = selectors(model, index, len(entries))
    return selected_literal(model, [(selector, entries[position]) for selector, position in cases])
