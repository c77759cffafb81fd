"""Division that rounds toward zero, and its remainder."""

from __future__ import annotations

from math import gcd

from fzn2amo.intset import IntSet
from fzn2amo.lower import intervals
from fzn2amo.lower.arithmetic.product import TABLE_SIZE, post_product
from fzn2amo.lower.operands import identity, tabulated
from fzn2amo.lower.registry import constraint, view
from fzn2amo.model import Int, Model, Sum, Total
from fzn2amo.model.linear import difference, post_eq, post_le


@view("int_div")
def quotient(model: Model, dividend: Int, divisor: Int) -> Int:
    table = tabulated(model, (dividend, divisor), intervals.quotient, TABLE_SIZE)
    return table or _divide(model, dividend, divisor)[0]


@view("int_mod")
def remainder_view(model: Model, dividend: Int, divisor: Int) -> Int | None:
    table = tabulated(model, (dividend, divisor), intervals.remainder, TABLE_SIZE)
    if table is None and divisor.lo < divisor.hi:
        return _divide(model, dividend, divisor)[1]
    return table


@constraint("int_mod")
def post_remainder(model: Model, dividend: Int, divisor: Int, result: Int) -> None:
    if result.lo == result.hi and divisor.lo == divisor.hi and abs(result.lo) < abs(divisor.lo):
        _post_sign(model, dividend, result)
        _post_congruence(model, dividend, result.lo, abs(divisor.lo))
    else:
        post_eq(model, difference(result, _divide(model, dividend, divisor)[1]))


def remainder(model: Model, dividend: Int, divisor: Int) -> Int:
    return remainder_view(model, dividend, divisor) or _divide(model, dividend, divisor)[1]


def _post_congruence(model: Model, value: Int, residue: int, modulus: int) -> None:
    """Merged with the earlier ones by the Chinese remainder theorem, which is hard on adders."""
    key = ("congruence", value)
    known_residue, known_modulus = model.shared.get(key, (0, 1))
    common = gcd(modulus, known_modulus)
    gap, mismatch = divmod(residue - known_residue, common)
    if mismatch:
        model.add_clause(())
        return
    factor = modulus // common
    steps = gap * pow(known_modulus // common, -1, factor) % factor
    residue, modulus = known_residue + steps * known_modulus, known_modulus * factor
    model.shared[key] = residue, modulus
    multiples = IntSet.span(-((residue - value.lo) // modulus), (value.hi - residue) // modulus)
    post_eq(model, Sum(((modulus, model.new_int(multiples)), (-1, value)), residue))


def _post_sign(model: Model, dividend: Int, rest: Int) -> None:
    model.add_clause((dividend.at_most(-1), rest.at_least(0)))
    model.add_clause((dividend.at_least(1), rest.at_most(0)))


def _divide(model: Model, dividend: Int, divisor: Int) -> tuple[Int, Int]:
    """The quotient and the remainder, made once for each pair of operands."""
    key = ("divide", identity(dividend), identity(divisor))
    if key not in model.shared:
        ranges = (dividend.lo, dividend.hi), (divisor.lo, divisor.hi)
        whole = model.new_int(IntSet.span(*intervals.quotient_bounds(*ranges)))
        rest = model.new_int(IntSet.span(*intervals.remainder_bounds(*ranges)))
        model.shared[key] = whole, rest
        model.add_clause((-divisor.equals(0),))
        _post_sign(model, dividend, rest)
        for sign, guard in ((1, divisor.at_least(1)), (-1, divisor.at_most(-1))):
            for direction in (1, -1):
                post_le(model, Sum(((direction, rest), (-sign, divisor)), 1), guard)
        post_product(model, whole, divisor, Total(model, difference(dividend, rest)))
    whole, rest = model.shared[key]
    return whole, rest
