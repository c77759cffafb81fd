"""Reads a float constant as the exact number that its author meant. docs/floats.md has the rule.

MiniZinc computes with doubles and writes 16 digits, so 1/3 arrives as 0.3333333333333333, and
100.1 - 100 as 0.09999999999999432. Only models with floats import this module.
"""

import sys
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import isfinite, isinf

from fzn2amo.errors import InputError

_TYPED_DIGITS = 12
_ABSOLUTE_TOLERANCE = Fraction(1, 10**9)
_RELATIVE_TOLERANCE = Fraction(1, 10**13)
# Some fraction or decimal is near any number. It counts if it is this many times nearer than usual.
_FRACTION_ODDS = 10**6
_DECIMAL_ODDS = 10**4
_ROUNDED_DIGITS = 10
_ROUNDED_PLACES = 4
_BOUND_SLACK = Fraction(1, 10**8)


@lru_cache(maxsize=1 << 16)
def exact(number: float) -> Fraction:
    meant = _recognised(number)
    return _rounded(number) if meant is None else meant


def exact_range(first: float, last: float) -> list[Fraction | float]:
    """The ends of a domain. Only an infinite one stays a float."""
    if first == last:
        return [exact(first)] * 2
    return [_bound(first, -1), _bound(last, 1)]


def _bound(number: float, outward: int) -> Fraction | float:
    """MiniZinc derives bounds from constants that we round, and no value may fall outside."""
    if isinf(number) and number * outward > 0:
        return number
    value = exact(number)
    if value == Decimal(repr(number)) or _recognised(number) is not None:
        return value
    return value + outward * _BOUND_SLACK * max(Fraction(1), abs(value))


def _recognised(number: float) -> Fraction | None:
    if not isfinite(number):
        raise InputError(f"the float {number} is not a finite number")
    written = Decimal(repr(number))
    value = Fraction(written)
    # MiniZinc writes `x < 0` as `x <= -4.9e-324`, which must not become zero.
    is_beside_zero = abs(number) < sys.float_info.min
    if value.denominator == 1 or is_beside_zero or float(f"{number:.{_TYPED_DIGITS}g}") == number:
        return value
    tolerance = max(_ABSOLUTE_TOLERANCE, _RELATIVE_TOLERANCE * abs(value))
    fraction = value.limit_denominator(_FRACTION_ODDS)
    error = abs(fraction - value)
    if error <= tolerance and error * fraction.denominator**2 * _FRACTION_ODDS <= 1:
        return fraction
    for places in range(max(0, -written.adjusted() - 1), _TYPED_DIGITS - written.adjusted()):
        decimal = round(value, places)
        error = abs(decimal - value)
        if error <= tolerance and error * 10**places * _DECIMAL_ODDS <= 1:
            return decimal
    return None


def _rounded(number: float) -> Fraction:
    written = Decimal(repr(number))
    return round(Fraction(written), max(_ROUNDED_PLACES, _ROUNDED_DIGITS - 1 - written.adjusted()))
