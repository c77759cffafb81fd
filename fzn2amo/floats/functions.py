"""The float builtins that are not linear. Each takes its operands, and gives its result."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import lcm

from fzn2amo.errors import InputError
from fzn2amo.floats.integer_model import Integer, IntegerModel, bounds_of, hull
from fzn2amo.floats.sums import Scaled, Sum

_LARGEST_EXPONENT = 63


def on_one_scale(model: IntegerModel, items: list[Scaled]) -> tuple[list[Integer], int]:
    scale = lcm(*{item.without_divisor().scale for item in items})
    return [
        item.units if item.scale == scale else Sum(model, [(1, item)]).value(scale).units
        for item in items
    ], scale


def _absolute(model: IntegerModel, operand: Scaled) -> Scaled:
    return operand._replace(units=model.absolute(operand.units))


def _times(model: IntegerModel, left: Scaled, right: Scaled) -> Scaled:
    divisor = right.divisor if left.divisor is None else left.divisor
    if left.divisor is not None:
        right.without_divisor()
    return Scaled(model.product(left.units, right.units), left.scale * right.scale, divisor)


def _power(model: IntegerModel, base: Scaled, exponent: Scaled) -> Scaled:
    times, scale, divisor = exponent
    if not isinstance(times, int) or scale != 1 or divisor or not 0 <= times <= _LARGEST_EXPONENT:
        raise InputError(
            f"a power of floats needs a fixed whole exponent from 0 to {_LARGEST_EXPONENT}; "
            "look other powers up in an array of constants"
        )
    result = base if times else Scaled(1)
    for _ in range(times - 1):
        result = _times(model, result, base)
    return result


def _divide(model: IntegerModel, dividend: Scaled, by: Scaled) -> Scaled:
    divisor = by.without_divisor().units
    model.post("int_ne", divisor, 0)
    if isinstance(divisor, int):
        return Sum(model, [(Fraction(by.scale, divisor or 1), dividend)]).value()
    units, scale, _ = Sum(model, [(by.scale, dividend.without_divisor())]).value()
    bounds = bounds_of(divisor)
    if bounds and bounds[0] >= 0:
        return Scaled(units, scale, divisor)
    size = model.absolute(divisor)
    sign = model.define("int_div", divisor, size, bounds=(-1, 1))
    return Scaled(model.product(sign, units), scale, size)


def _extremum(name: str, model: IntegerModel, items: list[Scaled]) -> Scaled:
    operands, scale = on_one_scale(model, items)
    result = model.new_variable(hull(map(bounds_of, operands)))
    model.post(name, result, operands, defines=result)
    return Scaled(result, scale)


def _element(model: IntegerModel, index: Scaled, items: list[Scaled]) -> Scaled:
    entries, scale = on_one_scale(model, items)
    is_fixed = all(isinstance(entry, int) for entry in entries)
    name = "array_int_element" if is_fixed else "array_var_int_element"
    bounds = hull(map(bounds_of, entries))
    return Scaled(model.define(name, index.units, entries, bounds=bounds), scale)


_minimum = partial(_extremum, "array_int_minimum")
_maximum = partial(_extremum, "array_int_maximum")

# The position of the result among the arguments, and the function of the others.
FUNCTIONS: dict[str, tuple[int, Callable[..., Scaled]]] = {
    "float_abs": (1, _absolute),
    "float_times": (2, _times),
    "float_pow": (2, _power),
    "float_div": (2, _divide),
    "float_min": (2, lambda model, *pair: _minimum(model, list(pair))),
    "float_max": (2, lambda model, *pair: _maximum(model, list(pair))),
    "array_float_minimum": (0, _minimum),
    "array_float_maximum": (0, _maximum),
    "array_float_element": (2, _element),
    "array_var_float_element": (2, _element),
}
