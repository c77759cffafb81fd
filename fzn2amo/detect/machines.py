"""Finds machines that a model states pair by pair: tasks of which at most one runs at a time.

Two integers exclude each other if one must follow the other by some gap. A clique of them is a
`disjunctive`, whose rules on sets of tasks and whose neighbourhoods the pairs do not give.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

from fzn2amo import tuning
from fzn2amo.detect.cliques import edge_cover
from fzn2amo.engine import Engine
from fzn2amo.engine.engine import PostedSum
from fzn2amo.model import TRUE
from fzn2amo.native._core import MAGNITUDE

# The indices of an earlier and a later integer.
Pair = tuple[int, int]


class Order(NamedTuple):
    """`literal -> earlier + gap <= later`."""

    literal: int
    gap: int
    posted: PostedSum


def find_machines(engine: Engine) -> None:
    """Posts each, with the longest durations that all of its pairs allow."""
    orders: defaultdict[Pair, list[Order]] = defaultdict(list)
    for posted in engine.sums:
        for pair, order in _as_orders(posted):
            orders[pair].append(order)
    gaps = _exclusions(engine, dict(orders))
    # Gaps of 1 say no more than that values differ, which is no sign of a schedule.
    for clique in edge_cover(list(gaps)) if max(gaps.values(), default=1) > 1 else ():
        starts = [engine.model.integers[own] for own in clique]
        lengths = [min(gaps[own, other] for other in clique if other != own) for own in clique]
        span = sum(lengths) + sum(max(-start.lo, start.hi) for start in starts)
        if len(clique) > 2 and max(lengths) > 1 and span < MAGNITUDE // 2:
            engine.globals.scheduling.add_machine(starts, lengths)
    engine.native.settle()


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
        ((own, weight),) = total.literals.items()
        literal, lift = own if weight > 0 else -own, abs(weight)
    for (earlier, weight), (later, opposite) in permutations(total.integers.items(), 2):
        if weight == -opposite > 0:
            excess = total.bounds()[0] + lift - weight * (earlier.lo - later.hi)
            yield (earlier.index, later.index), Order(literal, -(-excess // weight), posted)


def _exclusions(engine: Engine, orders: dict[Pair, list[Order]]) -> dict[Pair, int]:
    """The gap in each direction, for the pairs that must take one of two orders."""
    native, gaps, needless = engine.native, {}, []
    last_work = native.work + tuning.probing_work(engine.size)
    for (one, other), forwards in orders.items():
        backwards = orders.get((other, one), []) if one < other else []
        if len(forwards) * len(backwards) > tuning.MOST_ORDER_PAIRS or native.work > last_work:
            continue
        for before, after in product(forwards, backwards):
            if before.gap > 0 < after.gap and native.refutes([-before.literal, -after.literal]):
                gaps[one, other], gaps[other, one] = before.gap, after.gap
                native.add_clause((before.literal, after.literal))
                native.add_clause((-before.literal, -after.literal))
                needless += _implied(forwards, -after.literal)
                needless += _implied(backwards, -before.literal)
                break
    native.retire_sums(needless)
    return gaps


def _implied(orders: list[Order], guard: int) -> list[int]:
    """The sums that say only that one order fails, which the opposite order implies."""
    weaker = [own.posted for own in orders if own.gap <= 0 and len(own.posted.total) == 2]
    return [index for posted in weaker if posted.guard == guard for index in posted.indices]
