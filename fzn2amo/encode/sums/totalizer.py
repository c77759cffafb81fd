"""A balanced tree of generalised totalizers over the groups (Bofill et al. 2022, GGT).

A node has a literal for each sum that matters and a clause for each pair of inputs: at most
O(terms * bound^2). Unit propagation removes every value that the grouped sum rules out.
"""

from collections.abc import Callable
from math import gcd, inf
from typing import Any, TypeVar

from fzn2amo.encode.sums.base import NATIVE_LIMIT, Demand, SumEncoding, ladder_cost
from fzn2amo.encode.terms import Ladder, Term
from fzn2amo.native._core import Cnf, add_ladders, bound_ladders

_Node = TypeVar("_Node")


def fold_pairs(
    nodes: list[_Node], merge: Callable[[_Node, _Node], _Node], until: int
) -> list[_Node]:
    """Merge neighbours, level by level, until that many nodes are left."""
    while len(nodes) > until:
        merged = [merge(left, right) for left, right in zip(nodes[::2], nodes[1::2], strict=False)]
        # An odd one out goes first, so that it does not stay small for ever.
        nodes = nodes[2 * len(merged) :] + merged
    return nodes


def _leaves(demand: Demand) -> list[Term]:
    """Equal weights side by side make few distinct sums."""
    return sorted(demand.terms, key=lambda term: term.unit)


def _floor(demand: Demand, span: int) -> int:
    """A node's sums below this cannot break any bound, whatever the other terms are."""
    return 0 if demand.two_way else max(demand.lo + 1 - (demand.total - span), 0)


class Totalizer(SumEncoding):
    name = "totalizer"
    penalty = 0.4  # it has more clauses than a diagram, but shorter reasons

    @staticmethod
    def estimate(demand: Demand) -> float:
        if demand.total >= NATIVE_LIMIT:
            return inf
        clauses = 0

        def merge(left: tuple[int, int, int], right: tuple[int, int, int]) -> tuple[int, int, int]:
            nonlocal clauses
            span, unit = left[0] + right[0], gcd(left[1], right[1])
            pairs = (left[2] + 1) * (right[2] + 1)
            steps = min(pairs - 1, (min(span, demand.hi + 1) - _floor(demand, span)) // unit + 1)
            clauses += pairs * (1 + demand.two_way) + steps
            return span, unit, steps

        nodes = [(term.span, term.unit, term.steps) for term in _leaves(demand)]
        top = fold_pairs(nodes, merge, until=2)
        return clauses + demand.bounds * (top[0][2] + 1) + ladder_cost(demand)

    def __init__(self, cnf: Cnf, demand: Demand, shared: dict[Any, Any]) -> None:
        super().__init__(cnf, demand, shared)
        nodes = [(term.span, term.ladder()) for term in _leaves(demand)]
        (_, self.left), (_, self.right) = fold_pairs(nodes, self._merge, until=2)

    def _merge(self, left: tuple[int, Ladder], right: tuple[int, Ladder]) -> tuple[int, Ladder]:
        span = left[0] + right[0]
        limits = _floor(self.demand, span), min(span, self.demand.hi + 1), self.demand.two_way
        key = (*map(tuple, left[1] + right[1]), limits)
        if key not in self.shared:
            self.shared[key] = add_ladders(self.cnf, left[1], right[1], *limits)
        return span, self.shared[key]

    def at_most(self, bound: int, guard: int) -> None:
        bound_ladders(self.cnf, self.left, self.right, bound, False, guard)

    def exceeds(self, bound: int, guard: int) -> None:
        bound_ladders(self.cnf, self.left, self.right, bound, True, guard)
