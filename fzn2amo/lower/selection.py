"""Which entry of an array an index selects, as literals."""

from collections.abc import Iterable, Sequence
from itertools import compress, product
from math import prod
from operator import not_
from typing import NamedTuple

from fzn2amo.lower.operands import confined, is_small
from fzn2amo.model import FALSE, TRUE, Int, Model, Total

# An index is split into its coordinates while they have at most this many combinations per entry.
_CELLS_PER_ENTRY = 4


class Grid(NamedTuple):
    """For an index such as `n*i + j`: the literals `[i = a]` of each cell, those of `[j = b]`,
    and its position from 0."""

    axes: list[Sequence[int]]
    positions: Sequence[int]


def grid_of(model: Model, index: Int, length: int) -> Grid | None:
    """Cells outside the array are forbidden.

    A linear equality would tie only the bounds of the index to its coordinates.
    """
    if not isinstance(index, Total) or len(terms := index.terms) < 2:
        return None
    sizes = [x.size for x in (*terms.integers, *terms.tables)] + [2] * len(terms.literals)
    if not is_small(model, prod(sizes), _CELLS_PER_ENTRY * length):
        return None
    coordinates = [[-literal, literal] for literal in terms.literals]
    coordinates += [x.equals_each(x.domain) for x in (*terms.integers, *terms.tables)]
    steps = [[0, weight] for weight in terms.literals.values()]
    steps += [[weight * value for value in x.domain] for x, weight in terms.integers.items()]
    steps += [[table[value] for value in x.domain] for x, table in terms.tables.items()]
    positions = [terms.constant - 1]
    for stride in steps:
        positions = [position + step for position in positions for step in stride]
    axes: list[Sequence[int]] = list(zip(*product(*coordinates), strict=True))
    if min(positions) >= 0 and max(positions) < length:
        return Grid(axes, positions)
    inside = [0 <= position < length for position in positions]
    model.add_clauses(
        *[[-literal for literal in compress(axis, map(not_, inside))] for axis in axes]
    )
    return Grid([[*compress(axis, inside)] for axis in axes], [*compress(positions, inside)])


def selectors(model: Model, index: Int, length: int) -> list[tuple[int, int]]:
    """Literals of which exactly one holds, each with the position from 0 that it selects."""
    if (grid := grid_of(model, index, length)) is not None:
        cells = map(model.all_of, zip(*grid.axes, strict=True))
        return list(zip(cells, grid.positions, strict=True))
    if length == 0:
        model.add_clause(())
        return []
    index = confined(model, index, 1, length)
    values = list(index.values())
    return list(zip(index.equals_each(values), [value - 1 for value in values], strict=True))


def selected_literal(model: Model, cases: Iterable[tuple[int, int]]) -> int:
    """The literal that equals the second of the one pair whose first holds."""
    pairs = [(selector, entry) for selector, entry in cases if selector != FALSE]
    entries = list(dict.fromkeys(entry for _, entry in pairs))
    if len(entries) < 2:
        return entries[0] if entries else FALSE
    result = model.new_literal()
    unselected = [-selector for selector, _ in pairs]
    for sign in (1, -1):
        model.define_each(sign * result, unselected, [sign * entry for _, entry in pairs])
        # Redundant, but it propagates before the selector is known.
        model.define(sign * result, [s if sign * e == TRUE else sign * e for s, e in pairs])
    return result
