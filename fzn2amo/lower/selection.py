"""Which entry of an array an index selects, as literals."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from math import prod

from fzn2amo.lower.operands import confined, is_small
from fzn2amo.model import FALSE, TRUE, Int, Model, Total

# An index is split into its coordinates while they have at most this many combinations per entry.
_CELLS_PER_ENTRY = 4


def grid_cells(model: Model, index: Int, length: int) -> list[tuple[tuple[int, ...], int]] | None:
    """For an index such as `n*i + j`: each cell's literals `[i = a], [j = b]`, and its position.

    Positions count from 0, and cells outside the array are forbidden. A linear equality would tie
    only the bounds of the index to its coordinates.
    """
    if not isinstance(index, Total) or len(terms := index.terms) < 2:
        return None
    sizes = [x.size for x in (*terms.integers, *terms.tables)] + [2] * len(terms.literals)
    if not is_small(model, prod(sizes), _CELLS_PER_ENTRY * length):
        return None
    axes = [
        *([(-literal, 0), (literal, weight)] for literal, weight in terms.literals.items()),
        *([(x.equals(v), weight * v) for v in x.domain] for x, weight in terms.integers.items()),
        *([(x.equals(v), table[v]) for v in x.domain] for x, table in terms.tables.items()),
    ]
    cells = []
    for coordinates in product(*axes):
        literals, steps = zip(*coordinates, strict=True)
        position = terms.constant + sum(steps) - 1
        if 0 <= position < length:
            cells.append((literals, position))
        else:
            model.add_clause([-literal for literal in literals])
    return cells


def selectors(model: Model, index: Int, length: int) -> list[tuple[int, int]]:
    """Literals of which exactly one holds, each with the position from 0 that it selects."""
    cells = grid_cells(model, index, length)
    if cells is not None:
        return [(model.all_of(literals), position) for literals, position in cells]
    if length == 0:
        model.add_clause(())
        return []
    index = confined(model, index, 1, length)
    return [(index.equals(value), value - 1) for value in index.values()]


def selected_literal(model: Model, cases: Iterable[tuple[int, int]]) -> int:
    """The literal that equals the second of the one pair whose first holds."""
    pairs = [(selector, entry) for selector, entry in cases if selector != FALSE]
    entries = list(dict.fromkeys(entry for _, entry in pairs))
    if len(entries) < 2:
        return entries[0] if entries else FALSE
    result = model.new_literal()
    for sign in (1, -1):
        for selector, entry in pairs:
            model.define(sign * result, (-selector, sign * entry))
        # Redundant, but it propagates before the selector is known.
        model.define(sign * result, [s if sign * e == TRUE else sign * e for s, e in pairs])
    return result
