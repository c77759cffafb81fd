"""Finds at-most-k groups by trying subsets, where no row states them and no pair shows them.

The candidates are the columns of a matrix of choices: the literals of one value.
"""

from collections import defaultdict

from fzn2amo import parameters
from fzn2amo.native._core import most_true
from fzn2amo.presolve.groups import Group
from fzn2amo.presolve.tallies import Tallies


def add_column_capacities(
    tallies: Tallies, choices: list[dict[int, int]], known: list[Group], work: int
) -> bool:
    """Whether it found any."""
    found = []
    matrices: dict[tuple[int, ...], list[dict[int, int]]] = defaultdict(list)
    for choice in choices:
        matrices[tuple(choice)].append(choice)
    native = tallies.engine.native
    last_work = native.work + work
    sizes: dict[int, int] = defaultdict(int)
    for capacity in known:
        for literal in capacity.members:
            sizes[literal] = max(sizes[literal], len(capacity.members))
    for values, rows in matrices.items():
        # With more room than this in each column, there would be nothing to count.
        room = int(len(rows) / len(values) / max(parameters.presolve.tightness, 0.5))
        for value in values if 0 < room < len(rows) > len(values) // 2 > 0 else ():
            column = [row[value] for row in rows]
            if sizes[tallies.representative(column[0])] > len(values) or native.work > last_work:
                break
            count = most_true(native, column, room, last_work - native.work)
            if count > room:
                break
            found.append(tallies.add_count(column, None, count))
    return any(found)
