"""What the API gives back."""

import marshal
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import prod
from typing import Any

from fzn2amo.events import Change, OutputValue, Scalar, Statistic
from fzn2amo.flatzinc.printer import format_solution
from fzn2amo.intset import IntSet


class Status(StrEnum):
    """The names are MiniZinc's. Each member equals its name as a string."""

    OPTIMAL_SOLUTION = "OPTIMAL_SOLUTION"
    ALL_SOLUTIONS = "ALL_SOLUTIONS"
    SATISFIED = "SATISFIED"
    UNSATISFIABLE = "UNSATISFIABLE"
    UNKNOWN = "UNKNOWN"


@dataclass(frozen=True)
class Result:
    """`solution` is the best or last one found, by output name; None if there was none."""

    status: Status
    objective: int | float | None
    solution: dict[str, Any] | None
    statistics: dict[str, Statistic]
    conflict: list[str] | None = None  # under `why`: constraints that cannot all hold
    conflict_is_minimal: bool = False
    core: list[str] | None = None  # assumptions that cannot all hold
    bound: int | float | None = None
    changes: list[Change] | None = None  # under `stay_near`
    distances: list[int] | None = None  # of a diverse solution, from those before it
    alternatives: "list[Result] | None" = None  # under `diverse` and `pareto`: every solution
    dropped: list[str] | None = None  # under `relax`: the constraints that the solution ignores
    dropped_is_fewest: bool = False


class ModelWarning(UserWarning):
    """What the command would print as a warning."""


def render(outputs: list[OutputValue], is_for_minizinc: bool) -> bytes:
    """What `Model.values` reads."""
    if is_for_minizinc:
        return format_solution(outputs).encode()
    # Version 2 shares no objects, so equal solutions are equal bytes.
    return marshal.dumps(python_values(outputs), 2)


def python_values(outputs: list[OutputValue]) -> dict[str, Any]:
    """Each output as a bool, an int, a float, a set, or lists of them nested by dimension."""
    values = {}
    for name, ranges, value in outputs:
        if isinstance(value, list):
            shape = [max(hi - lo + 1, 0) for lo, hi in ranges or ()]
            values[name] = _nest(list(map(_plain, value)), shape)
        else:
            values[name] = _plain(value)
    return values


def _plain(value: Scalar) -> Any:
    return set(value) if isinstance(value, IntSet) else value


def _nest(elements: list[Any], shape: Sequence[int]) -> Any:
    if len(shape) <= 1:
        return elements
    step = prod(shape[1:])
    return [_nest(elements[row * step : (row + 1) * step], shape[1:]) for row in range(shape[0])]
