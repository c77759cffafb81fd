"""Covers the edges of a graph with cliques."""

from collections.abc import Iterator


def edge_cover(pairs: list[tuple[int, int]]) -> Iterator[list[int]]:
    """Maximal cliques, each grown from a pair that no earlier one holds."""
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
