"""Finds the groups of sums: probing, a clique cover, and the exactly-one check."""

from collections.abc import Sequence
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.detect.grouped import GroupedSum, Scaled, SumPool
from fzn2amo.detect.quotas import Quotas, is_a_count
from fzn2amo.engine import Engine
from fzn2amo.model import Sum
from fzn2amo.native._core import MAGNITUDE, MutexGraph

# The exactly-one checks may take this part of what probing may.
_CHECKING_SHARE = 8


class Groups(NamedTuple):
    """`scaled` follows the totals that were asked about, and `sums` has each distinct one once."""

    scaled: list[Scaled]
    sums: list[GroupedSum]
    mutex_count: int


class Detection(NamedTuple):
    """The groups of a whole model. `linears` follows the order of the model's."""

    engine: Engine
    linears: list[Scaled]
    objective: Scaled | None
    sums: list[GroupedSum]
    mutex_count: int
    quotas: Quotas  # from plain counts alone, whose own encodings assume none


def detect(engine: Engine, level: str) -> Detection:
    """`level` is `none`, `amo` or `eo`."""
    totals = [posted.total for posted in (*engine.sums, engine.objective) if posted is not None]
    groups = find_groups(engine, totals, level, parameters.detect.probing_budget(engine.size))
    objective = None if engine.objective is None else groups.scaled.pop()
    quotas = Quotas([] if level == "none" else filter(is_a_count, engine.sums))
    return Detection(engine, groups.scaled, objective, groups.sums, groups.mutex_count, quotas)


def find_groups(engine: Engine, totals: Sequence[Sum], level: str, work: int) -> Groups:
    """Probing also fixes the literals that fail."""
    pool = SumPool()
    scaled = [pool.intern(total) for total in totals]
    sums = list(pool.sums.values())
    coverable = [grouped for grouped in sums if len(grouped.terms.literals) > 1]
    others = [grouped.groups[0].literals[0] for grouped in sums if len(grouped.groups) == 1]
    for variable in dict.fromkeys(x for grouped in sums for x in grouped.terms.tables):
        atoms = (*variable.equalities.values(), *variable.thresholds.values())
        others += [literal for literal in atoms if literal <= engine.boolean_count]
    if level == "none" or not (coverable or others):
        return Groups(scaled, sums, 0)
    literals = [list(grouped.terms.literals) for grouped in coverable]
    graph = MutexGraph(engine.native, literals, others, work)
    if graph.mutex_count:
        coverer = _Coverer(engine, graph, work // _CHECKING_SHARE if level == "eo" else 0)
        for grouped in coverable:
            coverer.cover(grouped)
    return Groups(scaled, sums, graph.mutex_count)


class _Coverer:
    def __init__(self, engine: Engine, graph: MutexGraph, checking_work: int) -> None:
        self._native = engine.native
        self._graph = graph
        self._last_work = engine.native.work + checking_work
        self._exactly_one: dict[frozenset[int], bool] = {}

    def cover(self, grouped: GroupedSum) -> None:
        value = self._native.value
        weights = grouped.terms.literals
        free = [literal for literal in weights if not value(literal)]
        # The cover only compares weights, so huge ones may be clipped.
        clipped = [max(-MAGNITUDE, min(weights[item], MAGNITUDE)) for item in free]
        cliques = self._graph.cover(free, clipped)
        if len(cliques) == len(free):
            return
        grouped.regroup(cliques + [[literal] for literal in weights if value(literal)])
        grouped.groups = [
            group._replace(is_exactly_one=True) if self.one_must_hold(group.literals) else group
            for group in grouped.groups
        ]

    def one_must_hold(self, clique: list[int]) -> bool:
        if len(clique) < 2:
            return False
        key = frozenset(clique)
        if key not in self._exactly_one and self._native.work < self._last_work:
            self._exactly_one[key] = self._native.refutes([-literal for literal in clique])
        return self._exactly_one.get(key, False)
