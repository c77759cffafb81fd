"""Comparisons of a sum with zero. A sum that lies within its error of zero counts as zero."""

from fractions import Fraction
from math import ceil, fabs, floor, inf
from typing import Any

from fzn2amo.flatzinc.constants import Rational, error_of
from fzn2amo.flatzinc.limits import MAX_INTEGER, MIN_INTEGER
from fzn2amo.floats.curves import without_curve
from fzn2amo.floats.integer_model import IntegerModel, bounds_of, bounds_of_sum, check_size
from fzn2amo.floats.lookups import Lookup, as_lookup
from fzn2amo.floats.quotients import without_divisor
from fzn2amo.floats.relations import BESIDE_ZERO
from fzn2amo.floats.scaling import scaled, whole
from fzn2amo.floats.sums import Sum
from fzn2amo.intset import IntSet

_DERIVED_ERROR = 1e-12  # relative, of the bounds of a deferred term
_HOLDS_OF_SIGNS = {"eq": (0,), "ne": (-1, 1), "le": (-1, 0), "lt": (-1,)}


def compare(
    model: IntegerModel, total: Sum, relation: str, suffix: str = "", *control: Any
) -> float:
    """Post that the sum is `eq`, `ne`, `le` or `lt` zero. `suffix` may be `_reif` or `_imp`.

    Gives the tolerance: how far from zero the sum may be, and still be taken for zero.
    """
    if total.deferred and (simpler := without_divisor(model, total) or without_curve(total)):
        same_sign, tolerance_of = simpler
        return tolerance_of(compare(model, same_sign, relation, suffix, *control))
    if total.deferred and (lookup := as_lookup(model, total, 0)):
        return _compare_entries(model, lookup, relation, suffix, *control)
    weights, constant, scale, error, is_exact = whole(model, total)
    margin = 0 if is_exact else Fraction(error) * scale
    first, last = ceil(-constant - margin), floor(-constant + margin)  # these count as zero
    if bounds := bounds_of_sum(weights, 0):  # 1e30 often stands for no limit
        first, last = (min(max(end, bounds[0] - 1), bounds[1] + 1) for end in (first, last))
    if relation in ("le", "lt"):
        relation, last = "le", last if relation == "le" else first - 1
    elif first > last:
        weights, last = {}, 1  # the two sides are never equal
    elif first < last:
        ties = IntSet.span(first, last)
        others = IntSet.span(*bounds or (MIN_INTEGER, MAX_INTEGER)) - ties
        units = model.total(weights, 0)
        model.post(f"set_in{suffix}", units, ties if relation == "eq" else others, *control)
        return 2 * error
    check_size([*weights.values(), last])
    model.post(f"int_lin_{relation}{suffix}", list(weights.values()), list(weights), last, *control)
    return 0.0 if is_exact else 2 * error


def confine(model: IntegerModel, value: Sum, ends: list[Any]) -> tuple[Sum, float]:
    """Post a domain, as the first and last value of each range. Gives the value and tolerance."""
    if len(ends) != 2:
        return _confine_to_ranges(model, value, ends)
    tolerance = 0.0
    for sign, end in zip((-1, 1), ends, strict=True):
        if fabs(end) != inf:
            tolerance = max(tolerance, _limit(model, value if sign > 0 else -value, end, sign))
    return _clipped(value, *ends), tolerance


def _limit(model: IntegerModel, value: Sum, end: Rational, sign: int) -> float:
    """Post `value <= sign * end`."""
    if -BESIDE_ZERO < sign * end < 0:
        return compare(model, value, "lt")
    excess = value - Sum.of(end, sign)
    # Most bounds are only what MiniZinc derived, in doubles, from those of the operands.
    doubt = excess.error + _DERIVED_ERROR * fabs(end) * bool(excess.deferred)
    if value.is_bounded and excess.bounds[1] <= doubt:
        return 2 * doubt + excess.total_error
    if len(excess.weights) != 1 or excess.deferred:
        return compare(model, excess, "le")
    # A narrower domain, unlike a constraint, also narrows all that is computed from the variable.
    weights, constant, scale, error, is_exact = whole(model, excess)
    ((variable, weight),) = weights.items()
    most = floor(-constant + (0 if is_exact else Fraction(error) * scale))
    lo, hi = bounds_of(variable) or (MIN_INTEGER, MAX_INTEGER)
    allowed = IntSet.span(lo, min(hi, most)) if weight > 0 else IntSet.span(max(lo, -most), hi)
    model.confine(variable, allowed)
    return 0.0 if is_exact else 2 * error


def _clipped(value: Sum, lo: Any, hi: Any) -> Sum:
    """Values that the domain rules out, as those of `exp` often are, should not set the scale."""
    if value.deferred and len(value.weights) == 1 and abs(lo) != inf != abs(hi):
        (weight,) = value.weights.values()
        ends = sorted([(end - value.constant) / Fraction(weight) for end in (lo, hi)])
        room = ends[1] - ends[0] + abs(ends[1]) / 1000
        value.deferred[0].clip(ends[0] - room, ends[1] + room)
    return Sum(value.weights, value.constant, value.error, value.is_exact)


def _confine_to_ranges(model: IntegerModel, value: Sum, ends: list[Any]) -> tuple[Sum, float]:
    units, step, value = scaled(model, value)
    doubt = max(map(error_of, ends), default=0.0)
    tolerance = value.error + doubt if doubt or not value.is_exact else 0.0
    margin = Fraction(tolerance)
    lo, hi = bounds_of(units) or (MIN_INTEGER, MAX_INTEGER)
    allowed = [
        (ceil(max((first - margin) / step, lo)), floor(min((last + margin) / step, hi)))
        for first, last in zip(ends[::2], ends[1::2], strict=False)
    ]
    model.confine(units, IntSet(allowed))
    return value, 2 * tolerance


def _compare_entries(
    model: IntegerModel, lookup: Lookup, relation: str, suffix: str, *control: Any
) -> float:
    passing, tolerance = [], 0.0
    for index, (value, error) in enumerate(zip(lookup.values, lookup.errors, strict=True), 1):
        sign = (value > error) - (value < -error)
        if sign in _HOLDS_OF_SIGNS[relation]:
            passing.append(index)
        tolerance = tolerance if sign else max(tolerance, 2 * error)
    model.post(f"set_in{suffix}", lookup.index, IntSet.of(passing), *control)
    return tolerance
