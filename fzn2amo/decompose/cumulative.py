"""Cumulative: at no time do the running tasks use more than the capacity.

The time decomposition has one sum for each time at which a task may start. Its terms are literals
such as `[mode = m] and [start <= t] and [start > t - duration(m)]`, which all resources share and
among which detection finds the groups of modes and precedences. Where the horizon is too long for
that, the task decomposition has one sum for the start of each task.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.common import precedes
from fzn2amo.lower.operands import is_small
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, Sum, Total, affine, shared_base
from fzn2amo.model.globals import Task
from fzn2amo.model.linear import difference, is_le, post_le

# A variable that decides a task's duration and usage counts as its mode up to this many values.
_MAX_MODES = 10
# The time decomposition may always have this many terms, and this many for each pair of tasks.
_FREE_TERMS = 50_000
_TERMS_PER_PAIR = 100
# A usage with many values needs an integer for each term, which costs like this many literals.
_INTEGER_TERM_COST = 10


class Mode(NamedTuple):
    """One way to run a task. At most one mode of a task is chosen."""

    chosen: int
    duration: Int
    usage: Int


def decompose_cumulative(model: Model, tasks: list[Task], capacity: Int) -> None:
    times = start_times(model, tasks)
    if times is None:
        _decompose_by_task(model, tasks, capacity)
    else:
        decompose_by_time(model, tasks, capacity, times)


def start_times(model: Model, tasks: list[Task]) -> list[int] | None:
    """The times at which the load can rise, or None if a sum for each would be too much."""
    budget = max(_FREE_TERMS, _TERMS_PER_PAIR * len(tasks) ** 2)
    if not is_small(model, sum(task.start.size for task in tasks), budget):
        return None
    times = sorted(set().union(*(task.start.values() for task in tasks)))
    terms = sum(
        len(_window(times, start, duration))
        * (_INTEGER_TERM_COST if usage.size > _MAX_MODES else 1)
        for start, duration, usage in tasks
    )
    return times if terms <= budget else None


def decompose_by_time(model: Model, tasks: list[Task], capacity: Int, times: list[int]) -> None:
    times = _contested(times, tasks, capacity)
    loads = [Sum(((-1, capacity),)) for _ in times]
    all_of = model.all_of
    for task in tasks:
        window = _window(times, task.start, task.duration)
        started = [task.start.at_most(times[index]) for index in window]
        for chosen, duration, usage in _modes(model, task):
            ended_by = _end(model, task.start, duration).at_most
            weight = usage.hi if usage.lo == usage.hi else None
            for index, begun in zip(_window(times, task.start, duration), started, strict=False):
                ended = ended_by(times[index])
                if ended == begun:
                    continue
                running = all_of((chosen, begun, -ended))
                if weight is None:
                    _add_usage(model, loads[index], running, usage)
                else:
                    loads[index].add_literal(weight, running)
    for load in loads:
        post_le(model, load)


def _decompose_by_task(model: Model, tasks: list[Task], capacity: Int) -> None:
    for moment in dict.fromkeys(task.start for task in tasks):
        load = Sum(((-1, capacity),))
        for start, duration, usage in tasks:
            begun = is_le(model, difference(start, moment))
            if begun != FALSE:
                running = model.all_of((begun, -precedes(model, start, duration, moment)))
                for chosen, amount in _cases(usage, _MAX_MODES):
                    _add_usage(model, load, model.all_of((chosen, running)), amount)
        post_le(model, load)


def _window(times: list[int], start: Int, duration: Int) -> range:
    """The indices of the times at which a task may be running."""
    return range(bisect_left(times, start.lo), bisect_right(times, start.hi + duration.hi - 1))


def _contested(times: list[int], tasks: list[Task], capacity: Int) -> list[int]:
    """The times at which the tasks could use more than the capacity."""
    changes = [0] * (len(times) + 1)
    for start, duration, usage in tasks:
        window = _window(times, start, duration)
        changes[window.start] += usage.hi
        changes[window.stop] -= usage.hi
    peaks = accumulate(changes)
    return [time for time, peak in zip(times, peaks, strict=False) if peak > capacity.lo]


def _modes(model: Model, task: Task) -> list[Mode]:
    """The ways to run a task that use the resource."""
    _, duration, usage = task
    base = shared_base((duration, usage))
    if base is not None and base.size <= _MAX_MODES:
        modes = [
            Mode(base.equals(value), Constant(duration.at(value)), Constant(usage.at(value)))
            for value in base.values()
        ]
    else:
        modes = [
            Mode(model.all_of((lasts, uses)), length, amount)
            for lasts, length in _cases(duration, 2)
            for uses, amount in _cases(usage, 2)
            if lasts != -uses
        ]
    return [mode for mode in modes if mode.duration.hi > 0 and mode.usage.hi > 0]


def _cases(amount: Int, limit: int) -> Iterable[tuple[int, Int]]:
    """The literal and the constant of each value, or past `limit` values the amount as it is."""
    if amount.size > limit:
        return [(TRUE, amount)]
    return [(amount.equals(value), Constant(value)) for value in amount.values()]


def _end(model: Model, start: Int, duration: Int) -> Int:
    if duration.lo == duration.hi:
        return affine(start, 1, duration.lo)
    if start.lo == start.hi:
        return affine(duration, 1, start.lo)
    end: Int = model.shared.setdefault(
        ("end", start, duration), Total(model, Sum(((1, start), (1, duration))))
    )
    return end


def _add_usage(model: Model, load: Sum, running: int, usage: Int) -> None:
    if usage.lo == usage.hi:
        load.add_literal(usage.lo, running)
    elif running == TRUE:
        usage.add_to(load, 1)
    elif running != FALSE:
        used = model.new_int(IntSet(((0, 0), (max(usage.lo, 0), usage.hi))))
        post_le(model, difference(usage, used), running)
        model.add_clause((running, used.at_most(0)))
        used.add_to(load, 1)
