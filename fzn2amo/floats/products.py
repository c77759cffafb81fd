"""Products of floats."""

from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.integer_model import IntegerModel
from fzn2amo.floats.scaling import MOST_BITS, Scaled, bits_of, coarser, scaled
from fzn2amo.floats.sums import ROUNDING, Sum, combined

_HALF_BITS = 20  # of a factor that is split in two


def product(model: IntegerModel, left: Sum, right: Sum) -> Sum:
    for fixed, other in ((left, right), (right, left)):
        if not fixed.weights:
            return combined([(fixed.as_constant(), other)])
    first = scaled(model, left)
    second = first if right is left else scaled(model, right)
    first, second = sorted((first, second), key=lambda factor: bits_of(factor.units))
    if bits_of(first.units) + bits_of(second.units) <= MOST_BITS:
        return _product(model, first, second)
    if bits_of(first.units) <= _HALF_BITS:
        return _product(model, first, coarser(model, second, MOST_BITS - bits_of(first.units)))
    # Two products keep 38 bits of each factor, where one would keep 29.
    first = coarser(model, first, 2 * _HALF_BITS)
    second = coarser(model, second, MOST_BITS - _HALF_BITS)
    assert isinstance(first.units, Variable) and isinstance(second.units, Variable)
    base = 1 << (bits_of(first.units) - _HALF_BITS)
    high = model.quotient(first.units, base)
    low = model.new_variable((1 - base if first.value.bounds[0] < 0 else 0, base - 1))
    model.post("int_lin_eq", [1, -base, -1], [first.units, high, low], 0, defines=low)
    step = first.step * second.step
    upper, lower = model.product(high, second.units), model.product(low, second.units)
    return _with_error(Sum({upper: step * base, lower: step}), first.value, second.value)


def _product(model: IntegerModel, first: Scaled, second: Scaled) -> Sum:
    if isinstance(first.units, int) or isinstance(second.units, int):
        return product(model, first.value, second.value)
    total = Sum.of(model.product(first.units, second.units), first.step * second.step)
    return _with_error(total, first.value, second.value)


def _with_error(total: Sum, left: Sum, right: Sum) -> Sum:
    error = left.size * right.error + right.size * left.error + left.error * right.error
    error += 8 * ROUNDING * left.size * right.size
    return Sum(total.weights, 0, error, left.is_exact and right.is_exact)
