"""A maximum: clauses on the thresholds of a narrow result, and comparisons for a wide one."""

from fzn2amo.lower.operands import is_small
from fzn2amo.model import Int, Model
from fzn2amo.model.linear import difference, is_le, post_le

_THRESHOLD_COUNT = 500  # values of a maximum that get clauses of their own


def decompose_maximum(model: Model, result: Int, operands: list[Int]) -> None:
    floor = max(operand.lo for operand in operands)
    if is_small(model, result.size, _THRESHOLD_COUNT):
        for value in result.values():
            at_most, at_least = result.at_most(value), result.at_least(value)
            for operand in operands:
                if value < operand.hi:
                    model.add_clause((-at_most, operand.at_most(value)))
            if value > floor:
                model.add_clause([-at_least, *(x.at_least(value) for x in operands)])
    else:
        for operand in operands:
            post_le(model, difference(operand, result))
        model.add_clause([is_le(model, difference(result, x)) for x in operands])
