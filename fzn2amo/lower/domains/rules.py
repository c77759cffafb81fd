"""What each flat constraint says about the bounds of its variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from fzn2amo.flatzinc.model import Variable
from fzn2amo.intset import IntSet
from fzn2amo.lower import intervals
from fzn2amo.lower.domains.box import LARGEST_BOUND, UNBOUNDED, Box, Operand
from fzn2amo.lower.domains.global_rules import GLOBAL_RULES


def _at_most(box: Box, weights: Sequence[int], operands: Sequence[Operand], limit: int) -> None:
    least = [weight * box[x][weight < 0] for weight, x in zip(weights, operands, strict=True)]
    slack = limit - sum(least)
    for weight, operand, least_term in zip(weights, operands, least, strict=True):
        if weight > 0:
            box.narrow(operand, hi=(slack + least_term) // weight)
        elif weight < 0:
            box.narrow(operand, lo=-((slack + least_term) // -weight))


def _equal(box: Box, weights: Sequence[int], operands: Sequence[Operand], total: Operand) -> None:
    _at_most(box, [*weights, -1], [*operands, total], 0)
    _at_most(box, [*(-weight for weight in weights), 1], [*operands, total], 0)


def _times(box: Box, left: Operand, right: Operand, result: Operand) -> None:
    lo, hi = intervals.product_bounds(box[left], box[right])
    if left is right:
        reach = intervals.root(max(box[result][1], 0), 2)
        box.narrow(left, -reach, reach)
        lo = max(lo, 0)
    box.narrow(result, lo, hi)
    for factor, other in ((left, right), (right, left)):
        if any(lo > 0 or hi < 0 for lo, hi in (box[other], box[result])):
            box.narrow(factor, *intervals.quotient_bounds(box[result], box[other]))


def _divide(box: Box, dividend: Operand, divisor: Operand, result: Operand) -> None:
    box.narrow(result, *intervals.quotient_bounds(box[dividend], box[divisor]))
    lo, hi = intervals.product_bounds(box[result], box[divisor])
    least, most = intervals.remainder_bounds(box[dividend], box[divisor])
    box.narrow(dividend, lo + least, hi + most)


def _modulo(box: Box, dividend: Operand, divisor: Operand, result: Operand) -> None:
    box.narrow(result, *intervals.remainder_bounds(box[dividend], box[divisor]))


def _power(box: Box, base: Operand, exponent: Operand, result: Operand) -> None:
    # With the exponent capped, the power is either exact or past the largest bound.
    cap = LARGEST_BOUND.bit_length()
    reach = max(intervals.magnitude(box[base]), 1) ** min(max(box[exponent][1], 0), cap)
    box.narrow(result, 0 if box[base][0] >= 0 else -reach, reach)
    if box[exponent][0] > 0:
        reach = intervals.magnitude(box[result])
        box.narrow(base, -reach, reach)


def _absolute(box: Box, operand: Operand, result: Operand) -> None:
    lo, hi = box[operand]
    box.narrow(result, max(lo, -hi, 0), max(-lo, hi))
    box.narrow(operand, -box[result][1], box[result][1])


def _extremum(
    best: Callable[[Iterable[int]], int], box: Box, result: Operand, operands: Sequence[Operand]
) -> None:
    if operands:
        box.narrow(result, best(box[x][0] for x in operands), best(box[x][1] for x in operands))
    lo, hi = (-UNBOUNDED, box[result][1]) if best is max else (box[result][0], UNBOUNDED)
    for operand in operands:
        box.narrow(operand, lo, hi)


def _index(box: Box, index: Operand, entries: Sequence[object], result: object) -> None:
    box.narrow(index, 1, len(entries))


def _element(box: Box, index: Operand, entries: Sequence[Operand], result: Operand) -> None:
    _index(box, index, entries, result)
    first, last = box[index]
    reachable = entries[max(first - 1, 0) : max(last, 0)]
    if reachable and result in box.ranges:
        ends = [x for x in reachable if isinstance(x, int)]
        ends += [end for x in set(reachable).difference(ends) for end in box[x]]
        box.narrow(result, min(ends), max(ends))
    if len(reachable) == 1:
        box.narrow(reachable[0], *box[result])


def _cardinality(box: Box, members: IntSet | Variable, result: Operand) -> None:
    universe = members if isinstance(members, IntSet) else members.domain
    box.narrow(result, 0, UNBOUNDED if universe is None else universe.size)


RULES: dict[str, Callable[..., None]] = {
    "int_eq": lambda box, left, right: _equal(box, (1,), (left,), right),
    "int_le": lambda box, *pair: _at_most(box, (1, -1), pair, 0),
    "int_lt": lambda box, *pair: _at_most(box, (1, -1), pair, -1),
    "int_lin_le": _at_most,
    "int_lin_eq": _equal,
    "bool_lin_eq": _equal,
    "bool2int": lambda box, flag, result: box.narrow(result, *box[flag]),
    "int_plus": lambda box, left, right, result: _equal(box, (1, 1), (left, right), result),
    "int_times": _times,
    "int_div": _divide,
    "int_mod": _modulo,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "int_abs": _absolute,
    "int_max": lambda box, left, right, result: _extremum(max, box, result, (left, right)),
    "int_min": lambda box, left, right, result: _extremum(min, box, result, (left, right)),
    "array_int_maximum": partial(_extremum, max),
    "array_int_minimum": partial(_extremum, min),
    "array_int_element": _element,
    "array_var_int_element": _element,
    "array_bool_element": _index,
    "array_var_bool_element": _index,
    "array_set_element": _index,
    "array_var_set_element": _index,
    "set_in": lambda box, value, members: box.narrow(value, *box[members]),
    "set_card": _cardinality,
    **GLOBAL_RULES,
}

# The argument that a constraint defines, even where no annotation says so.
RESULT_POSITIONS = {
    **{f"int_{name}": -1 for name in ("plus", "times", "div", "mod", "pow", "pow_fixed", "abs")},
    **dict.fromkeys(("int_max", "int_min", "array_var_int_element"), -1),
    **dict.fromkeys(("array_int_maximum", "array_int_minimum"), 0),
}
