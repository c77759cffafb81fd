"""The constraints of the core model that make up its linear relaxation."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from fzn2amo.detect.detector import Detector
from fzn2amo.model import Sum

# Clauses join the relaxation only while it has at most this many entries.
_CLAUSE_ENTRIES = 40_000


class Constraint(NamedTuple):
    """`total <= 0` or `total = 0`. If that is an at-most-one, `clique` has its literals."""

    total: Sum
    is_equality: bool = False
    clique: list[int] | None = None


def constraints(detector: Detector) -> list[Constraint]:
    model, value = detector.model, detector.propagation.engine.value
    rows = [
        Constraint(linear.total, linear.is_equality)
        for linear in model.linears
        if value(linear.guard) > 0
    ]
    cliques = {frozenset(members): members for members in model.at_most_ones}
    for grouped in detector.sums:
        for group in grouped.groups:
            if len(group.literals) > 2:
                cliques.setdefault(frozenset(group.literals), group.literals)

    pairs = []
    room = _CLAUSE_ENTRIES - sum([len(row.total) for row in rows]) - sum(map(len, cliques))
    for buffer in (model.clauses, model.definitions):
        if len(buffer) <= room:
            room -= len(buffer)
            for clause in _split(buffer):
                free = [literal for literal in clause if value(literal) >= 0]
                if any(value(literal) for literal in free):
                    continue
                if len(free) == 2:
                    pairs.append((-free[0], -free[1]))
                else:
                    rows.append(Constraint(_count(free, -1, 1)))
    for members in (*cliques.values(), *_edge_cover(pairs)):
        rows.append(Constraint(_count(members, 1, -1), clique=members))
    return rows


def _count(literals: list[int], weight: int, constant: int) -> Sum:
    total = Sum(constant=constant)
    for literal in literals:
        total.add_literal(weight, literal)
    return total


def _split(buffer: "array[int]") -> Iterator[list[int]]:
    start = 0
    while start < len(buffer):
        end = buffer.index(0, start)
        yield buffer[start:end].tolist()
        start = end + 1


def _edge_cover(pairs: list[tuple[int, int]]) -> Iterator[list[int]]:
    """Maximal cliques that cover every mutex. A clique is a far tighter row than its edges."""
    neighbours: dict[int, set[int]] = {}
    for first, second in pairs:
        if first != second:
            neighbours.setdefault(first, set()).add(second)
            neighbours.setdefault(second, set()).add(first)
    uncovered = {literal: set(others) for literal, others in neighbours.items()}
    for first, second in pairs:
        if second not in uncovered.get(first, ()):
            continue
        clique = [first, second]
        candidates = neighbours[first] & neighbours[second]
        while candidates:
            clique.append(min(candidates & uncovered[first] or candidates))
            candidates &= neighbours[clique[-1]]
        for member in clique:
            uncovered[member].difference_update(clique)
        yield clique
