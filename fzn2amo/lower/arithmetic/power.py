"""Powers, with MiniZinc's meaning for a negative exponent."""

from __future__ import annotations

from fzn2amo.intset import IntSet
from fzn2amo.lower import intervals
from fzn2amo.lower.arithmetic.division import remainder
from fzn2amo.lower.arithmetic.product import TABLE_SIZE, product
from fzn2amo.lower.operands import confined, domain_of, is_small, tabulated
from fzn2amo.lower.registry import constraint, view
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model
from fzn2amo.model.linear import difference, is_in, post_eq, post_in

# A table holds powers of up to this many bits. Past that, the result's domain must cut them off.
_TABLE_BITS = 64


@view("int_pow")
def power_view(model: Model, base: Int, exponent: Int) -> Int | None:
    if intervals.magnitude((base.lo, base.hi)).bit_length() * exponent.hi > _TABLE_BITS:
        return None
    return tabulated(model, (base, exponent), intervals.power, TABLE_SIZE)


@view("int_pow_fixed")
def fixed_power_view(model: Model, base: Int, exponent: int) -> Int | None:
    return power_view(model, base, Constant(exponent))


@constraint("int_pow_fixed")
def post_fixed_power(model: Model, base: Int, exponent: int, result: Int) -> None:
    post_power(model, base, Constant(exponent), result)


@constraint("int_pow")
def post_power(model: Model, base: Int, exponent: Int, result: Int) -> None:
    """One case for each exponent that a base beyond -1..1 can have without passing the result."""
    largest = intervals.magnitude((result.lo, result.hi))
    last = largest.bit_length()
    _post_unit_bases(model, base, exponent, result)
    is_unit = is_in(model, base, IntSet.span(-1, 1))
    model.add_clause((is_unit, exponent.at_most(last)))
    model.add_clause((is_unit, exponent.at_least(0), result.equals(0)))
    model.add_clause((-exponent.equals(0), result.equals(1)))
    for degree in range(max(exponent.lo, 1), min(exponent.hi, last) + 1):
        if (guard := exponent.equals(degree)) != FALSE:
            _post_case(model, guard, base, degree, result, intervals.root(largest, degree))


def _post_unit_bases(model: Model, base: Int, exponent: Int, result: Int) -> None:
    model.add_clause((-base.equals(1), result.equals(1)))
    model.add_clause((-base.equals(0), exponent.at_least(0)))
    model.add_clause((-base.equals(0), exponent.at_most(0), result.equals(0)))
    if (is_minus_one := base.equals(-1)) != FALSE:
        is_even = remainder(model, exponent, Constant(2)).equals(0)
        model.add_clause((-is_minus_one, -is_even, result.equals(1)))
        model.add_clause((-is_minus_one, is_even, result.equals(-1)))


def _post_case(model: Model, guard: int, base: Int, degree: int, result: Int, reach: int) -> None:
    """`guard -> result = base^degree`, where no base beyond `reach` can fit."""
    bases = domain_of(base) & IntSet.span(-reach, reach)
    post_in(model, base, bases, guard)
    if degree == 1:
        post_eq(model, difference(base, result), guard)
    elif not bases or is_small(model, bases.size, TABLE_SIZE):
        for value in bases:
            model.add_clause((-guard, -base.equals(value), result.equals(value**degree)))
    else:
        if guard == TRUE:
            narrow = confined(model, base, bases.lo, bases.hi)
        else:
            narrow = model.new_int(bases)
            post_eq(model, difference(narrow, base), guard)
            model.add_clause((guard, narrow.equals(bases.lo)))
        post_eq(model, difference(_by_squaring(model, narrow, degree), result), guard)


def _by_squaring(model: Model, base: Int, degree: int) -> Int:
    result = base
    for digit in f"{degree:b}"[1:]:
        result = product(model, result, result)
        if digit == "1":
            result = product(model, result, base)
    return result
