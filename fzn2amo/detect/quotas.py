"""At-most-k groups: literals of which some sum of the model has room for only a few."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from fzn2amo.engine.engine import PostedSum
from fzn2amo.model import TRUE, Sum


class Quota(NamedTuple):
    """At most `most` of the members hold. Each has its weight in some sum."""

    members: dict[int, int]
    most: int


def burdens(total: Sum) -> dict[int, int]:
    """What each literal, in the sign that raises the total, adds to its least value."""
    return {
        literal if weight > 0 else -literal: abs(weight)
        for literal, weight in total.literals.items()
    }


def halves(posted: PostedSum) -> list[Sum]:
    """The totals that it keeps down."""
    return [posted.total, posted.total.scaled(-1)] if posted.is_equality else [posted.total]


def is_a_count(posted: PostedSum) -> bool:
    total = posted.total
    return len(total) == len(total.literals) and len(set(burdens(total).values())) == 1


class Quotas:
    def __init__(self, sums: Iterable[PostedSum]) -> None:
        self._counts: list[int] = []
        self._containing: defaultdict[int, list[int]] = defaultdict(list)
        for posted in sums:
            if posted.guard == TRUE and posted.indices and len(posted.total.literals) > 3:
                for total in halves(posted):
                    self._add(burdens(total), -total.bounds()[0])

    def _add(self, weights: dict[int, int], room: int) -> None:
        count = sum(load <= room for load in accumulate(sorted(weights.values())))
        if 1 < count <= len(weights) // 2:
            for literal in weights:
                self._containing[literal].append(len(self._counts))
            self._counts.append(count)

    def among(self, weights: dict[int, int]) -> Iterator[Quota]:
        """Disjoint groups of these literals, each at least twice as large as its count."""
        left, containing = dict(weights), self._containing
        overlaps = Counter(group for literal in left for group in containing.get(literal, ()))
        for group in sorted(
            overlaps, key=lambda candidate: self._counts[candidate] - overlaps[candidate]
        ):
            count = self._counts[group]
            if min(overlaps[group], len(left)) < 2 * count:
                continue
            members = [literal for literal in left if group in containing.get(literal, ())]
            if len(members) >= 2 * count:
                yield Quota({literal: left.pop(literal) for literal in members}, count)
