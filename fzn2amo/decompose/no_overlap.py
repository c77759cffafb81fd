"""Disjunctive and diffn: of every two tasks or boxes, one lies before the other on some axis."""

from collections.abc import Sequence
from itertools import combinations

from fzn2amo.decompose.cumulative import decompose_by_time, start_times
from fzn2amo.lower.global_constraints.common import overrun, precedes
from fzn2amo.model import FALSE, Constant, Int, Model
from fzn2amo.model.globals import Box, Task
from fzn2amo.model.linear import post_le

# From this many tasks on, an at-most-one for each time is smaller than an order for each pair.
_MANY_TASKS = 30
# Boxes that cover less of their region than this seldom fill a line across it.
_CROWDED = 0.3


def decompose_disjunctive(
    model: Model, starts: list[Int], durations: list[Int], strict: bool
) -> None:
    all_last = all(duration.lo > 0 for duration in durations)
    if len(starts) >= _MANY_TASKS and (all_last or not strict):
        one = Constant(1)
        tasks = [Task(s, d, one) for s, d in zip(starts, durations, strict=True) if d.hi > 0]
        if (times := start_times(model, tasks)) is not None:
            decompose_by_time(model, tasks, one, times)
            return
    boxes = [(task,) for task in zip(starts, durations, strict=True)]
    if all_last:
        for (first,), (second,) in combinations(boxes, 2):
            _order(model, first, second)
    else:
        _separate(model, boxes, strict)


def decompose_diffn(model: Model, boxes: list[Box], strict: bool) -> None:
    _separate(model, boxes, strict)
    _bound_cross_sections(model, boxes)


def _order(model: Model, first: tuple[Int, Int], second: tuple[Int, Int]) -> None:
    """One literal says which of two tasks with positive durations comes first."""
    forward, backward = overrun(*first, second[0]), overrun(*second, first[0])
    if min(forward.bounds()[1], backward.bounds()[1]) > 0:
        in_order = model.new_literal()
        post_le(model, forward, in_order)
        post_le(model, backward, -in_order)


def _bound_cross_sections(model: Model, boxes: Sequence[Box]) -> None:
    """The boxes that a line crosses must fit along it, which pairs alone never notice."""
    solid = [box for box in boxes if all(length.lo > 0 for _, length in box)]
    if len(solid) < 3:
        return
    extents = [
        max(start.hi + length.hi for start, length in axis) - min(start.lo for start, _ in axis)
        for axis in zip(*solid, strict=True)
    ]
    area = sum(width.lo * height.lo for (_, width), (_, height) in solid)
    if area < _CROWDED * extents[0] * extents[1]:
        return
    for axis, across in ((0, 1), (1, 0)):
        tasks = [Task(*box[axis], box[across][1]) for box in solid]
        if (times := start_times(model, tasks)) is not None:
            decompose_by_time(model, tasks, Constant(extents[across]), times)


def _separate(model: Model, boxes: Sequence[Box], strict: bool) -> None:
    exempt = [
        FALSE if strict else model.any_of([length.equals(0) for _, length in box]) for box in boxes
    ]
    for (first, first_exempt), (second, second_exempt) in combinations(
        zip(boxes, exempt, strict=True), 2
    ):
        ways = [first_exempt, second_exempt]
        for (start, length), (other_start, other_length) in zip(first, second, strict=True):
            ways.append(precedes(model, start, length, other_start))
            ways.append(precedes(model, other_start, other_length, start))
        model.add_clause(ways)
