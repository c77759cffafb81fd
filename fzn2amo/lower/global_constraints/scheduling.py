"""Cumulative, disjunctive and diffn, which stay whole in the core model."""

from fzn2amo.lower.global_constraints.common import post_at_least
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model
from fzn2amo.model.globals import Box, Cumulative, Diffn, Disjunctive, Task


@constraint("fzn_cumulative")
def cumulative(
    model: Model, starts: list[Int], durations: list[Int], usages: list[Int], capacity: Int
) -> None:
    if not starts:
        return
    for amount in (*durations, *usages, capacity):
        post_at_least(model, amount, 0)
    tasks = [
        task
        for task in map(Task, starts, durations, usages)
        if task.duration.hi > 0 and task.usage.hi > 0
    ]
    if sum(task.usage.hi for task in tasks) > max(capacity.lo, 0):
        model.add_global(Cumulative(tasks, capacity))


@constraint("fzn_disjunctive")
def disjunctive(
    model: Model, starts: list[Int], durations: list[Int], strict: bool = False
) -> None:
    for duration in durations:
        post_at_least(model, duration, 0)
    if len(starts) > 1:
        model.add_global(Disjunctive(starts, durations, strict))


@constraint("fzn_disjunctive_strict")
def disjunctive_strict(model: Model, starts: list[Int], durations: list[Int]) -> None:
    disjunctive(model, starts, durations, strict=True)


@constraint("fzn_diffn")
def diffn(
    model: Model,
    xs: list[Int],
    ys: list[Int],
    widths: list[Int],
    heights: list[Int],
    strict: bool = True,
) -> None:
    across, along = zip(xs, widths, strict=True), zip(ys, heights, strict=True)
    boxes: list[Box] = list(zip(across, along, strict=True))
    if len(boxes) > 1:
        model.add_global(Diffn(boxes, strict))


@constraint("fzn_diffn_nonstrict")
def diffn_nonstrict(
    model: Model, xs: list[Int], ys: list[Int], widths: list[Int], heights: list[Int]
) -> None:
    diffn(model, xs, ys, widths, heights, strict=False)
