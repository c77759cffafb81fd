"""A cardinality network (Asin et al. 2011), for sums in which every step weighs the same.

Odd-even merges cut off at the bound, with totalizer nodes for short runs: O(n log^2 bound)
clauses. Unit propagation removes every value that the sum rules out.
"""

from functools import cache
from math import inf, log2
from typing import Any

from fzn2amo.encode.sums.base import Demand, SumEncoding, ladder_cost, rung
from fzn2amo.encode.sums.totalizer import fold_pairs
from fzn2amo.native._core import Cnf, merge_runs


def merge_cost(left: float, right: float) -> float:
    """About how many clauses a one-way merge of two runs takes."""
    if not (left and right):
        return 0
    size = left + right
    return min(left * right + 2 * size, size * (5 + 2.5 * log2(max(size / 16, 1))))


@cache
def sort_cost(runs: int, length: int, cap: int) -> float:
    """About how many clauses it takes to merge that many runs of that total length."""
    clauses, size = 0.0, length / max(runs, 1)
    while runs > 1:
        clauses += runs // 2 * merge_cost(min(size, cap), min(size, cap))
        runs = (runs + 1) // 2
        size = length / runs
    return clauses


def sort_runs(
    cnf: Cnf, runs: list[list[int]], cap: int, two_way: bool, shared: dict[Any, Any]
) -> list[int]:
    """Merge sorted runs into one, of at most `cap` literals."""

    def merge(left: list[int], right: list[int]) -> list[int]:
        key = (tuple(left), tuple(right), min(cap, len(left) + len(right)), two_way)
        if key not in shared:
            shared[key] = merge_runs(cnf, left, right, key[2], two_way)
        return list(shared[key])

    return fold_pairs(runs, merge, until=1)[0] if runs else []


class Network(SumEncoding):
    name = "network"
    penalty = 2.0

    @staticmethod
    def estimate(demand: Demand) -> float:
        unit = demand.terms[0].unit
        if any(term.unit != unit or term.span != unit * term.steps for term in demand.terms):
            return inf
        clauses = sort_cost(len(demand.terms), demand.total // unit, demand.hi // unit + 1)
        return clauses * (1 + demand.two_way) + ladder_cost(demand)

    def __init__(self, cnf: Cnf, demand: Demand, shared: dict[Any, Any]) -> None:
        super().__init__(cnf, demand, shared)
        self.unit = demand.terms[0].unit
        runs = [term.ladder()[1] for term in demand.terms]
        self.count = sort_runs(cnf, runs, demand.hi // self.unit + 1, demand.two_way, shared)

    def at_most(self, bound: int, guard: int) -> None:
        self.cnf.add((-guard, -rung(self.count, bound // self.unit + 1)))

    def exceeds(self, bound: int, guard: int) -> None:
        self.cnf.add((-guard, rung(self.count, bound // self.unit + 1)))
