"""The float builtins that are not linear. Each takes its operands, and gives its result."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from math import fabs, inf, log

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.constants import COMPUTED_ERROR
from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.comparing import compare
from fzn2amo.floats.curves import CURVES, Curve, Image, mapped, power_curve
from fzn2amo.floats.integer_model import Integer, IntegerModel, bounds_of, hull
from fzn2amo.floats.lookups import Lookup, as_lookup
from fzn2amo.floats.pieces import piecewise, square_root
from fzn2amo.floats.products import product
from fzn2amo.floats.quotients import Quotient, least_positive
from fzn2amo.floats.scaling import MOST_BITS, USUAL_BITS, Scaled, on_one_scale, scaled
from fzn2amo.floats.sums import ROUNDING, Sum, combined, in_units, reciprocal
from fzn2amo.intset import IntSet

_LARGEST_EXPONENT = 63
_MOST_ENTRIES = 2_000  # of a table that stands for a curve


class _LongProduct(Image):
    """Positive factors of few values each, as `exp` of the sum of their logarithms."""

    def __init__(self, model: IntegerModel, factors: list[tuple[Sum, Sum]]) -> None:
        self.factors = factors  # each with its logarithm
        total = combined([(1, logarithm) for _, logarithm in factors])

        def expand(_: tuple[float, float]) -> Sum:
            return reduce(partial(product, model), [factor for factor, _ in factors])

        lo, hi = total.bounds
        super().__init__(CURVES["float_exp"], total, (float(lo), float(hi)), expand)


def _absolute(model: IntegerModel, operand: Sum) -> Sum:
    if len(operand.weights) == 1 and not operand.constant:
        ((term, weight),) = operand.weights.items()
        if isinstance(term, Quotient):
            size = Quotient(model, _absolute(model, term.dividend), term.divisor, term.least)
            return Sum({size: max(weight, -weight)}, 0, operand.error, operand.is_exact)
    units, step, value = scaled(model, operand)
    return in_units(model.absolute(units), step, value)


def _times(model: IntegerModel, left: Sum, right: Sum) -> Sum:
    if left.weights and right.weights:
        for first, second in ((left, right), (right, left)):
            if (quotient := _as_quotient(first)) and not second.deferred:
                dividend = product(model, quotient[0], second)
                return Sum.of(Quotient(model, dividend, quotient[1].divisor, quotient[1].least))
        head = _is_long(left, right) and _factors(model, left)
        if head and (tail := _factors(model, right)):
            return Sum.of(_LongProduct(model, head + tail))
    return product(model, left, right)


def _as_quotient(total: Sum) -> tuple[Sum, Quotient] | None:
    """The dividend times the weight, if the sum is nothing but one quotient."""
    if len(total.weights) == 1 and not total.constant and total.is_exact:
        ((term, weight),) = total.weights.items()
        if isinstance(term, Quotient):
            return combined([(weight, term.dividend)]), term
    return None


def _is_long(left: Sum, right: Sum) -> bool:
    if left.deferred or right.deferred:
        return True
    return Fraction(left.size * right.size) * left.scale * right.scale > 1 << USUAL_BITS


def _factors(model: IntegerModel, total: Sum) -> list[tuple[Sum, Sum]] | None:
    """Positive factors and their logarithms, or None."""
    if len(total.weights) != 1 or total.bounds[0] <= 0:
        return None
    ((term, weight),) = total.weights.items()
    if not total.constant and (isinstance(term, _LongProduct) or term in model.factors):
        if isinstance(term, _LongProduct):
            factors, doubt = term.factors, 0.0
        else:
            assert isinstance(term, Variable)
            first, second = (_factors(model, Sum.of(x)) for x in model.factors[term])
            if not (first and second):
                return None
            factors, doubt = first + second, 0 if total.is_exact else total.error / total.bounds[0]
        logarithm = Sum.of(Fraction(log(weight))).blurred(doubt + COMPUTED_ERROR)
        return factors if weight == 1 and not doubt else [*factors, (Sum.of(weight), logarithm)]
    if (lookup := as_lookup(model, total, _MOST_ENTRIES)) is None:
        return None
    if any(value <= error for value, error in zip(lookup.values, lookup.errors, strict=True)):
        return None
    return [(total, Sum.of(mapped(model, CURVES["float_ln"], lookup)))]


def _power(model: IntegerModel, base: Sum, exponent: Sum) -> Sum:
    if exponent.weights:
        return _variable_power(model, base, exponent)
    if exponent.constant.denominator != 1 or fabs(exponent.constant) > _LARGEST_EXPONENT:
        if exponent.constant.denominator == 1 and base.bounds[0] < 0:
            raise InputError(
                f"a base that may be negative needs an exponent up to {_LARGEST_EXPONENT}"
            )
        return _curve(power_curve(float(exponent.constant)), model, base)
    times = int(exponent.constant)
    result = reduce(partial(_times, model), [base] * abs(times)) if times else Sum.of(1)
    return result if times >= 0 else _divide(model, Sum.of(1), result)


def _variable_power(model: IntegerModel, base: Sum, exponent: Sum) -> Sum:
    if base.bounds[0] <= 0:
        raise InputError("a power with a variable exponent needs a base that is always positive")
    logarithm = _curve(CURVES["float_ln"], model, base)
    return _curve(CURVES["float_exp"], model, product(model, logarithm, exponent))


def _divide(model: IntegerModel, dividend: Sum, divisor: Sum) -> Sum:
    lo, hi = divisor.bounds
    if lo <= divisor.total_error and hi >= -divisor.total_error:
        compare(model, divisor, "ne")
    if not divisor.weights:
        return combined([(reciprocal(divisor.as_constant() or 1), dividend)])
    if hi <= 0:
        dividend, divisor = -dividend, -divisor
    least = least_positive(divisor)
    if lookup := as_lookup(model, divisor, 0):
        pairs = zip(lookup.values, lookup.errors, strict=True)
        least = Fraction(min([abs(x) - error for x, error in pairs if abs(x) > error], default=1))
    if lo < 0 < hi:
        units, step, value = scaled(model, divisor)
        size = model.absolute(units)
        sign = model.define("int_div", units, size, bounds=(-1, 1))
        dividend, divisor = product(model, Sum.of(sign), dividend), in_units(size, step, value)
    return Sum.of(Quotient(model, dividend, divisor, least))


def _curve(curve: Curve, model: IntegerModel, operand: Sum) -> Sum:
    if lookup := as_lookup(model, operand, _MOST_ENTRIES):
        return Sum.of(mapped(model, curve, lookup))
    relation = "lt" if curve.is_open else "le"
    if curve.first > -inf:
        compare(model, Sum.of(int(curve.first)) - operand, relation)
    if curve.last < inf:
        compare(model, operand - Sum.of(int(curve.last)), relation)
    if not operand.weights:
        error = curve.error_at(operand.constant, operand.error)
        return Sum.of(Fraction(curve.at(operand.constant))).blurred(error)
    lo, hi = (min(max(float(end), curve.first), curve.last) for end in operand.bounds)
    if curve.is_open and curve.first == 0:
        lo = float(least_positive(operand))
    if not operand.is_bounded:
        lo, hi = lo if lo >= 0 else max(curve.first, -1e300), min(curve.last, 1e300)
    expand = partial(square_root if curve.name == "sqrt" else piecewise, model, curve, operand)
    span = lo, max(lo, hi)
    return Sum.of(Image(curve, operand, span, expand)) if curve.inverse else expand(span)


def _extremum(name: str, model: IntegerModel, items: list[Sum]) -> Sum:
    if not items:
        raise InputError("the least or the greatest of no floats is undefined")
    numbers = on_one_scale(model, items)
    operands = [number.units for number in numbers]
    result = model.new_variable(hull(map(bounds_of, operands)))
    model.post(name, result, operands, defines=result)
    return one_of(result, numbers)


def element(model: IntegerModel, index: Sum, items: list[Sum]) -> Sum:
    position = scaled(model, index).units
    if not items:
        model.post("set_in", position, IntSet())
        return Sum({})
    if any(item.weights for item in items):
        numbers = on_one_scale(model, items)
        entries = [number.units for number in numbers]
        bounds = hull(map(bounds_of, entries))
        return one_of(
            model.define("array_var_int_element", position, entries, bounds=bounds), numbers
        )
    if (scale := _short_scale(items)) is None:
        model.confine(position, IntSet.span(1, len(items)))
        values = [float(item.constant) for item in items]
        errors = [item.error + ROUNDING * fabs(x) for item, x in zip(items, values, strict=True)]
        return Sum.of(Lookup(position, values, errors))
    units = model.entry(position, [int(item.constant * scale) for item in items])
    return in_units(units, Fraction(1, scale), _worst(items))


def _short_scale(constants: list[Sum]) -> int | None:
    """Their common denominator, unless that makes them long."""
    size = Fraction(max(fabs(item.constant) for item in constants))
    bits = MOST_BITS - 8 if all(item.is_exact for item in constants) else USUAL_BITS - 8
    scale = 1
    for denominator in {item.constant.denominator for item in constants}:
        scale *= Fraction(scale, denominator).denominator
        if scale * size > 1 << bits:
            return None
    return scale


def one_of(units: Integer, numbers: list[Scaled]) -> Sum:
    """The value of a variable that equals the units of one of the numbers."""
    return in_units(units, numbers[0].step, _worst([number.value for number in numbers]))


def _worst(items: list[Sum]) -> Sum:
    return Sum({}, 0, max(item.error for item in items), all(item.is_exact for item in items))


minimum = partial(_extremum, "array_int_minimum")
maximum = partial(_extremum, "array_int_maximum")

REWRITES: dict[str, Callable[..., Sum]] = {
    "float_abs": _absolute,
    "float_times": _times,
    "float_pow": _power,
    "float_div": _divide,
    "float_min": lambda model, *pair: minimum(model, list(pair)),
    "float_max": lambda model, *pair: maximum(model, list(pair)),
    "array_float_minimum": minimum,
    "array_float_maximum": maximum,
    "array_float_element": element,
    "array_var_float_element": element,
    **{name: partial(_curve, curve) for name, curve in CURVES.items()},
}
