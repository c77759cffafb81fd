"""Ways to look at an integer argument, shared by the arithmetic and element lowerings."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from fzn2amo.intset import IntSet
from fzn2amo.model import Constant, Int, IntVar, Model, Sum, Total, affine, apply, shared_base
from fzn2amo.model.linear import difference, post_eq, post_in

# The most values that are listed just to learn where a domain has holes.
_SPARSE_SIZE = 1024


def is_small(model: Model, count: int, limit: int) -> bool:
    """Whether to take a lowering that lists `count` things, rather than the wide one."""
    return count <= limit and not model.force_binary


def identity(operand: Int) -> Int | int:
    """A key under which equal constants meet."""
    return operand.lo if operand.lo == operand.hi else operand


def named(operand: Int) -> Int:
    """The operand, or for a sum the one variable that all its users share."""
    return operand.proxy() if isinstance(operand, Total) else operand


def domain_of(operand: Int) -> IntSet:
    """A superset of the operand's values."""
    if isinstance(operand, IntVar):
        return operand.domain
    if operand.size <= min(_SPARSE_SIZE, operand.hi - operand.lo):
        return IntSet.of(operand.values())
    return IntSet.span(operand.lo, operand.hi)


def joint_domain(operands: Sequence[Int]) -> IntSet:
    """A superset of the values of them all."""
    # Variables that are declared alike share their domain.
    domains = {id(x.domain): x.domain for x in operands if isinstance(x, IntVar)}
    views = [x for x in operands if not isinstance(x, IntVar)]
    ranges = {(x.lo, x.hi) for x in views if x.lo == x.hi}
    for domain in (*domains.values(), *[domain_of(x) for x in views if x.lo < x.hi]):
        ranges.update(domain.ranges())
    return IntSet(ranges)


def as_scaled_variable(operand: Int) -> tuple[IntVar, int, int] | None:
    """The variable, scale and offset of an operand that is linear in one variable."""
    if operand.base is None:
        return None
    total = Sum(((1, operand),))
    for variable, scale in total.integers.items():
        return variable, scale, total.constant
    return None


def confined(model: Model, operand: Int, lo: int, hi: int) -> Int:
    """Force the operand into `lo..hi`. Listing the result costs no more than listing that range."""
    if lo <= operand.lo and operand.hi <= hi:
        return operand
    if (scaled := as_scaled_variable(operand)) is not None:
        variable, scale, offset = scaled
        first, last = (lo, hi) if scale > 0 else (hi, lo)
        allowed = IntSet.span(-((offset - first) // scale), (last - offset) // scale)
        post_in(model, variable, allowed)
        return affine(variable, scale, offset) if variable.domain & allowed else Constant(lo)
    if operand.base is not None:
        return apply(model, operand, lambda value: value if lo <= value <= hi else None)
    domain = domain_of(operand) & IntSet.span(lo, hi)
    copy = model.new_int(domain)
    post_eq(model, difference(copy, operand))
    return copy if domain else Constant(lo)


def tabulated(
    model: Model, operands: Sequence[Int], function: Callable[..., int | None], limit: int
) -> Int | None:
    """The view `function(*operands)`, if they vary with one thing of at most `limit` values.

    Arguments that the function maps to None are forbidden.
    """
    varying = {operand for operand in operands if operand.lo < operand.hi}
    source = shared_base(varying)
    if source is not None:
        if not is_small(model, source.size, limit):
            return None
        return apply(
            model,
            source,
            lambda v: function(*[x.at(v) if x in varying else x.lo for x in operands]),
        )
    only = next(iter(varying), Constant(0))
    if len(varying) > 1 or (only.size > 2 and not is_small(model, only.size, limit)):
        return None
    return apply(
        model,
        named(only),
        lambda value: function(*[value if x is only else x.lo for x in operands]),
    )
