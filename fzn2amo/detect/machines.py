"""Finds machines that a model states pair by pair: tasks of which at most one runs at a time.

Two integers exclude each other if one must follow the other by some gap. A clique of them is a
`disjunctive`, whose rules on sets of tasks and whose neighbourhoods the pairs do not give.
"""

from itertools import chain, product

from fzn2amo import parameters
from fzn2amo.detect.orders import Order, Pair
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import fit_a_propagator
from fzn2amo.model import Constant, IntVar
from fzn2amo.native._core import edge_cover


def post_machines(engine: Engine, gaps: dict[Pair, int]) -> list[list[IntVar]]:
    """Each task has the longest duration that all of its pairs allow. Gives the starts."""
    posted = []
    # Gaps of 1 say no more than that values differ, which is no sign of a schedule.
    for clique in edge_cover(list(gaps)) if max(gaps.values(), default=1) > 1 else ():
        lengths = [min(gaps[task, other] for other in clique if other != task) for task in clique]
        starts = [engine.model.integers[task] for task in clique]
        spans = list(zip(starts, map(Constant, lengths), strict=True))
        if len(clique) > 2 and max(lengths) > 1 and fit_a_propagator(chain(*spans)):
            engine.globals.scheduling.add_machine(spans)
            posted.append(starts)
    return posted


def find_exclusions(engine: Engine, orders: dict[Pair, list[Order]]) -> dict[Pair, int]:
    """The gap in each direction, for the pairs that must take one of two orders."""
    native, gaps, needless = engine.native, {}, []
    last_work = native.work + parameters.detect.probing_budget(engine.size)
    for (one, other), forwards in orders.items():
        backwards = orders.get((other, one), []) if one < other else []
        if (
            len(forwards) * len(backwards) > parameters.detect.most_order_pairs
            or native.work > last_work
        ):
            continue
        for before, after in product(forwards, backwards):
            if before.gap > 0 < after.gap and native.refutes([-before.literal, -after.literal]):
                gaps[one, other], gaps[other, one] = before.gap, after.gap
                native.add_clause((before.literal, after.literal))
                native.add_clause((-before.literal, -after.literal))
                needless += _take_implied(forwards, -after.literal)
                needless += _take_implied(backwards, -before.literal)
                break
    native.retire_sums(needless)
    return gaps


def _take_implied(orders: list[Order], guard: int) -> list[int]:
    """The sums that say only that one order fails, which the opposite order implies."""
    indices: list[int] = []
    for order in orders:
        if order.gap <= 0 and len(order.posted.total) == 2 and order.posted.guard == guard:
            indices += order.posted.indices
            order.posted.indices.clear()  # later sums take these numbers
    return indices
