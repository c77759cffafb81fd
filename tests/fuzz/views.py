"""Operands that other constraints define. Lowering may keep such a one as a view of its sources.

Each function posts a definition, and gives its result or None. Values are mostly within `lo..hi`.
"""

from fzn2amo.intset import IntSet


def _affine(builder, lo, hi):
    factor, shift = builder.random.choice((1, 1, -1, -1, 2, -3)), builder.random.randint(-2, 2)
    source = builder.operand("int", shift, shift + (hi - lo) // abs(factor))
    return _sum(builder, [factor], [source], (lo if factor > 0 else hi) - factor * shift)


def _lookup(builder, lo, hi):
    length = builder.random.randint(2, 4)
    entries = [builder.number(lo, hi) for _ in range(length)]
    return builder.define("array_int_element", builder.operand("int", 1, length), entries)


def _total(builder, lo, hi):
    step = builder.random.randint(1, max((hi - lo + 1) // 2, 1))
    terms = [builder.operand("int", 0, 1), builder.operand("int", 0, max(hi - lo - step, 1))]
    return _sum(builder, [step, 1], terms, lo)


def _indicator(builder, lo, hi):
    return builder.define("bool2int", builder.operand("bool"))


def _guarded(builder, lo, hi):
    """The form in which mznlib passes the usage or the duration of an optional task."""
    if (guard := _indicator(builder, lo, hi)) is None:
        return None
    if builder.chance(0.3):
        return _sum(builder, [builder.random.randint(1, max(hi, 1))], [guard], 0)
    factors = builder.random.sample([guard, builder.operand("int", lo, hi)], 2)
    return builder.define("int_times", *factors)


def _wide(builder, lo, hi):
    """A copy of a small operand, with a wide domain or none, that bounds do not give away.

    It adds a large multiple of `max(x, k) + min(x, k) - x - k`, which is always zero.
    """
    x = builder.operand("int", lo, hi)
    k, width = builder.sample(x), builder.random.choice((200, 10**4, 10**6, 2**33))
    larger, smaller = builder.define("int_max", x, k), builder.define("int_min", x, k)
    if larger is None or smaller is None:
        return None
    values = [-width, width, *builder.table.column(larger), *builder.table.column(smaller)]
    copy = builder.new_variable("int", IntSet.span(min(values), max(values)))
    arguments = [width, width, 1 - width, -1], [larger, smaller, x, copy], width * k
    if not builder.post_aside(
        "int_lin_eq", *arguments, defines=copy if builder.chance(0.2) else None
    ):
        return None
    if builder.chance(0.5):
        copy.domain = None
    return copy


def _sum(builder, weights, terms, constant):
    total = builder.new_variable("int")
    arguments = [*weights, -1], [*terms, total], -constant
    return total if builder.post_aside("int_lin_eq", *arguments, defines=total) else None


def _negation(builder, lo, hi):
    return builder.define("bool_not", builder.operand("bool"), kind="bool")


def _comparison(builder, lo, hi):
    name = builder.random.choice(("int_eq_reif", "int_ne_reif", "int_le_reif"))
    x = builder.operand("int")
    return builder.define(name, x, builder.sample(x), kind="bool")


VIEWS = {
    "int": (_affine, _affine, _lookup, _total, _indicator, _guarded, _wide),
    "bool": (_negation, _comparison),
}
