"""Float builtins, on exact numbers: each value is an int or a Fraction."""

from __future__ import annotations

from operator import eq, le, lt, mul, ne
from typing import TYPE_CHECKING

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


@meaning("float_pow", _TERNARY)
def power(base: Fraction, exponent: Fraction, result: Fraction) -> bool:
    """Only whole exponents from 0 up are solved."""
    return exponent.denominator == 1 and exponent >= 0 and base**exponent.numerator == result


@meaning("float_dom", "var float, float[]")
def within(value: Fraction, ends: list[Fraction]) -> bool:
    """`ends` holds the first and the last value of each range."""
    return any(first <= value <= last for first, last in zip(ends[::2], ends[1::2], strict=False))
