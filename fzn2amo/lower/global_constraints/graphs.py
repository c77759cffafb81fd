"""Connected and reachable subgraphs. Nodes count from 1, and a chosen edge has chosen ends."""

from fzn2amo.errors import InputError
from fzn2amo.lower.registry import constraint
from fzn2amo.model import FALSE, Model
from fzn2amo.model.globals import Reachability


@constraint("fzn2amo_connected")
def connected(
    model: Model, tails: list[int], heads: list[int], edges: list[int], nodes: list[int]
) -> None:
    model.add_clause(nodes)
    arcs = _arcs(model, [*tails, *heads], [*heads, *tails], [*edges, *edges], nodes)
    model.add_global(Reachability(arcs, nodes, []))


@constraint("fzn2amo_dreachable")
def reachable(
    model: Model,
    tails: list[int],
    heads: list[int],
    edges: list[int],
    nodes: list[int],
    roots: list[int],
) -> None:
    if len(roots) != len(nodes):
        raise InputError(f"there are {len(nodes)} nodes, but {len(roots)} possible roots")
    arcs = _arcs(model, tails, heads, edges, nodes)
    supports = [[-node, root] for node, root in zip(nodes, roots, strict=True)]
    for leaving in arcs:
        for head, literal in leaving:
            supports[head].append(literal)
    for node, root, support in zip(nodes, roots, supports, strict=True):
        model.add_clause((-root, node))
        model.add_clause(support)
    model.add_global(Reachability(arcs, nodes, roots))


def _arcs(
    model: Model, tails: list[int], heads: list[int], edges: list[int], nodes: list[int]
) -> list[list[tuple[int, int]]]:
    arcs: list[list[tuple[int, int]]] = [[] for _ in nodes]
    clauses: dict[tuple[int, int], None] = {}
    for tail, head, edge in zip(tails, heads, edges, strict=True):
        for end in (tail, head):
            if not 1 <= end <= len(nodes):
                raise InputError(f"an edge ends at node {end}, which is not in 1..{len(nodes)}")
            clauses[-edge, nodes[end - 1]] = None
        if tail != head and edge != FALSE:
            arcs[tail - 1].append((head - 1, edge))
    for clause in clauses:
        model.add_clause(clause)
    return arcs
