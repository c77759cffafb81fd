"""Division that rounds toward zero, and its remainder."""

from __future__ import annotations

from fzn2amo.intset import IntSet
from fzn2amo.lower import intervals
from fzn2amo.lower.arithmetic.product import TABLE_SIZE, post_product
from fzn2amo.lower.operands import identity, tabulated
from fzn2amo.lower.registry import view
from fzn2amo.model import Int, Model, Sum, Total
from fzn2amo.model.linear import difference, post_le


@view("int_div")
def quotient(model: Model, dividend: Int, divisor: Int) -> Int:
    table = tabulated(model, (dividend, divisor), intervals.quotient, TABLE_SIZE)
    return table or _divide(model, dividend, divisor)[0]


@view("int_mod")
def remainder(model: Model, dividend: Int, divisor: Int) -> Int:
    table = tabulated(model, (dividend, divisor), intervals.remainder, TABLE_SIZE)
    return table or _divide(model, dividend, divisor)[1]


def _divide(model: Model, dividend: Int, divisor: Int) -> tuple[Int, Int]:
    """The quotient and the remainder, made once for each pair of operands."""
    key = ("divide", identity(dividend), identity(divisor))
    if key not in model.shared:
        ranges = (dividend.lo, dividend.hi), (divisor.lo, divisor.hi)
        whole = model.new_int(IntSet.span(*intervals.quotient_bounds(*ranges)))
        rest = model.new_int(IntSet.span(*intervals.remainder_bounds(*ranges)))
        model.shared[key] = whole, rest
        model.add_clause((-divisor.equals(0),))
        model.add_clause((dividend.at_most(-1), rest.at_least(0)))
        model.add_clause((dividend.at_least(1), rest.at_most(0)))
        for sign, guard in ((1, divisor.at_least(1)), (-1, divisor.at_most(-1))):
            for direction in (1, -1):
                post_le(model, Sum(((direction, rest), (-sign, divisor)), 1), guard)
        post_product(model, whole, divisor, Total(model, difference(dividend, rest)))
    whole, rest = model.shared[key]
    return whole, rest
