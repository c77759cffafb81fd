"""Comparisons and linear constraints: each is a sum and a relation to zero, in three forms."""

from collections.abc import Callable
from typing import Any

from fzn2amo.lower.registry import constraint, view
from fzn2amo.model import Constant, Int, Model, Sum, TwoValued
from fzn2amo.model.linear import difference, is_eq, is_le, post_eq, post_le, post_ne

_Post = Callable[..., None]
_Reify = Callable[[Model, Sum], int]


def _is_ne(model: Model, total: Sum) -> int:
    return -is_eq(model, total)


def _strict_difference(left: Int, right: Int) -> Sum:
    return difference(left, right, 1)


def _weighted(coefficients: list[int], terms: list[Int], bound: int) -> Sum:
    return Sum(zip(coefficients, terms, strict=True), -bound)


def _weighted_literals(coefficients: list[int], literals: list[int], bound: Int | int) -> Sum:
    total = _weighted(coefficients, [TwoValued.of(literal) for literal in literals], 0)
    (Constant(bound) if isinstance(bound, int) else bound).add_to(total, -1)
    return total


def _register(name: str, build: Callable[..., Sum], post: _Post, reify: _Reify) -> None:
    @constraint(name)
    def plain(model: Model, *arguments: Any) -> None:
        post(model, build(*arguments))

    @constraint(f"{name}_imp")
    def guarded(model: Model, *arguments: Any) -> None:
        post(model, build(*arguments[:-1]), arguments[-1])

    @view(f"{name}_reif")
    def reified(model: Model, *arguments: Any) -> int:
        return reify(model, build(*arguments))


_register("int_eq", difference, post_eq, is_eq)
_register("int_ne", difference, post_ne, _is_ne)
_register("int_le", difference, post_le, is_le)
_register("int_lt", _strict_difference, post_le, is_le)
_register("int_lin_eq", _weighted, post_eq, is_eq)
_register("int_lin_ne", _weighted, post_ne, _is_ne)
_register("int_lin_le", _weighted, post_le, is_le)
_register("bool_lin_eq", _weighted_literals, post_eq, is_eq)
_register("bool_lin_le", _weighted_literals, post_le, is_le)


# Comparisons with a constant are most of a typical model, and need no sum.
@view("int_eq_reif")
def equal(model: Model, left: Int, right: Int) -> int:
    if isinstance(right, Constant):
        return left.equals(right.lo)
    if isinstance(left, Constant):
        return right.equals(left.lo)
    return is_eq(model, difference(left, right))


@view("int_ne_reif")
def unequal(model: Model, left: Int, right: Int) -> int:
    return -equal(model, left, right)


@view("int_le_reif")
def at_most(model: Model, left: Int, right: Int) -> int:
    if isinstance(right, Constant):
        return left.at_most(right.lo)
    if isinstance(left, Constant):
        return right.at_least(left.lo)
    return is_le(model, difference(left, right))


@view("int_lt_reif")
def below(model: Model, left: Int, right: Int) -> int:
    return -at_most(model, right, left)


@view("int_eq")
def alias(model: Model, value: Int) -> Int:
    return value


@constraint("int_plus")
def plus(model: Model, left: Int, right: Int, result: Int) -> None:
    post_eq(model, Sum(((1, left), (1, right), (-1, result))))
