"""Irrational functions of one float: by a table, by their inverse, or by polynomial pieces."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.constants import Rational
from fzn2amo.floats.integer_model import IntegerModel
from fzn2amo.floats.lookups import Lookup
from fzn2amo.floats.sums import DRIFT, Deferred, Sum
from fzn2amo.intset import IntSet

_HUGE = 1e150  # stands for any larger value, so that products of two stay finite


class Curve(NamedTuple):
    """A function that is defined from `first` to `last`. It has an inverse if it is monotone."""

    name: str
    function: Callable[[float], float]
    inverse: Callable[[float], float] | None = None
    first: float = -math.inf
    last: float = math.inf
    is_open: bool = False  # whether it is undefined at those ends

    def at(self, x: Rational | float) -> float:
        """At the nearest point where it is defined."""
        first, last = self.first, self.last
        if self.is_open:
            first, last = math.nextafter(first, last), math.nextafter(last, first)
        point = min(max(float(x), first), last)
        try:
            return min(max(self.function(point), -_HUGE), _HUGE)
        except OverflowError:
            return math.copysign(_HUGE, point) if self.name == "sinh" else _HUGE

    def error_at(self, x: Rational | float, error: float) -> float:
        value, reach = self.at(x), error + DRIFT / 32 * math.fabs(x)
        return max(abs(self.at(x + side) - value) for side in (-reach, reach)) + DRIFT / 8 * abs(
            value
        )


CURVES = {
    f"float_{curve.name}": curve
    for curve in (
        Curve("sqrt", math.sqrt, lambda y: y * y, 0),
        Curve("exp", math.exp, math.log),
        Curve("ln", math.log, math.exp, 0, is_open=True),
        Curve("log2", math.log2, math.exp2, 0, is_open=True),
        Curve("log10", math.log10, partial(math.pow, 10), 0, is_open=True),
        Curve("sin", math.sin),
        Curve("cos", math.cos),
        Curve("tan", math.tan),
        Curve("asin", math.asin, math.sin, -1, 1),
        Curve("acos", math.acos, math.cos, -1, 1),
        Curve("atan", math.atan, math.tan),
        Curve("sinh", math.sinh, math.asinh),
        Curve("cosh", math.cosh),
        Curve("tanh", math.tanh, math.atanh),
        Curve("asinh", math.asinh, math.sinh),
        Curve("acosh", math.acosh, math.cosh, 1),
        Curve("atanh", math.atanh, math.tanh, -1, 1, is_open=True),
    )
}


def power_curve(exponent: float) -> Curve:
    def inverse(y: float) -> float:
        return math.pow(y, 1 / exponent)

    return Curve("pow", lambda x: math.pow(x, exponent), inverse, 0, is_open=exponent < 0)


def mapped(model: IntegerModel, curve: Curve, operand: Lookup) -> Lookup:
    """The index loses the values at which the curve is undefined."""
    defined = {}
    for place, (x, error) in enumerate(zip(operand.values, operand.errors, strict=True)):
        room = min(x - curve.first, curve.last - x)
        if room > error or (room >= -error and not curve.is_open):
            defined[place] = curve.at(x), curve.error_at(x, error)
    if len(defined) < len(operand.values):
        model.post("set_in", operand.index, IntSet.of(place + 1 for place in defined))
    filler = next(iter(defined.values()), (0.0, 0.0))
    entries = [defined.get(place, filler) for place in range(len(operand.values))]
    return Lookup(operand.index, [value for value, _ in entries], [error for _, error in entries])


class Image(Deferred):
    """A monotone curve at an operand that lies in `span`. `expand` takes the span that is left."""

    def __init__(
        self,
        curve: Curve,
        operand: Sum,
        span: tuple[float, float],
        expand: Callable[[tuple[float, float]], Sum],
    ) -> None:
        self.curve, self.operand, self._expand_within = curve, operand, expand
        self.is_bounded = operand.is_bounded
        self._set_span(span)

    def _set_span(self, span: tuple[float, float]) -> None:
        self.span = span
        lo, hi = sorted(map(self.curve.at, span))
        self.bounds = Fraction(lo), Fraction(hi)
        self.error = max(self.curve.error_at(x, self.operand.total_error) for x in span)

    def _expand(self) -> Sum:
        if max(map(math.fabs, self.bounds)) >= _HUGE:
            raise InputError(f"{self.curve.name} grows too large; give its operand narrower bounds")
        return self._expand_within(self.span)

    def determinant(self) -> Sum:
        return self.operand

    def clip(self, lo: Rational, hi: Rational) -> None:
        first, last = sorted(self.preimage(float(end)) for end in (lo, hi))
        self._set_span((first, last))

    @property
    def is_rising(self) -> bool:
        return self.curve.at(self.span[0]) <= self.curve.at(self.span[1])

    def preimage(self, y: float) -> float:
        """The nearest end of the span, if the curve does not reach the value."""
        assert self.curve.inverse is not None
        if self.bounds[0] < y < self.bounds[1]:
            return self.curve.inverse(y)
        return self.span[(y >= self.bounds[1]) == self.is_rising]


def without_curve(total: Sum) -> tuple[Sum, Callable[[float], float]] | None:
    """If its one term is monotone: a sum of the same sign, and what its tolerance means."""
    if len(total.weights) != 1 or not isinstance(image := total.deferred[0], Image):
        return None
    weight = total.weights[image]
    limit = float(-total.constant / Fraction(weight))
    doubt = float(total.error / math.fabs(weight)) + DRIFT * math.fabs(limit)
    lo, hi = image.bounds
    for end, side in ((lo, 1), (hi, -1)):
        x = image.preimage(float(end))
        if side * (end - limit) > doubt + image.curve.error_at(x, image.operand.total_error):
            return Sum.of(side if weight > 0 else -side), lambda _: 0.0
    point, *ends = (image.preimage(limit + side) for side in (0, -doubt, doubt))
    error = max(abs(end - point) for end in ends) + DRIFT * abs(point)
    difference = (image.operand - Sum.of(Fraction(point))).blurred(error)

    def tolerance_of(tolerance: float) -> float:
        return math.fabs(weight) * (
            image.curve.error_at(point, tolerance) + abs(image.curve.at(point) - limit) + doubt
        )

    return difference if image.is_rising == (weight > 0) else -difference, tolerance_of
