"""Finds packings that a model states pair by pair: boxes of which no two overlap.

Two boxes exclude each other by a clause of four orders, two on each axis. A clique of them is a
`diffn`, whose bounds on area the pairs do not give.
"""

from collections.abc import Iterator
from itertools import combinations

from fzn2amo.detect.orders import Order, Pair
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import fit_a_propagator
from fzn2amo.model import FALSE, Constant, IntVar
from fzn2amo.model.core import split_clauses
from fzn2amo.native._core import edge_cover

# The gaps by which two integers may keep apart: one for each direction.
Axis = dict[Pair, int]
# For two boxes, each named by its first integer: the most that the first may measure on each axis.
Limits = dict[Pair, tuple[int | None, int | None]]


def post_packings(
    engine: Engine, orders: dict[Pair, list[Order]], gaps: dict[Pair, int]
) -> list[list[IntVar]]:
    """`gaps` has the pairs that keep apart on one axis, as two boxes too wide for one row do."""
    separations = list(_separations(engine, orders))
    boxes = _boxes(separations)
    limits = _limits(boxes, separations, gaps)
    cliques = [clique for clique in edge_cover(list(limits)) if len(clique) > 2]
    for clique in cliques:
        _post_packing(engine, {x: boxes[x] for x in clique}, limits)
    return [[engine.model.integers[x] for x in clique] for clique in cliques]


def _post_packing(engine: Engine, boxes: dict[int, int], limits: Limits) -> None:
    """Each box is as large as all of its pairs allow."""
    integers, packing = engine.model.integers, []
    for x, y in boxes.items():
        sides = zip(*[limits[x, other] for other in boxes if other != x], strict=True)
        width, height = (Constant(min(filter(None, side), default=1)) for side in sides)
        packing.append(((integers[x], width), (integers[y], height)))
    if fit_a_propagator(term for box in packing for span in box for term in span):
        engine.globals.scheduling.add_packing(packing)


def _separations(engine: Engine, orders: dict[Pair, list[Order]]) -> Iterator[tuple[Axis, Axis]]:
    meanings = {
        order.literal: (pair, order.gap)
        for pair, ways in orders.items()
        for order in ways
        if order.gap > 0 and pair[::-1] in orders
    }
    for clause in split_clauses(engine.model.clauses) if len(meanings) >= 4 else ():
        literals = set(clause) - {FALSE}
        if len(literals) == 4 and literals <= meanings.keys():
            ways = sorted(map(meanings.__getitem__, literals), key=lambda way: sorted(way[0]))
            (first, _), (second, _), (third, _), (fourth, _) = ways
            if (first, third) == (second[::-1], fourth[::-1]) and len({*first, *third}) == 4:
                yield dict(ways[:2]), dict(ways[2:])


def _boxes(separations: list[tuple[Axis, Axis]]) -> dict[int, int]:
    """The two integers of each box. They are the ones that no separation has one without."""
    partners: dict[int, set[int]] = {}
    for axes in separations:
        for axis, other_axis in (axes, axes[::-1]):
            others = {first for first, _ in other_axis}
            for first, _ in axis:
                partners[first] = partners.get(first, others) & others
    return {
        first: other
        for first, others in partners.items()
        for other in others
        if first < other and others == {other} and partners[other] == {first}
    }


def _limits(
    boxes: dict[int, int], separations: list[tuple[Axis, Axis]], gaps: dict[Pair, int]
) -> Limits:
    limits: Limits = {}
    for one, other in combinations(boxes, 2) if gaps else ():
        for pair in ((one, other), (other, one)):
            if pair in gaps:
                limits[pair] = gaps[pair], None
            elif (second := (boxes[pair[0]], boxes[pair[1]])) in gaps:
                limits[pair] = None, gaps[second]
    for across, along in separations:
        for pair, gap in across.items():
            if (second := (boxes.get(pair[0], -1), boxes.get(pair[1], -1))) in along:
                limits[pair] = gap, along[second]
    return limits
