"""Circuit and reachability: each node but a root has an arc into it, and those have no cycle.

Cycles are banned by vertex elimination, which costs a clause for each pair of an arc in and an arc
out, and refutes them by propagation. That is cubic on a dense graph, so the nodes that are too
costly to eliminate get binary positions instead.
"""

from collections import defaultdict
from heapq import heapify, heappop, heappush

from fzn2amo.lower.global_constraints.common import equalities, indices
from fzn2amo.lower.operands import is_small
from fzn2amo.model import FALSE, TRUE, Int, Model

# A node is eliminated only if that takes no more clauses than this.
_MAX_ELIMINATION_COST = 6_400

# The literal of each arc, by its tail and then its head.
Arcs = dict[int, dict[int, int]]


def decompose_circuit(model: Model, successors: list[Int], first: int, visited: list[int]) -> None:
    nodes = indices(first, len(successors))
    is_root = dict(zip(nodes, _first_visited(model, visited), strict=True))
    arcs: Arcs = {}
    for tail, successor in zip(nodes, successors, strict=True):
        heads = successor.values() if successor.size < nodes.size else nodes
        arcs[tail] = {
            head: model.all_of((literal, -is_root[head]))
            for head, literal in equalities(successor, heads).items()
            if head != tail and is_root.get(head, TRUE) != TRUE
        }
    _eliminate_cheap_nodes(model, arcs)
    _number_nodes(model, arcs)


def decompose_reachability(
    model: Model, arcs: list[list[tuple[int, int]]], nodes: list[int], roots: list[int]
) -> None:
    roots = roots or _first_visited(model, nodes)
    ways: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for tail, leaving in enumerate(arcs):
        for head, literal in leaving:
            if roots[head] != TRUE:
                ways[tail, head].append(literal)
    tree: Arcs = {node: {} for node in range(len(nodes))}
    supports = [[-node, root] for node, root in zip(nodes, roots, strict=True)]
    for (tail, head), literals in ways.items():
        is_in_tree = tree[tail][head] = model.new_literal()
        model.add_clause((-is_in_tree, *literals))
        supports[head].append(is_in_tree)
    for clause in supports:
        model.add_clause(clause)
    _eliminate_cheap_nodes(model, tree)
    _number_nodes(model, tree)


def _first_visited(model: Model, visited: list[int]) -> list[int]:
    """Literals that pick one visited node, if there is any."""
    if TRUE in visited:
        root = visited.index(TRUE)
        return [TRUE if index == root else FALSE for index in range(len(visited))]
    picks = []
    none_before = TRUE
    for literal in visited:
        picks.append(model.all_of((none_before, literal)))
        none_before = model.all_of((none_before, -literal))
    return picks


def _eliminate_cheap_nodes(model: Model, arcs: Arcs) -> None:
    """Replace nodes by shortcuts past them, cheapest first. What remains has the same cycles."""
    tails: dict[int, set[int]] = {node: set() for node in arcs}
    for tail, heads in arcs.items():
        for head in heads:
            tails[head].add(tail)

    def cost(node: int) -> int:
        return len(tails[node]) * len(arcs[node])

    shortcuts: set[int] = set()
    queue = [(cost(node), node) for node in arcs]
    heapify(queue)
    while queue and is_small(model, queue[0][0], _MAX_ELIMINATION_COST):
        queued_cost, node = heappop(queue)
        if node not in arcs or queued_cost != cost(node):
            continue
        leaving, entering = arcs.pop(node), sorted(tails.pop(node))
        for head in leaving:
            tails[head].remove(node)
            tails[head].update(tail for tail in entering if tail != head)
        for tail in entering:
            _bypass(model, tail, arcs[tail].pop(node), leaving, arcs[tail], shortcuts)
        for neighbour in {*entering, *leaving}:
            heappush(queue, (cost(neighbour), neighbour))


def _bypass(
    model: Model,
    tail: int,
    entry: int,
    exits: dict[int, int],
    direct: dict[int, int],
    shortcuts: set[int],
) -> None:
    """Let the arc `entry` from `tail`, with each of the `exits` after it, imply a direct arc."""
    for head, exit_ in exits.items():
        if head == tail:
            model.add_clause((-entry, -exit_))
            continue
        arc = direct.get(head, FALSE)
        if arc not in shortcuts:
            original = arc
            arc = direct[head] = model.new_literal()
            shortcuts.add(arc)
            model.add_clause((-original, arc))
        model.add_clause((-entry, -exit_, arc))


def _number_nodes(model: Model, arcs: Arcs) -> None:
    """Each arc adds one to a counter that no cycle is long enough to wrap."""
    width = len(arcs).bit_length()
    positions = {node: [model.new_literal() for _ in range(width)] for node in arcs}
    for tail, heads in arcs.items():
        following = []
        carry = TRUE
        for bit in positions[tail]:
            following.append(model.differ(bit, carry))
            carry = model.all_of((bit, carry))
        for head, arc in heads.items():
            for expected, bit in zip(following, positions[head], strict=True):
                model.equate(expected, bit, arc)
