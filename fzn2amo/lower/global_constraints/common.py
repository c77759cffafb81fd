"""Small pieces that several global constraints use."""

from collections.abc import Iterable

from fzn2amo.intset import IntSet
from fzn2amo.model import FALSE, Int, Model, Sum
from fzn2amo.model.linear import is_le, post_in, post_le


def post_at_least(model: Model, value: Int, bound: int) -> None:
    if value.lo < bound:
        post_le(model, Sum(((-1, value),), bound))


def confine(model: Model, values: Iterable[Int], allowed: IntSet) -> None:
    for value in values:
        post_in(model, value, allowed)


def indices(first: int, count: int) -> IntSet:
    return IntSet.span(first, first + count - 1)


def equalities(x: Int, candidates: Iterable[int]) -> dict[int, int]:
    """The literal `[x = value]` for each candidate that `x` may take."""
    return {value: literal for value in candidates if (literal := x.equals(value)) != FALSE}


def overrun(start: Int, length: Int, limit: Int) -> Sum:
    """`start + length - limit`."""
    return Sum(((1, start), (1, length), (-1, limit)))


def precedes(model: Model, start: Int, length: Int, limit: Int) -> int:
    """The literal `[start + length <= limit]`."""
    return is_le(model, overrun(start, length, limit))
