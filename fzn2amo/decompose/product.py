"""A product: clauses for each pair of values, an equality for each value of a factor, or bits."""

from fzn2amo.intset import IntSet
from fzn2amo.lower.arithmetic.product import post_by_cases
from fzn2amo.lower.operands import as_scaled_variable, is_small, named
from fzn2amo.model import Int, IntVar, Model, Sum, affine
from fzn2amo.model.linear import difference, post_eq, post_in

_GRID_SIZE = 4096  # pairs of values that get clauses of their own
_FEW_CASES = 8  # values of a factor that get an equality each, however wide the other is


def decompose_product(model: Model, left: Int, right: Int, result: Int) -> None:
    small, large = sorted((left, right), key=lambda factor: factor.size)
    has_fixed_signs = all(factor.lo >= 0 or factor.hi <= 0 for factor in (left, right))
    # A sparse factor can have fewer values than bits.
    few_cases = max(_FEW_CASES, (small.hi - small.lo).bit_length())
    is_grid = is_small(model, small.size * large.size, _GRID_SIZE)
    if small.size > 1 and is_grid and has_fixed_signs:
        _post_by_thresholds(model, small, large, result)
    elif small.size <= 2 or is_grid or is_small(model, small.size, few_cases):
        post_by_cases(model, small, large, result)
    else:
        _post_by_bits(model, small, large, result)


def _post_by_thresholds(model: Model, left: Int, right: Int, result: Int) -> None:
    """Two clauses for each pair of values. Unit propagation keeps all the bounds tight."""
    if left.lo < 0:
        left, result = affine(left, -1), affine(result, -1)
    if right.lo < 0:
        right, result = affine(right, -1), affine(result, -1)
    columns = [(value, right.at_least(value), right.at_most(value)) for value in right.values()]
    post_in(model, result, IntSet.of({x * y for x in left.values() for y, _, _ in columns}))
    for x in left.values():
        at_least_x, at_most_x = left.at_least(x), left.at_most(x)
        for y, at_least_y, at_most_y in columns:
            model.add_clause((-at_least_x, -at_least_y, result.at_least(x * y)))
            model.add_clause((-at_most_x, -at_most_y, result.at_most(x * y)))


def _post_by_bits(model: Model, left: Int, right: Int, result: Int) -> None:
    """Long multiplication: one equality over the conjunctions of two bits."""
    left_offset, left_bits = _binary_form(model, left)
    right_offset, right_bits = _binary_form(model, right)
    total = Sum(((-1, result),), left_offset * right_offset)
    for offset, bits in ((left_offset, right_bits), (right_offset, left_bits)):
        for weight, bit in bits:
            total.add_literal(offset * weight, bit)
    for left_weight, left_bit in left_bits:
        for right_weight, right_bit in right_bits:
            total.add_literal(left_weight * right_weight, model.all_of((left_bit, right_bit)))
    post_eq(model, total)


def _binary_form(model: Model, operand: Int) -> tuple[int, list[tuple[int, int]]]:
    """A constant and weighted literals that add up to the operand."""
    key = ("binary form", operand)
    if key not in model.shared:
        scaled = as_scaled_variable(named(operand))
        if scaled is None:
            scaled = IntVar(model, IntSet.span(operand.lo, operand.hi)), 1, 0
            post_eq(model, difference(scaled[0], operand))
        model.shared[key] = scaled
    variable, scale, shift = model.shared[key]
    offset, bits = variable.bits()
    return scale * offset + shift, [(scale << place, bit) for place, bit in enumerate(bits)]
