"""The literals that put one integer some gap before another."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from fzn2amo.engine.engine import Engine, PostedSum
from fzn2amo.model import TRUE

# The indices of an earlier and a later integer.
Pair = tuple[int, int]


class Order(NamedTuple):
    """`literal -> earlier + gap <= later`."""

    literal: int
    gap: int
    posted: PostedSum


def find_orders(engine: Engine) -> dict[Pair, list[Order]]:
    orders: dict[Pair, list[Order]] = {}
    for posted in engine.sums:
        for pair, order in _as_orders(posted):
            orders.setdefault(pair, []).append(order)
    return orders


def _as_orders(posted: PostedSum) -> Iterator[tuple[Pair, Order]]:
    """A difference under a guard, or one with a literal whose large weight can lift it.

    A third term under a guard is a duration that varies, and counts with its least value.
    """
    total, literal = posted.total, posted.guard
    if not (1 < len(total.integers) <= len(total) <= 3 and posted.indices) or posted.is_equality:
        return
    lift = 0
    if literal == TRUE:
        if not total.literals:
            return
        ((guard, weight),) = total.literals.items()
        literal, lift = guard if weight > 0 else -guard, abs(weight)
    for (earlier, weight), (later, opposite) in permutations(total.integers.items(), 2):
        if weight == -opposite > 0:
            excess = total.bounds()[0] + lift - weight * (earlier.lo - later.hi)
            yield (earlier.index, later.index), Order(literal, -(-excess // weight), posted)
