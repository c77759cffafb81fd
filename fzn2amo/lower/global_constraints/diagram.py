"""Layered decision diagrams: the common form of table, regular and mdd.

A diagram is pruned to its paths from root to terminal, and nodes with the same future are merged.
Its nodes and edges then get support clauses in both directions, and so does each value. Unit
propagation removes every value that lies on no path, at about three clauses an edge.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.common import equalities
from fzn2amo.model import TRUE, Int, Model
from fzn2amo.model.linear import post_in

Label = frozenset[int]
# The edges out of one node: a label for each child.
Edges = dict[int, Label]
# The nodes before one variable. They are numbered from 0, and so are their children.
Layer = list[Edges]


def readable_values(model: Model, x: Int, alphabet: IntSet) -> Label:
    """Confine `x` to the alphabet, and give the values that are left."""
    post_in(model, x, alphabet)
    return frozenset(equalities(x, x.values() if x.size < alphabet.size else alphabet))


def reduced_diagram(
    root: int,
    edges_of: Callable[[int], Edges],
    accepting: IntSet,
    domains: Sequence[Label],
) -> list[Layer] | None:
    """The diagram of an automaton's words over the domains, or None if it accepts none."""
    unrolled = []
    states: Iterable[int] = (root,)
    for domain in domains:
        reached = {
            state: [(to, kept) for to, label in edges_of(state).items() if (kept := label & domain)]
            for state in states
        }
        unrolled.append(reached)
        states = {to for edges in reached.values() for to, _ in edges}

    layers = []
    node_of = {state: 0 for state in states if state in accepting}
    for reached in reversed(unrolled):
        child_of, node_of = node_of, {}
        nodes: dict[frozenset[tuple[int, Label]], int] = {}
        for state, transitions in reached.items():
            labels: defaultdict[int, list[Label]] = defaultdict(list)
            for to, label in transitions:
                if to in child_of:
                    labels[child_of[to]].append(label)
            if labels:
                future = frozenset([(child, _union(parts)) for child, parts in labels.items()])
                node_of[state] = nodes.setdefault(future, len(nodes))
        layers.append([dict(future) for future in nodes])
    return layers[::-1] if node_of else None


def post_diagram(model: Model, xs: Sequence[Int], layers: list[Layer] | None) -> None:
    if layers is None:
        model.add_clause(())
        return
    forks = [edges for layer in layers if len(layer) > 1 for edges in layer if len(edges) > 1]
    model.check_room(sum(map(len, forks)))
    nodes = [TRUE]
    for x, layer in zip(xs, layers, strict=True):
        nodes = _post_layer(model, x, layer, nodes)


def _post_layer(model: Model, x: Int, layer: Layer, nodes: list[int]) -> list[int]:
    """Encode the edges that read `x`, and give the literals of the nodes that they lead to.

    The literals describe one path, so an edge that is a node's only way in or out shares its
    literal with that node.
    """
    add_clause = model.add_clause
    read = _union([label for edges in layer for label in edges.values()])
    post_in(model, x, IntSet.of(read))
    is_value = {value: x.equals(value) for value in sorted(read)}
    entries: defaultdict[int, list[int]] = defaultdict(list)
    supports: dict[int, list[int]] = {value: [] for value in read}
    # A lone node always holds, and if its labels are disjoint then the value tells the edge.
    decided_by_x = len(layer) == 1 and sum(map(len, layer[0].values())) == len(read)
    for node, edges in zip(nodes, layer, strict=True):
        exits = []
        for child, label in edges.items():
            if len(edges) == 1:
                edge = node
            elif decided_by_x and len(label) == 1:
                edge = is_value[min(label)]
            else:
                edge = model.new_literal()
                add_clause((-edge, node))
            exits.append(edge)
            entries[child].append(edge)
            if len(label) < len(read):
                _implies_any(model, edge, [is_value[value] for value in label])
            for value in label:
                supports[value].append(edge)
        if not decided_by_x:
            _implies_any(model, node, exits)
    edge_count = sum(map(len, layer))
    for value, literal in is_value.items():
        if len(supports[value]) < edge_count:
            _implies_any(model, literal, supports[value])
    if len(entries) == 1:
        return [TRUE]
    return [_junction(model, entries[child]) for child in range(len(entries))]


def _junction(model: Model, entries: list[int]) -> int:
    """Both halves always stay, which `any_of` would not promise."""
    if len(entries) == 1:
        return entries[0]
    node = model.new_literal()
    model.add_clause((-node, *entries))
    for edge in entries:
        model.add_clause((-edge, node))
    return node


def _implies_any(model: Model, premise: int, options: list[int]) -> None:
    if premise not in options:
        model.add_clause((-premise, *options))


def _union(labels: list[Label]) -> Label:
    return labels[0] if len(labels) == 1 else frozenset().union(*labels)
