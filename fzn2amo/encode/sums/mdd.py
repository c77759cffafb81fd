"""The multi-valued decision diagram of Bofill, Coll, Suy and Villaret.

One layer for each term, and one clause for each edge: at most O(terms * bound * group size).
Unit propagation removes every value that the grouped sum rules out.
"""

from heapq import heappop, heappush
from math import inf
from typing import Any

from fzn2amo.detect.quotas import Quotas
from fzn2amo.encode.sums.base import NATIVE_LIMIT, Demand, SumEncoding, ladder_cost
from fzn2amo.encode.terms import LiteralTerm, Term
from fzn2amo.native._core import Cnf, Mdd

# A group's ladder merges its edges, which pays once a layer has this many nodes.
_LADDER_WIDTH = 6


def _widths(terms: list[Term], demand: Demand) -> list[int]:
    """An upper bound on the nodes of each layer."""
    cap = demand.total
    completions = [1]
    for term in reversed(terms):
        completions.append(min(completions[-1] * (term.steps + 1), cap))
    widths = []
    before, paths = 0, demand.bounds
    for term in terms:
        reach = min(demand.hi, demand.total - before - 1) - max(demand.lo - before, 0) + 1
        widths.append(max(min(reach, paths, completions.pop()), 1))
        before += term.span
        paths = min(paths * (min(term.steps, demand.hi) + 1), cap)
    return widths


def _edges(terms: list[Term], demand: Demand) -> int:
    widths = _widths(terms, demand)
    # The nodes of the last layer are literals already.
    return sum(
        [
            width * (min(term.steps, following + 1) + 1)
            for term, width, following in zip(terms, widths, widths[1:], strict=False)
        ]
    )


def best_order(demand: Demand) -> list[Term]:
    if len(demand.terms) <= 3:
        return sorted(demand.terms, key=lambda term: term.steps)
    by_span = sorted(demand.terms, key=lambda term: -term.span)
    by_steps = sorted(by_span, key=lambda term: term.steps)
    # A term with many values is free in the last layer.
    if by_steps[-1].steps > 2 * by_steps[-2].steps:
        by_span.remove(by_steps[-1])
        by_span.append(by_steps[-1])
    return by_span


def _caps(terms: list[Term], quotas: Quotas | None) -> list[int]:
    """The most that the terms from each on add up to, if at-most-k groups hold some back."""
    weights = {term.literal: term.span for term in terms if isinstance(term, LiteralTerm)}
    # A sum of equal weights may be the very count that a group comes from.
    if quotas is None or len(set(weights.values())) < 2:
        return []
    counted: dict[int, tuple[list[int], int]] = {}
    for quota in quotas.among(weights):
        counted |= dict.fromkeys(quota.members, ([], quota.most))
    caps = [0]
    for term in reversed(terms) if counted else ():
        caps.append(caps[-1] + term.span)
        if isinstance(term, LiteralTerm) and term.literal in counted:
            heaviest, most = counted.pop(term.literal)
            heappush(heaviest, term.span)
            caps[-1] -= heappop(heaviest) if len(heaviest) > most else 0
    return caps[:0:-1]


class DecisionDiagram(SumEncoding):
    name = "mdd"

    @staticmethod
    def estimate(demand: Demand) -> float:
        if demand.two_way or demand.total >= NATIVE_LIMIT:
            return inf
        if len(demand.terms) == 2:
            return demand.bounds * min([term.steps for term in demand.terms]) + ladder_cost(demand)
        return _edges(best_order(demand), demand) + ladder_cost(demand)

    def __init__(self, cnf: Cnf, demand: Demand, shared: dict[Any, Any]) -> None:
        super().__init__(cnf, demand, shared)
        terms = best_order(demand)
        self.layers = [term.layer() for term in terms]
        if not all(is_ladder for _, _, is_ladder in self.layers):
            for position, width in enumerate(_widths(terms, demand)):
                if width >= _LADDER_WIDTH:
                    self.layers[position] = *terms[position].ladder(), True
        self.diagram = Mdd(self.layers, _caps(terms, shared.get(Quotas)))

    def at_most(self, bound: int, guard: int) -> None:
        self.diagram.encode(self.cnf, self.diagram.build(bound, NATIVE_LIMIT), guard)
