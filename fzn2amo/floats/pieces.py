"""Curves at an operand that has too many values for a table."""

from fractions import Fraction
from math import ceil, cos, floor, isqrt, pi, sqrt

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.curves import Curve
from fzn2amo.floats.integer_model import IntegerModel, assumed_bounds
from fzn2amo.floats.lookups import Lookup
from fzn2amo.floats.products import product
from fzn2amo.floats.scaling import MOST_BITS, Scaled, bits_of, coarser, scaled
from fzn2amo.floats.sums import Sum, combined

_DEGREE = 3
_PRECISION = 1e-11  # relative to the curve's largest value
_MOST_PIECES = 20_000
_OPERAND_BITS = 40
_ROOT_BITS = 12  # gained by a second step


def square_root(model: IntegerModel, curve: Curve, operand: Sum, span: tuple[float, float]) -> Sum:
    """`root` is the whole root of the shifted units, and a step of Newton's adds further bits."""
    units, step, value = scaled(model, operand)
    if isinstance(units, int) or units.domain is None:
        raise InputError("sqrt needs an operand with bounds, unless it is compared with a constant")
    shift = max((MOST_BITS - bits_of(units)) // 2, 0)
    if units.domain.lo < 0:  # only by rounding
        units = model.define("int_max", units, 0, bounds=(0, max(units.domain.hi, 0)))
    lo, hi = (isqrt(end << 2 * shift) for end in assumed_bounds(units))
    root = model.new_variable((lo, hi))
    rest = model.new_variable((0, 2 * hi))
    square = model.product(root, root)
    model.post("int_lin_eq", [1 << 2 * shift, -1, -1], [units, square, rest], 0, defines=rest)
    model.post("int_lin_le", [1, -2], [rest, root], 0)
    # sqrt(root^2 + rest) - root is rest / (2 root), to within 1 / (2 root).
    above, below = model.total({rest: 1 << _ROOT_BITS}, 0), model.total({root: 2}, 1)
    fraction = model.define("int_div", above, below, bounds=(0, 1 << _ROOT_BITS))
    unit = Fraction(sqrt(step)) / (1 << shift)
    lost = 1 / (1 << _ROOT_BITS) + 1 / (1 << shift)
    error = float(unit) * lost + _error_from_operand(curve, value, span)
    return Sum({root: unit, fraction: unit / (1 << _ROOT_BITS)}).blurred(error)


def piecewise(model: IntegerModel, curve: Curve, operand: Sum, span: tuple[float, float]) -> Sum:
    """A polynomial for each stretch of the operand, in the share of that stretch that is passed."""
    number = coarser(model, scaled(model, operand), _OPERAND_BITS)
    if not isinstance(number.units, Variable) or number.units.domain is None:
        raise InputError(f"{curve.name} needs an operand with bounds")
    lo, hi = assumed_bounds(number.units)
    slack = Fraction(number.value.error)
    first = max(lo, ceil((Fraction(span[0]) - slack) / number.step) - 1)
    last = max(min(hi, floor((Fraction(span[1]) + slack) / number.step) + 1), first)
    first += curve.is_open and first * number.step <= curve.first
    last -= curve.is_open and last * number.step >= curve.last
    starts, polynomials, error = _fitted(curve, number, first, max(first, last))

    index = model.new_variable((1, len(starts)))
    widths = [
        end - start for start, end in zip(starts, [*starts[1:], max(first, last) + 1], strict=True)
    ]
    start, width = model.entry(index, starts), model.entry(index, widths)
    passed = model.new_variable((0, max(widths) - 1))
    model.post("int_lin_eq", [1, -1, -1], [number.units, start, passed], 0, defines=passed)
    model.post("int_lt", passed, width)
    bits = MOST_BITS - max(widths).bit_length()
    units = model.define(
        "int_div", model.total({passed: 1 << bits}, 0), width, bounds=(0, 1 << bits)
    )
    share = Sum.of(units, Fraction(1, 1 << bits)).blurred(2.0**-bits)

    total = Sum({})
    for column in reversed(list(zip(*polynomials, strict=True))):
        coefficient = Sum.of(Lookup(index, list(column), [0.0] * len(column)))
        total = combined([(1, product(model, total, share)), (1, coefficient)])
    return total.blurred(error + _error_from_operand(curve, number.value, span))


def _error_from_operand(curve: Curve, operand: Sum, span: tuple[float, float]) -> float:
    """A monotone curve is steepest at an end of the span or at zero, and a wave may be anywhere."""
    error = 0.0 if operand.is_exact else operand.error
    points = [span[0] + (span[1] - span[0]) * share / 97 for share in range(98)]
    points.append(min(max(0.0, span[0]), span[1]))
    return 2 * max(curve.error_at(x, error) for x in points)


def _fitted(
    curve: Curve, number: Scaled, first: int, last: int
) -> tuple[list[int], list[list[float]], float]:
    """The start and the coefficients of each piece, and the error of the worst."""
    step = float(number.step)
    samples = [first + (last - first) * share / 97 for share in range(98)]
    allowed = _PRECISION * max(abs(curve.at(units * step)) for units in samples)
    starts, polynomials, width = [], [], 1
    while first <= last:
        width = min(2 * width, last + 1 - first)
        while (coefficients := _polynomial(curve, step, first, width, allowed)) is None:
            width = width * 3 // 4
        starts.append(first)
        polynomials.append(coefficients)
        first += width
        if len(starts) > _MOST_PIECES:
            raise InputError(f"{curve.name} varies too much; give its operand narrower bounds")
    return starts, polynomials, 2 * allowed


def _polynomial(
    curve: Curve, step: float, first: int, width: int, allowed: float
) -> list[float] | None:
    """Through the curve at Chebyshev's points, lowest power first. None if it strays between."""

    def spread(count: int) -> list[int]:
        if width <= count + 1:
            return list(range(width))
        return sorted(
            {round((width - 1) * (1 - cos(pi * k / count)) / 2) for k in range(count + 1)}
        )

    nodes = spread(_DEGREE)
    shares = [node / width for node in nodes]
    slopes = [curve.at((first + node) * step) for node in nodes]
    for order in range(1, len(nodes)):  # Newton's divided differences
        for k in reversed(range(order, len(nodes))):
            slopes[k] = (slopes[k] - slopes[k - 1]) / (shares[k] - shares[k - order])
    coefficients = [0.0] * (_DEGREE + 1)
    for share, slope in zip(reversed(shares), reversed(slopes), strict=True):
        raised = [slope, *coefficients[:-1]]
        coefficients = [a - share * b for a, b in zip(raised, coefficients, strict=True)]
    for node in spread(4 * _DEGREE + 1) if width > len(nodes) else ():
        value = sum(c * (node / width) ** power for power, c in enumerate(coefficients))
        if abs(value - curve.at((first + node) * step)) > allowed:
            return None
    return coefficients
