"""The integer variables and constraints that take the place of the floats."""

from collections.abc import Iterable
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.limits import MAX_INTEGER
from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.flatzinc.sources import MADE_UP
from fzn2amo.intset import IntSet

Integer = int | Variable
Bounds = tuple[int, int] | None  # None if an operand is a `var int` without a domain


class IntegerModel:
    """Variables keep their indices, so a fixed integer fills the place of each float."""

    def __init__(self, flat: FlatModel) -> None:
        zero = IntSet.span(0, 0)
        self.variables = [
            Variable(x.index, x.name, "int", zero, x.line) if x.kind == "float" else x
            for x in flat.variables
        ]
        self.constraints: list[Constraint] = []
        self.origin = Constraint("", (), 0)  # what is added takes its line and its annotations
        self._first_new = len(flat.variables)
        # The variables that are entries of constant arrays, and those that are products.
        self.tables: dict[Variable, tuple[Integer, list[int]]] = {}
        self.factors: dict[Variable, tuple[Variable, Variable]] = {}
        self._quotients: dict[tuple[Variable, int], Variable] = {}

    def new_variable(self, bounds: Bounds) -> Variable:
        check_size(bounds or ())
        index, domain = len(self.variables), bounds and IntSet.span(*bounds)
        _, _, line, _, annotations = self.origin
        self.variables.append(
            Variable(index, f"{MADE_UP}_SCALED_{index}_", "int", domain, line, annotations)
        )
        return self.variables[-1]

    def new_bool(self) -> Variable:
        variable = self.new_variable(None)
        variable.kind = "bool"
        return variable

    def post(self, name: str, *arguments: Any, defines: Variable | None = None) -> None:
        self.constraints.append(
            self.origin._replace(name=name, arguments=arguments, defines=defines)
        )

    def define(self, name: str, *operands: Any, bounds: Bounds) -> Variable:
        """The result of a builtin that has its result last."""
        result = self.new_variable(bounds)
        self.post(name, *operands, result, defines=result)
        return result

    def total(self, weights: dict[Variable, int], constant: int) -> Integer:
        check_size([*weights.values(), constant])
        if not weights:
            return constant
        if constant == 0 and list(weights.values()) == [1]:
            return next(iter(weights))
        result = self.new_variable(bounds_of_sum(weights, constant))
        self.post(
            "int_lin_eq", [*weights.values(), -1], [*weights, result], -constant, defines=result
        )
        return result

    def product(self, left: Variable, right: Variable) -> Variable:
        first, second = bounds_of(left), bounds_of(right)
        corners = first and second and [a * b for a in first for b in second]
        bounds = (min(corners), max(corners)) if corners else None
        if bounds and left is right:
            bounds = max(bounds[0], 0), bounds[1]
        result = self.define("int_times", left, right, bounds=bounds)
        self.factors[result] = left, right
        return result

    def quotient(self, dividend: Variable, divisor: int) -> Variable:
        """Rounded toward zero. The divisor is positive."""
        if divisor == 1:
            return dividend
        if (dividend, divisor) not in self._quotients:
            ends = bounds_of(dividend)
            bounds = ends and (ends[0] // divisor, -(-ends[1] // divisor))
            result = self.define("int_div", dividend, divisor, bounds=bounds)
            self._quotients[dividend, divisor] = result
        return self._quotients[dividend, divisor]

    def entry(self, index: Integer, entries: list[int]) -> Variable:
        bounds = min(entries, default=0), max(entries, default=0)
        result = self.define("array_int_element", index, entries, bounds=bounds)
        self.tables[result] = index, entries
        return result

    def absolute(self, operand: Integer) -> Variable:
        bounds = bounds_of(operand)
        return self.define("int_abs", operand, bounds=bounds and (0, max(map(abs, bounds))))

    def confine(self, operand: Integer, allowed: IntSet) -> None:
        bounds = bounds_of(operand)
        if bounds and allowed.covers(*bounds):
            return
        if isinstance(operand, Variable) and operand.domain and operand.index >= self._first_new:
            operand.domain &= allowed
        else:
            self.post("set_in", operand, allowed)


def bounds_of(operand: Integer) -> Bounds:
    if isinstance(operand, int):
        return operand, operand
    return None if operand.domain is None else (operand.domain.lo, operand.domain.hi)


def assumed_bounds(operand: Integer) -> tuple[int, int]:
    """For the reckoning of sizes and errors, an integer without bounds has 32 bits."""
    return bounds_of(operand) or (-(2**31), 2**31)


def bounds_of_sum(weights: dict[Variable, int], constant: int) -> Bounds:
    lo = hi = constant
    for variable, weight in weights.items():
        if (bounds := bounds_of(variable)) is None:
            return None
        lo += weight * bounds[weight < 0]
        hi += weight * bounds[weight > 0]
    return lo, hi


def hull(intervals: Iterable[Bounds]) -> Bounds:
    ends: list[int] = []
    for interval in intervals:
        if interval is None:
            return None
        ends += interval
    return min(ends, default=0), max(ends, default=0)


def check_size(numbers: Iterable[int]) -> None:
    if max(map(abs, numbers), default=0) > MAX_INTEGER:
        raise InputError(
            "scaled to whole numbers, these floats pass the limit of a signed 64-bit integer; "
            "give the variables narrower domains"
        )
