"""Names a sum that several rows spell out, as MiniZinc does when it inlines a person's load."""

from collections import defaultdict
from contextlib import suppress
from math import gcd

from fzn2amo.engine.variables import TooWideError
from fzn2amo.presolve.tallies import Tallies, Tally, Weights

# The rows that have a cell, each with the cell's weight there over their common divisor.
Pattern = tuple[tuple[Tally, int], ...]


def name_loads(tallies: Tallies) -> None:
    """The rows are restated over the new integers."""
    columns: dict[int, list[tuple[Tally, int]]] = defaultdict(list)
    for row in tallies:
        for cell, weight in row.cells.items() if row.margin and len(row.cells) > 2 else ():
            columns[cell].append((row, weight))
    parallel: dict[Pattern, Weights] = defaultdict(dict)
    for cell, column in columns.items():
        if len(column) > 1:
            unit = gcd(*[weight for _, weight in column]) * (1 if column[0][1] > 0 else -1)
            parallel[tuple((row, weight // unit) for row, weight in column)][cell] = unit

    loads: dict[int, Weights] = {}
    restated: dict[Tally, Weights] = {}
    for pattern, cells in parallel.items():
        is_named = any(row.is_equality and len(row.cells) == len(cells) for row, _ in pattern)
        if len(cells) < 3 or is_named:
            continue
        with suppress(TooWideError):
            unit = gcd(*cells.values()) * (1 if sum(cells.values()) > 0 else -1)
            cells = {cell: weight // unit for cell, weight in cells.items()}
            load = tallies.engine.variables.new_integer(*tallies.span(cells))[0]
            tallies.post(cells | {load: -1}, 0, 0)
            loads[load] = cells
            for row, factor in pattern:
                weights = restated.setdefault(row, dict(row.weights))
                weights[load] = factor * unit
                for cell in cells:
                    del weights[cell]
    for load, cells in loads.items():
        tallies.add(cells | {load: -1}, 0, 0)
    for row, weights in restated.items():
        tallies.remove(row)
        tallies.derive(weights, row.lo, row.hi)
