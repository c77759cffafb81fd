"""Quotients by a variable. A comparison multiplies through; any other use rounds the quotient."""

from collections.abc import Callable
from fractions import Fraction
from math import fabs

from fzn2amo.flatzinc.constants import Rational
from fzn2amo.floats.integer_model import IntegerModel, assumed_bounds, bounds_of
from fzn2amo.floats.lookups import Lookup
from fzn2amo.floats.products import product
from fzn2amo.floats.scaling import MOST_BITS, USUAL_BITS, bits_of, coarser, scaled
from fzn2amo.floats.sums import DRIFT, Deferred, Sum, Term, combined, expanded

_DIVISOR_BITS = 40  # the more it has, the fewer are left for each digit of the quotient


class Quotient(Deferred):
    """The divisor is at least `least`, which is positive."""

    def __init__(self, model: IntegerModel, dividend: Sum, divisor: Sum, least: Rational) -> None:
        self._model = model
        self.dividend, self.divisor, self.least = dividend, divisor, least
        most = max(divisor.bounds[1], least)
        corners = [Fraction(a, b) for a in dividend.bounds for b in (least, most)]
        self.bounds = min(corners), max(corners)
        self.error = self._error(dividend, divisor)
        self.is_bounded = dividend.is_bounded and divisor.is_bounded

    def _error(self, dividend: Sum, divisor: Sum) -> float:
        above, below = (each.total_error for each in (dividend, divisor))
        return float((above + below * max(map(fabs, self.bounds))) / self.least)

    def _expand(self) -> Sum:
        model = self._model
        above = scaled(model, self.dividend)
        below = coarser(model, scaled(model, self.divisor), _DIVISOR_BITS)
        is_bounded = bounds_of(above.units) is not None
        dividend_bits = bits_of(above.units) if is_bounded else 32
        # Twice the divisor's bits tell any two quotients apart.
        shift = max(2 * bits_of(below.units), USUAL_BITS - dividend_bits + bits_of(below.units))
        factor = 1 << max(min(shift, MOST_BITS - dividend_bits), 0)
        step = above.step / Fraction(below.step) / factor
        error = self._error(above.value, below.value)
        top = above.units
        dividend = top * factor if isinstance(top, int) else model.total({top: factor}, 0)
        fewest = max(1, int((self.least - Fraction(below.value.error)) / below.step))
        lo, hi = assumed_bounds(dividend)
        bounds = (min(lo, 0) // fewest, max(hi, 0) // fewest) if is_bounded else None
        units = model.define("int_div", dividend, below.units, bounds=bounds)
        spare = MOST_BITS - bits_of(below.units)
        if not is_bounded or bits_of(below.units) <= MOST_BITS - USUAL_BITS + 4:
            return Sum.of(units, step).blurred(error + float(step))
        # A long divisor leaves few bits, so long division adds a second digit.
        most = 1 << bits_of(below.units)
        rest = model.define("int_mod", dividend, below.units, bounds=(-most * (lo < 0), most))
        shifted, base = model.total({rest: 1 << spare}, 0), 1 << spare
        digit = model.define("int_div", shifted, below.units, bounds=(-base * (lo < 0), base))
        return Sum({units: step, digit: step / base}).blurred(error + float(step / base))


def least_positive(total: Sum) -> Rational:
    """No positive value is less. For most sums that may be zero, it is their least weight."""
    lo = total.bounds[0]
    if lo > total.total_error:
        return lo
    total = expanded(total, kept=Lookup)
    steps = [_least_rise(term, weight) for term, weight in total.weights.items()]
    is_rising = -lo <= total.total_error
    least = (
        min(steps, default=1) if is_rising else 0 if total.deferred else Fraction(1, total.scale)
    )
    return max(least, Fraction(0 if total.is_exact and not total.deferred else total.total_error))


def _least_rise(term: Term, weight: Rational) -> Rational:
    if not isinstance(term, Lookup):
        return max(weight, -weight)
    values = sorted(set(term.values), reverse=weight < 0)
    return weight * Fraction(values[min(1, len(values) - 1)] - values[0]) or max(weight, -weight)


def without_divisor(model: IntegerModel, total: Sum) -> tuple[Sum, Callable[[float], float]] | None:
    """If its quotients share a divisor: a sum of the same sign, and what its tolerance means."""
    quotients = [term for term in total.deferred if isinstance(term, Quotient)]
    if not quotients or any(each.divisor is not quotients[0].divisor for each in quotients):
        return None
    weights = dict(total.weights)
    parts = [(weights.pop(each), each.dividend) for each in quotients]
    rest = Sum(weights, total.constant, total.error, total.is_exact)
    cleared = combined([*parts, (1, product(model, rest, quotients[0].divisor))])
    if not total.is_exact:
        cleared = cleared.blurred(DRIFT * sum(fabs(w) * part.size for w, part in parts))
    return cleared, lambda tolerance: float(tolerance / quotients[0].least)
