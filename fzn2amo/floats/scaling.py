"""Sums in whole numbers: exactly where 64 bits allow, and else rounded, with the error added."""

from collections.abc import Sequence
from fractions import Fraction
from math import fabs, floor, gcd, lcm, log10
from typing import NamedTuple, cast

from fzn2amo.flatzinc.constants import Rational
from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.integer_model import Integer, IntegerModel, bounds_of
from fzn2amo.floats.lookups import Lookup
from fzn2amo.floats.sums import DRIFT, Sum, expanded, in_units, size_of

MOST_BITS = 58  # the engine's sums stay below 61 bits, and an equation has two sides
USUAL_BITS = 44  # this leaves the LP room for exact multipliers
# A rounded sum is this precise, relative to all of its terms and to the least of them.
_PRECISION, _PRECISION_OF_A_TERM = 2.0**-40, 2.0**-24
_DIGIT = 1 << 12  # a weight's fraction is applied to a wide variable in digits of this base


class Whole(NamedTuple):
    """`(weights . variables + constant) / scale`. The constant may be a fraction."""

    weights: dict[Variable, int]
    constant: Rational
    scale: Rational
    error: float
    is_exact: bool


class Scaled(NamedTuple):
    """`value` is `units * step`."""

    units: Integer
    step: Rational
    value: Sum


def whole(model: IntegerModel, total: Sum) -> Whole:
    """For a comparison, which needs no variable for the sum and no whole constant."""
    total = expanded(total, kept=Lookup)
    if not total.deferred:
        scale = _primitive_scale(total)
        terms = Sum(total.weights, 0, total.error, total.is_exact)
        if len(total.weights) <= 1 or _fits([terms], scale):
            weights = cast(
                dict[Variable, int], {x: int(w * scale) for x, w in total.weights.items()}
            )
            return Whole(weights, total.constant * scale, scale, total.error, total.is_exact)
    return _rounded(model, total, _decimal_scale([Sum(total.weights)]))


def on_one_scale(model: IntegerModel, totals: Sequence[Sum]) -> list[Scaled]:
    totals = [expanded(total, kept=Lookup) for total in totals]
    scale: Rational = lcm(*{total.scale for total in totals})
    if any(total.deferred for total in totals) or not _fits(totals, scale):
        scale = _decimal_scale(totals)
    step, results = 1 / Fraction(scale), []
    for total in totals:
        weights, constant, _, error, is_exact = _rounded(model, total, scale)
        units = model.total(weights, round(constant))
        value = in_units(units, step, Sum({}, 0, error, is_exact))
        results.append(
            Scaled(units, step, value.blurred(float(fabs(constant - round(constant)) * step)))
        )
    return results


def scaled(model: IntegerModel, total: Sum) -> Scaled:
    """The step is positive, and need not be one over a whole number."""
    total = expanded(total, kept=Lookup)
    if len(total.weights) == 1 and not total.constant and not total.deferred:
        ((variable, weight),) = cast(dict[Variable, Rational], total.weights).items()
        units, step = model.total({variable: 1 if weight > 0 else -1}, 0), max(weight, -weight)
        return Scaled(units, step, in_units(units, step, total))
    return on_one_scale(model, [total])[0]


def coarser(model: IntegerModel, number: Scaled, bits: int) -> Scaled:
    """With at most so many bits."""
    units, step, value = number
    if isinstance(units, int) or bits_of(units) <= bits:
        return number
    divisor = 1 << (bits_of(units) - bits)
    units, step = model.quotient(units, divisor), step * divisor
    return Scaled(units, step, in_units(units, step, value).blurred(float(step)))


def bits_of(units: Integer) -> int:
    """Zero for an integer without bounds, whose arithmetic stays exact."""
    return max(map(abs, bounds_of(units) or (0,))).bit_length()


def _primitive_scale(total: Sum) -> Fraction:
    """The least that makes the weights whole."""
    weights = total.weights.values()
    return Fraction(
        lcm(*{w.denominator for w in weights}), gcd(*{w.numerator for w in weights}) or 1
    )


def _fits(totals: Sequence[Sum], scale: Rational) -> bool:
    """An inexact sum gains nothing from the many digits of its exact scale."""
    bits = MOST_BITS if all(total.is_exact for total in totals) else USUAL_BITS + 4
    return all(Fraction(_known_magnitude(total)) * scale <= 1 << bits for total in totals)


def _known_magnitude(total: Sum) -> float:
    """An exact sum stays exact for an integer without bounds, whatever values that may take."""
    terms = cast(dict[Variable, Rational], total.weights).items()
    unbounded = 2.0**16 if total.is_exact else 2.0**31
    sizes = [fabs(w) * (unbounded if x.domain is None else max(size_of(x), 1)) for x, w in terms]
    return fabs(total.constant) + sum(sizes, 0.0)


def _decimal_scale(totals: Sequence[Sum]) -> Rational:
    """The least power of ten that is precise enough, or else the largest that fits."""
    magnitude = max(total.magnitude for total in totals) or 1.0
    sizes = [fabs(w) * size_of(x) for total in totals for x, w in total.weights.items()]
    allowed = min(
        _PRECISION * magnitude, _PRECISION_OF_A_TERM * min(filter(None, sizes), default=1)
    )
    first, last = (floor(bits * log10(2) - log10(magnitude)) for bits in (USUAL_BITS, MOST_BITS))
    for digits in range(first, last):
        scale = Fraction(10) ** digits
        if all(_lost_units(total, scale) <= allowed * scale for total in totals):
            return scale
    return Fraction(10) ** last


def _lost_units(total: Sum, scale: Fraction) -> float:
    """At most, if each weight is simply rounded."""
    return 0.5 * sum(
        size_of(term) if isinstance(term, Variable) else 1
        for term, weight in total.weights.items()
        if not isinstance(term, Variable)
        or scale.numerator * weight.numerator % (scale.denominator * weight.denominator)
    )


def _rounded(model: IntegerModel, total: Sum, scale: Rational) -> Whole:
    weights: dict[Variable, int] = {}
    lost = 0.0  # in units
    for term, weight in total.weights.items():
        if isinstance(term, Lookup):
            factor = float(weight * scale)
            weights[model.entry(term.index, [round(factor * x) for x in term.values])] = 1
            lost += 0.5 + fabs(factor) * (term.error + DRIFT * size_of(term))
        else:
            lost += _add_term(model, weights, cast(Variable, term), weight * scale)
    weights = {variable: weight for variable, weight in weights.items() if weight}
    error = total.error + float(Fraction(lost) / scale)
    return Whole(weights, total.constant * scale, scale, error, total.is_exact and not lost)


def _add_term(
    model: IntegerModel, weights: dict[Variable, int], variable: Variable, weight: Rational
) -> float:
    """Gives the units that are lost. A weight's later digits go to the variable's leading ones."""
    size, lost, divisor = size_of(variable), 0.0, 1
    while size:
        if digit := round(weight * divisor):
            part = model.quotient(variable, divisor)
            weights[part] = weights.get(part, 0) + digit
            weight -= Fraction(digit, divisor) if divisor > 1 else digit
            lost += abs(digit) * (divisor > 1)
        if not weight or fabs(weight) * size <= _DIGIT:
            return lost + fabs(weight) * size
        divisor *= _DIGIT
    return 0.0
