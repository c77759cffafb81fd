"""Reads a float constant as the number that its author meant. docs/floats.md has the rule.

MiniZinc computes with doubles and writes 16 digits, so 1/3 arrives as 0.3333333333333333, and
100.1 - 100 as 0.09999999999999432. Only models with floats import this module.
"""

import sys
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import frexp, isfinite, isinf, ldexp
from typing import Any

from fzn2amo.errors import InputError

Rational = int | Fraction

COMPUTED_ERROR = 2.0**-49  # relative: a few operations on doubles, and the writing of 16 digits

_TYPED_DIGITS = 12
_LARGEST_WHOLE = 2**53
_RELATIVE_TOLERANCE = 1e-13
_ABSOLUTE_TOLERANCE = 1e-9
_GRAINS = 256  # the error of a long sum, in units of its last bit
_FEWEST_BITS = 8  # a number with fewer is more likely a power of two than what a subtraction left
_LARGEST_RESIDUE = 1e-13  # of a subtraction that should have left zero
# Some fraction or decimal is near any number. It counts if it is this many times nearer than usual.
_FRACTION_ODDS = 10**6
_DECIMAL_ODDS = 10**4


class Inexact(Fraction):
    """A computed constant. What was meant, and what was written, both lie within `error` of it."""

    __slots__ = ("error",)
    error: float

    def __reduce__(self) -> Any:
        return inexact, (Fraction(self), self.error)


def inexact(value: Rational, error: float) -> Rational:
    if not error:
        return value
    number = Inexact(value)
    number.error = error
    return number


def error_of(number: Rational | float) -> float:
    return number.error if type(number) is Inexact else 0.0


@lru_cache(maxsize=1 << 16)
def constant(number: float) -> Rational:
    if not isfinite(number):
        raise InputError(f"the float {number} is not a finite number")
    written = Fraction(Decimal(repr(number)))
    is_whole = written.denominator == 1 and abs(number) <= _LARGEST_WHOLE
    # MiniZinc writes `x < 0` as `x <= -4.9e-324`, which must not become zero.
    is_beside_zero = abs(number) < sys.float_info.min
    if is_whole or is_beside_zero or float(f"{number:.{_TYPED_DIGITS}g}") == number:
        return written
    meant = _recognised(number, written)
    return inexact(meant, float(abs(meant - written)) + COMPUTED_ERROR * abs(number))


def constant_range(first: float, last: float) -> list[Rational | float]:
    """The ends of a domain. Only an infinite one stays a float."""
    ends = (first, -1), (last, 1)
    return [end if isinf(end) and end * outward > 0 else constant(end) for end, outward in ends]


def _recognised(number: float, written: Fraction) -> Fraction:
    """A short fraction or decimal that rounding may have turned into the number, or else itself."""
    grain = _grain(number)
    if abs(number) < min(_LARGEST_RESIDUE, grain * 2**_FEWEST_BITS):
        return Fraction(0)
    tolerance = _RELATIVE_TOLERANCE * abs(number)
    if abs(number) >= grain * 2**_FEWEST_BITS:
        tolerance = max(tolerance, _GRAINS * grain)

    def is_meant(candidate: Fraction, odds: int) -> bool:
        error = abs(candidate - written)
        if error > _ABSOLUTE_TOLERANCE and candidate.denominator.bit_count() == 1:
            return error <= _RELATIVE_TOLERANCE * abs(number) and error * odds <= 1
        return candidate != 0 and error <= tolerance and error * odds <= 1

    fraction = written.limit_denominator(_FRACTION_ODDS)
    if is_meant(fraction, fraction.denominator**2 * _FRACTION_ODDS):
        return fraction
    leading = Decimal(repr(number)).adjusted()
    for places in range(max(0, -leading - 1), _TYPED_DIGITS - leading):
        if is_meant(decimal := round(written, places), 10**places * _DECIMAL_ODDS):
            return decimal
    return written


def _grain(number: float) -> float:
    """The last bit of the shortest double that is written so.

    A difference of large numbers keeps their last bit, so this tells how much cancellation lost.
    """
    mantissa, exponent = frexp(number)
    bits = 53
    while bits > 1:
        shorter = ldexp(round(ldexp(mantissa, bits - 1)), 1 - bits)
        if abs(shorter - mantissa) > 5e-16 * abs(mantissa):
            break
        bits -= 1
    return ldexp(1, exponent - bits)
