"""Finds the groups of every sum: probing, a clique cover, and the exactly-one check."""

from collections.abc import Iterable

from fzn2amo.detect import effort
from fzn2amo.detect.grouped import GroupedSum, Scaled, SumPool
from fzn2amo.detect.propagation import Propagation
from fzn2amo.model import Model, Sum
from fzn2amo.native._core import Engine, MutexGraph


class Detector:
    """`level` is `none`, `amo` or `eo`. `linears` follows the order of the model's."""

    def __init__(self, propagation: Propagation, level: str) -> None:
        self.propagation = propagation
        self.model = propagation.model
        self.level = level
        self.mutex_count = 0
        self._pool = SumPool()
        self._exactly_one: dict[frozenset[int], bool] = {}
        self.linears = [self._pool.intern(total) for total in propagation.totals]
        objective = propagation.objective
        self.objective = None if objective is None else self._pool.intern(objective)
        self._detect(self._pool.sums.values())

    @property
    def sums(self) -> Iterable[GroupedSum]:
        return self._pool.sums.values()

    def group(self, total: Sum) -> Scaled:
        """Group one more sum, over literals that the engine knows."""
        known = len(self._pool.sums)
        scaled = self._pool.intern(total)
        if len(self._pool.sums) > known:
            self._detect([scaled.grouped])
        return scaled

    def _detect(self, sums: Iterable[GroupedSum]) -> None:
        if self.level == "none":
            return
        sums = list(sums)
        coverable = [grouped for grouped in sums if len(grouped.terms.literals) > 1]
        others = [grouped.groups[0].literals[0] for grouped in sums if len(grouped.groups) == 1]
        for variable in dict.fromkeys(x for grouped in sums for x in grouped.terms.tables):
            others += [*variable.equalities.values(), *variable.thresholds.values()]
        if not (coverable or others):
            return
        budget = effort.probing_budget(self.propagation.size)
        self.propagation.allow(budget)
        literals = [list(grouped.terms.literals) for grouped in coverable]
        graph = MutexGraph(self.propagation.engine, literals, others)
        self.mutex_count += graph.mutex_count
        if graph.mutex_count:
            self.propagation.allow(budget // 8)
            for grouped in coverable:
                self._cover(grouped, graph)

    def _cover(self, grouped: GroupedSum, graph: MutexGraph) -> None:
        value = self.propagation.engine.value
        weights = grouped.terms.literals
        free = [literal for literal in weights if not value(literal)]
        # The cover only compares weights, so huge ones may be clipped.
        limit = Engine.MAGNITUDE
        cliques = graph.cover(free, [max(-limit, min(weights[item], limit)) for item in free])
        if len(cliques) == len(free):
            return
        grouped.regroup(cliques + [[literal] for literal in weights if value(literal)])
        if self.level == "eo":
            grouped.groups = [
                group._replace(is_exactly_one=True)
                if self._one_must_hold(group.literals)
                else group
                for group in grouped.groups
            ]

    def _one_must_hold(self, clique: list[int]) -> bool:
        engine = self.propagation.engine
        if len(clique) < 2:
            return False
        key = frozenset(clique)
        if key not in self._exactly_one and engine.work < engine.work_limit:
            self._exactly_one[key] = engine.refutes([-literal for literal in clique])
        return self._exactly_one.get(key, False)


def detect(model: Model, level: str) -> Detector:
    return Detector(Propagation(model, merges=level == "eo"), level)
