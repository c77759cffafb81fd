"""At-most-k groups: literals of which some sum of the model has room for only a few."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from fzn2amo.engine.engine import Engine, PostedSum
from fzn2amo.model import TRUE, Sum


class Quota(NamedTuple):
    """At most `most` of the members hold. Each has the weight that it takes off some sum."""

    members: dict[int, int]
    most: int


def _burdens(total: Sum) -> dict[int, int]:
    """What each literal, in the sign that raises the total, adds to its least value."""
    return {own if weight > 0 else -own: abs(weight) for own, weight in total.literals.items()}


def halves(posted: PostedSum) -> list[Sum]:
    """The totals that it keeps down."""
    return [posted.total, posted.total.scaled(-1)] if posted.is_equality else [posted.total]


class Quotas:
    def __init__(self, engine: Engine) -> None:
        self._counts: list[int] = []
        self._containing: defaultdict[int, list[int]] = defaultdict(list)
        for posted in engine.sums:
            if posted.guard == TRUE and posted.indices and len(posted.total.literals) > 3:
                for total in halves(posted):
                    self._add(_burdens(total), -total.bounds()[0])

    def _add(self, burdens: dict[int, int], room: int) -> None:
        count = sum(load <= room for load in accumulate(sorted(burdens.values())))
        if 1 < count <= len(burdens) // 2:
            for literal in burdens:
                self._containing[literal].append(len(self._counts))
            self._counts.append(count)

    def within(self, total: Sum) -> Iterator[Quota]:
        """Disjoint groups of literals that lower the total, each twice as large as its count."""
        reliefs = {-own: weight for own, weight in _burdens(total).items()}
        overlaps = Counter(group for own in reliefs for group in self._containing.get(own, ()))
        for group in sorted(overlaps, key=lambda own: self._counts[own] - overlaps[own]):
            count = self._counts[group]
            if min(overlaps[group], len(reliefs)) < 2 * count:
                continue
            members = [own for own in reliefs if group in self._containing.get(own, ())]
            if len(members) >= 2 * count:
                yield Quota({own: reliefs.pop(own) for own in members}, count)
