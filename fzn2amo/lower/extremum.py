"""Maximum, minimum and absolute value. The last two are maxima of negated operands."""

from __future__ import annotations

from collections.abc import Sequence

from fzn2amo.lower.operands import confined, tabulated
from fzn2amo.lower.registry import constraint, view
from fzn2amo.model import Int, Model, TwoValued, affine
from fzn2amo.model.globals import Maximum

_TABLE_SIZE = 16  # values of a variable whose function is a table


@view("array_int_maximum", result=0)
def maximum_view(model: Model, operands: Sequence[Int]) -> Int | None:
    contenders = _contenders(operands)
    if len(contenders) < 2:
        return contenders[0] if contenders else None
    if all(operand.hi - operand.lo <= 1 for operand in contenders):
        return _two_valued_maximum(model, contenders)
    return tabulated(model, contenders, max, _TABLE_SIZE)


@constraint("array_int_maximum")
def post_maximum(model: Model, result: Int, operands: Sequence[Int]) -> None:
    contenders = _contenders(operands)
    if not contenders:
        model.add_clause(())
        return
    lo, hi = max(x.lo for x in contenders), max(x.hi for x in contenders)
    model.add_global(Maximum(confined(model, result, lo, hi), contenders))


@view("array_int_minimum", result=0)
def minimum_view(model: Model, operands: Sequence[Int]) -> Int | None:
    negated = maximum_view(model, [affine(operand, -1) for operand in operands])
    return negated and affine(negated, -1)


@constraint("array_int_minimum")
def post_minimum(model: Model, result: Int, operands: Sequence[Int]) -> None:
    post_maximum(model, affine(result, -1), [affine(operand, -1) for operand in operands])


@view("int_abs")
def absolute_view(model: Model, operand: Int) -> Int | None:
    return maximum_view(model, (operand, affine(operand, -1)))


@constraint("int_abs")
def post_absolute(model: Model, operand: Int, result: Int) -> None:
    result = confined(model, result, 0, max(result.hi, 0))
    post_maximum(model, result, (operand, affine(operand, -1)))


view("int_max")(lambda model, left, right: maximum_view(model, (left, right)))
view("int_min")(lambda model, left, right: minimum_view(model, (left, right)))
constraint("int_max")(lambda model, left, right, result: post_maximum(model, result, (left, right)))
constraint("int_min")(lambda model, left, right, result: post_minimum(model, result, (left, right)))


def _contenders(operands: Sequence[Int]) -> list[Int]:
    """The operands without those that can never pass the one with the best lower bound."""
    if not operands:
        return []
    floor = max(operands, key=lambda operand: (operand.lo, operand.hi))
    return [x for x in dict.fromkeys(operands) if x is floor or x.hi > floor.lo]


def _two_valued_maximum(model: Model, contenders: Sequence[Int]) -> Int:
    hi = max(operand.hi for operand in contenders)
    return TwoValued.of(model.any_of([operand.at_least(hi) for operand in contenders]), hi - 1, hi)
