"""The integer objective of a float model."""

from fractions import Fraction
from functools import partial

from fzn2amo.flatzinc.constants import Rational
from fzn2amo.flatzinc.model import StandIn, Variable
from fzn2amo.floats.curves import Curve, Image
from fzn2amo.floats.integer_model import Integer, IntegerModel, bounds_of
from fzn2amo.floats.quotients import Quotient
from fzn2amo.floats.scaling import MOST_BITS, bits_of, scaled
from fzn2amo.floats.sums import Sum


def stand_in(model: IntegerModel, goal: Sum) -> tuple[Integer, StandIn] | None:
    """A linear objective for a goal that is a monotone curve, or a quotient of exact sums."""
    if len(goal.weights) != 1 or not goal.deferred or not goal.is_bounded:
        return None
    ((term, weight),) = goal.weights.items()
    if isinstance(term, Image):
        sign = 1 if term.is_rising == (weight > 0) else -1
        units, step, _ = scaled(model, term.operand if sign > 0 else -term.operand)
        return units, StandIn(partial(_on_curve, term.curve, sign * step, weight, goal.constant))
    if isinstance(term, Quotient) and term.dividend.is_exact and term.divisor.is_exact:
        above = scaled(model, term.dividend if weight > 0 else -term.dividend)
        below = scaled(model, term.divisor)
        is_exact = above.value.is_exact and below.value.is_exact
        fits = bits_of(above.units) + bits_of(below.units) < MOST_BITS
        if is_exact and fits and isinstance(below.units, Variable) and bounds_of(above.units):
            factor = max(weight, -weight) * Fraction(above.step, below.step)
            return above.units, StandIn(partial(_on_line, factor, goal.constant), below.units)
    return None


def _on_curve(
    curve: Curve, step: Rational, weight: Rational, shift: Rational, x: Rational
) -> Rational:
    return weight * Fraction(curve.at(step * x)) + shift


def _on_line(factor: Rational, shift: Rational, x: Rational) -> Rational:
    return factor * x + shift
