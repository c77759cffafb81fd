"""Float builtins, on exact numbers: each value is an int or a Fraction.

Where constants were computed or a function is irrational, `holds_within` has the last word.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from operator import eq, le, lt, mul, ne
from typing import TYPE_CHECKING, Any

from fzn2amo.flatzinc.semantics import integers
from fzn2amo.flatzinc.semantics.registry import meaning

if TYPE_CHECKING:
    from fractions import Fraction

_BINARY = "var float, var float"
_TERNARY = "var float, var float, var float"
_LINEAR = "float[], var float[], float"

meaning("int2float", "var int, var float")(eq)
meaning("float_eq", _BINARY, reifiable=True)(eq)
meaning("float_ne", _BINARY, reifiable=True)(ne)
meaning("float_le", _BINARY, reifiable=True)(le)
meaning("float_lt", _BINARY, reifiable=True)(lt)

meaning("float_lin_eq", _LINEAR, reifiable=True, same_length=(0, 1))(integers.sum_equals)
meaning("float_lin_ne", _LINEAR, reifiable=True, same_length=(0, 1))(integers.sum_differs)
meaning("float_lin_le", _LINEAR, reifiable=True, same_length=(0, 1))(integers.sum_at_most)

meaning("float_abs", _BINARY)(integers.absolute)
meaning("float_plus", _TERNARY)(integers.plus)
meaning("float_times", _TERNARY)(integers.times)
meaning("float_min", _TERNARY)(integers.smaller)
meaning("float_max", _TERNARY)(integers.larger)
meaning("array_float_minimum", "var float, var float[]")(integers.minimum)
meaning("array_float_maximum", "var float, var float[]")(integers.maximum)
meaning("array_float_element", "var int, float[], var float")(integers.element)
meaning("array_var_float_element", "var int, var float[], var float")(integers.element)


@meaning("float_lin_lt", _LINEAR, reifiable=True, same_length=(0, 1))
def sum_below(weights: list[Fraction], terms: list[Fraction], limit: Fraction) -> bool:
    return bool(sum(map(mul, weights, terms)) < limit)


@meaning("float_div", _TERNARY)
def quotient(a: Fraction, b: Fraction, result: Fraction) -> bool:
    return b != 0 and a == b * result


@meaning("float_dom", "var float, float[]")
def within(value: Fraction, ends: list[Fraction]) -> bool:
    """`ends` holds the first and the last value of each range."""
    return any(first <= value <= last for first, last in zip(ends[::2], ends[1::2], strict=False))


def _in_doubles(function: Callable[..., float], *operands: Fraction) -> Fraction:
    from fractions import Fraction

    return Fraction(function(*operands))


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator == 1 and 0 <= exponent < 64:
        return base**exponent.numerator
    return _in_doubles(math.pow, base, exponent)


def _ratio(dividend: Fraction, divisor: Fraction) -> Fraction:
    from fractions import Fraction

    return Fraction(dividend, divisor)


def _entry(index: int, entries: list[Fraction]) -> Fraction:
    if not 1 <= index <= len(entries):
        raise ValueError("no such entry")
    return entries[index - 1]


IRRATIONAL: dict[str, Callable[[float], float]] = {"float_ln": math.log} | {
    f"float_{name}": getattr(math, name)
    for name in (
        *("sqrt", "exp", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan"),
        *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
    )
}

# The position of the result among the arguments, and the function of the others.
FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    "float_abs": (1, abs),
    "float_times": (2, mul),
    "float_div": (2, _ratio),
    "float_pow": (2, _power),
    "float_min": (2, min),
    "float_max": (2, max),
    "array_float_minimum": (0, min),
    "array_float_maximum": (0, max),
    "array_float_element": (2, _entry),
    "array_var_float_element": (2, _entry),
    **{name: (1, partial(_in_doubles, function)) for name, function in IRRATIONAL.items()},
}


def _gives(name: str, tolerance: float, *arguments: Any) -> bool:
    position = FUNCTIONS[name][0]
    operands = [*arguments[:position], *arguments[position + 1 :]]
    try:
        return bool(abs(value_of(name, operands) - arguments[position]) <= tolerance)
    except (ArithmeticError, ValueError):
        return False


def value_of(name: str, operands: list[Any]) -> Any:
    """The result of a function. Rounding may have put its operand just outside its domain."""
    function = FUNCTIONS[name][1]
    try:
        return function(*operands)
    except ValueError:
        edge = round(operands[0])
        if abs(operands[0] - edge) > 1e-9:
            raise
        return function(edge, *operands[1:])


meaning("float_pow", _TERNARY)(partial(_gives, "float_pow", 0))
for _name in IRRATIONAL:
    meaning(_name, _BINARY)(partial(_gives, _name, 0))


def holds_within(tolerance: float, name: str, arguments: list[Any]) -> bool:
    """Whether the constraint holds if numbers that differ by at most the tolerance are equal."""
    if name in FUNCTIONS:
        return _gives(name, tolerance, *arguments)
    if name == "float_dom":
        return any(abs(arguments[0] - end) <= tolerance for end in arguments[1])
    stem = name.removesuffix("_reif").removesuffix("_imp")
    *operands, control = arguments if stem != name else (*arguments, True)
    left = sum(map(mul, *operands[:2])) if "_lin_" in stem else sum(operands[:-1])
    is_true_of_a_tie = not stem.endswith(("_ne", "_lt"))
    return bool(abs(left - operands[-1]) <= tolerance and control == is_true_of_a_tie)
