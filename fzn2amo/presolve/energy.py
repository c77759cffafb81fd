"""The work that a resource must do in a window of time, as a sum over the modes of its tasks.

A propagator sees a task's least duration and least usage, which may belong to different modes. The
modes are a group, so the sum can charge each its own product.
"""

from contextlib import suppress
from itertools import product
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import TooWideError, rising_variable
from fzn2amo.model import IntVar, Sum, shared_base
from fzn2amo.model.globals import Cumulative, Task
from fzn2amo.native._core import bounds_under, integer_variable


class _Mode(NamedTuple):
    earliest: int
    latest: int  # start
    duration: int
    usage: int

    def energy(self, begin: int, end: int) -> int:
        """The least that lies within the window."""
        overlap = min(end - self.latest, self.earliest + self.duration - begin)
        return self.usage * max(min(overlap, self.duration, end - begin), 0)


def post_energy_sums(engine: Engine) -> int:
    """For the tightest window of each resource whose tasks have modes. Gives how many."""
    count = 0
    for constraint, _ in engine.model.globals:
        if isinstance(constraint, Cumulative) and engine.native.settle():
            with suppress(TooWideError):
                count += _post_resource(engine, constraint)
    return count


def _post_resource(engine: Engine, resource: Cumulative) -> bool:
    choices = [shared_base((task.duration, task.usage)) for task in resource.tasks]
    if not any(choices) or len(choices) > parameters.presolve.most_energy_tasks:
        return False
    tasks = [_modes(engine, *pair) for pair in zip(resource.tasks, choices, strict=True)]
    if not all(tasks):
        return False
    capacity = engine.variables.bounds(engine.variables.operand(resource.capacity))[1]
    begins = sorted({min(mode.earliest for mode in modes.values()) for modes in tasks})
    ends = sorted({max(x.latest + x.duration for x in modes.values()) for modes in tasks})

    def tightness(window: tuple[int, int]) -> float:
        least = sum([min([mode.energy(*window) for mode in modes.values()]) for modes in tasks])
        return least / max(capacity * (window[1] - window[0]), 1)

    most = parameters.presolve.most_window_ends
    windows = [(begin, end) for begin, end in product(begins[:most], ends[-most:]) if begin < end]
    engine.native.work += 3 * parameters.presolve.work_per_visit * len(windows) * len(tasks)
    window = max(windows, key=tightness, default=None)
    if window is None or tightness(window) < parameters.presolve.energy_tightness:
        return False
    total = Sum(constant=-capacity * (window[1] - window[0]))
    for choice, modes in zip(choices, tasks, strict=True):
        energies = {value: mode.energy(*window) for value, mode in modes.items()}
        least = min(energies.values())
        if choice is None or len(set(energies.values())) == 1:
            total.constant += least
        else:
            total.add_table(1, choice, {x: energies.get(x, least) for x in choice.domain})
    engine.variables.post(engine.variables.terms(total))
    return True


def _modes(engine: Engine, task: Task, choice: IntVar | None) -> dict[int, _Mode]:
    """By the value of the choice. A task without one has a single mode, its least."""
    variables = engine.variables
    start = variables.operand(task.start)
    if choice is None or choice.size > parameters.presolve.most_spelt_values:
        sizes = (variables.bounds(variables.operand(x))[0] for x in (task.duration, task.usage))
        return {0: _Mode(*variables.bounds(start), *sizes)}
    variable, scale, shift = start
    sides = [rising_variable((variable, sign * scale, 0)) for sign in (1, -1)]
    modes = {}
    for value in choice.domain:
        if bounds := bounds_under(engine.native, integer_variable(choice.index), value, sides):
            times = shift + abs(scale) * bounds[0], shift - abs(scale) * bounds[1]
            modes[value] = _Mode(*times, task.duration.at(value), task.usage.at(value))
    return modes
