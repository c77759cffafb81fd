"""Splits the objective among the parts of a model that no constraint joins."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from fzn2amo.model import TRUE, IntVar, Model, Sum
from fzn2amo.model import globals as records
from fzn2amo.model.core import split_clauses

_Node = int | IntVar  # a Boolean variable or an integer


def split_objective(model: Model) -> list[Sum]:
    """One sum for each part that has a cost. With the objective's constant, they add up to it."""
    assert model.objective is not None
    parents: dict[_Node, _Node] = {}

    def root(node: _Node) -> _Node:
        while (parent := parents.get(node, node)) != node:
            parents[node] = parents.get(parent, parent)
            node = parents[node]
        return node

    for scope in _scopes(model):
        roots = {root(node) for node in scope if node != TRUE}
        if len(roots) > 1:
            leader = roots.pop()
            parents |= dict.fromkeys(roots, leader)
    parts: dict[_Node, Sum] = defaultdict(Sum)
    for literal, weight in model.objective.literals.items():
        parts[root(literal)].literals[literal] = weight
    for variable, weight in model.objective.integers.items():
        parts[root(variable)].integers[variable] = weight
    for variable, table in model.objective.tables.items():
        parts[root(variable)].tables[variable] = table
    return list(parts.values())


def _nodes(total: Sum) -> list[_Node]:
    return [*total.literals, *total.integers, *total.tables]


def _scopes(model: Model) -> Iterator[Iterable[_Node]]:
    for literal, (variable, _, _) in model.atoms.items():
        yield literal, variable
    for variable in model.integers:
        if variable.binary is not None:
            yield variable, *variable.binary[1]
    for literals in (*split_clauses(model.clauses + model.definitions), *model.at_most_ones):
        yield map(abs, literals)
    for linear in model.linears:
        yield abs(linear.guard), *_nodes(linear.total)
    for constraint, _ in model.globals:
        views = [Sum(((1, operand),)) for operand in records.integers_of(constraint)]
        yield *map(abs, _literals(constraint)), *[x for view in views for x in _nodes(view)]


def _literals(constraint: records.Global) -> list[int]:
    match constraint:
        case records.Element(cases, _):
            return [literal for literal, _ in cases]
        case records.Circuit(_, _, visited):
            return visited
        case records.Reachability(arcs, nodes, roots):
            return [*nodes, *roots, *[literal for row in arcs for _, literal in row]]
    return []
