"""Multiplication."""

from __future__ import annotations

from operator import mul

from fzn2amo.intset import IntSet
from fzn2amo.lower.arithmetic.guarded import guarded
from fzn2amo.lower.intervals import product_bounds
from fzn2amo.lower.operands import tabulated
from fzn2amo.lower.registry import constraint, view
from fzn2amo.model import Int, Model, Sum, affine
from fzn2amo.model.globals import Product
from fzn2amo.model.linear import post_eq, post_in

TABLE_SIZE = 512  # values of a variable whose function is a table


@view("int_times")
def product_view(model: Model, left: Int, right: Int) -> Int | None:
    orders = (left, right), (right, left)
    for factor, other in orders:
        if factor.lo == factor.hi:
            return affine(other, factor.lo)
    if (table := tabulated(model, (left, right), mul, TABLE_SIZE)) is not None:
        return table
    for factor, other in orders:
        if factor.size == 2 and 0 in factor.values():
            weight = sum(factor.values())
            return affine(guarded(model, factor.equals(weight), other), weight)
    return None


@constraint("int_times")
def post_product(model: Model, left: Int, right: Int, result: Int) -> None:
    small, large = sorted((left, right), key=lambda factor: factor.size)
    if small.size <= 2:
        post_by_cases(model, small, large, result)
    else:
        ranges = (left.lo, left.hi), (right.lo, right.hi)
        post_in(model, result, IntSet.span(*product_bounds(*ranges)))
        model.add_global(Product(left, right, result))


def post_by_cases(model: Model, small: Int, large: Int, result: Int) -> None:
    for value in small.values():
        post_eq(model, Sum(((value, large), (-1, result))), small.equals(value))


def product(model: Model, left: Int, right: Int) -> Int:
    result = product_view(model, left, right)
    if result is None:
        lo, hi = product_bounds((left.lo, left.hi), (right.lo, right.hi))
        result = model.new_int(IntSet.span(lo, hi))
        post_product(model, left, right, result)
    return result
