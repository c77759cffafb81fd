"""Tells the integers that only name things, such as machines or colours, from those that count."""

from collections import defaultdict
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.model import TRUE, IntVar, Linear, Model, Sum
from fzn2amo.model.globals import AllDifferent, Global, Maximum, integers_of


class Labels(NamedTuple):
    """No constraint depends on the order of these integers' values, except for one cap.

    The members of a palette are compared with each other, so their values can only move together.
    The cap keeps the greatest value of `capped` down, as when the number of colours is minimised.
    """

    palettes: list[list[IntVar]]
    capped: list[IntVar]


def compared_pair(linear: Linear) -> tuple[IntVar, IntVar] | None:
    """The two integers that it equates."""
    total = linear.total
    if linear.is_equality and len(total) == len(total.integers) == 2 and not total.constant:
        (first, weight), (second, opposite) = total.integers.items()
        if weight == -opposite:
            return first, second
    return None


def is_redundant(constraint: Global) -> bool:
    return isinstance(constraint, AllDifferent) and constraint.is_listed


def find_labels(model: Model) -> Labels:
    uses: dict[IntVar, int] = defaultdict(int)  # as a number
    pairs = []
    for linear in model.linears:
        if pair := compared_pair(linear):
            pairs.append(pair)
        else:
            for variable in linear.total.integers:
                uses[variable] += 1
    views = [
        Sum(((1, operand),))
        for constraint, _ in model.globals
        if not is_redundant(constraint)
        for operand in integers_of(constraint)
    ]
    for view in views:
        for variable in view.integers:
            uses[variable] += 1
    objective = model.objective or Sum()
    totals = [objective, *views, *[linear.total for linear in model.linears]]
    tied = {x for total in totals for x in total.tables}.union(*pairs)
    capped = _capped(model, uses, tied)
    for variable in objective.integers:
        uses[variable] += 1

    palette_of = {variable: [variable] for variable in model.integers}
    for first, second in pairs + [(capped[0], variable) for variable in capped]:
        smaller, larger = sorted((palette_of[first], palette_of[second]), key=len)
        if smaller is not larger:
            larger += smaller
            palette_of |= dict.fromkeys(smaller, larger)
    if capped and len(palette_of[capped[0]]) == len(capped):
        for variable in capped:
            uses[variable] -= 1
    palettes = [
        palette
        for palette in {id(palette): palette for palette in palette_of.values()}.values()
        if all(not uses[variable] and _has_only_values(variable) for variable in palette)
    ]
    is_kept = bool(capped) and any(palette is palette_of[capped[0]] for palette in palettes)
    return Labels(palettes, capped if is_kept else [])


def _has_only_values(variable: IntVar) -> bool:
    """The bounds next to the two ends say only whether it takes that end."""
    if variable.binary or not 2 <= variable.size <= parameters.presolve.most_labels:
        return False
    if variable.lo in variable.equalities or variable.hi in variable.equalities:
        return False  # an end has two literals
    return variable.thresholds.keys() <= {variable.lo, variable.domain.floor(variable.hi - 1)}


def _capped(model: Model, uses: dict[IntVar, int], tied: set[IntVar]) -> list[IntVar]:
    """Integers of which the objective wants the greatest to be small."""
    objective = model.objective or Sum()
    caps = [cap for cap, weight in objective.integers.items() if weight > 0]
    for cap in caps if len(objective.integers) <= parameters.presolve.most_cost_sums else ():
        for constraint, _ in model.globals:
            if isinstance(constraint, Maximum) and constraint.result is cap:
                operands = [x for x in constraint.operands if isinstance(x, IntVar)]
                # The result must be free to fall with its operands.
                is_free = uses[cap] == 1 and not (cap.thresholds or cap.equalities or cap.binary)
                is_free &= cap not in tied
                is_free &= cap.domain.covers(max(x.lo for x in constraint.operands), cap.hi)
                if is_free and len(set(operands)) == len(constraint.operands):
                    return operands
        below = [_below(linear, cap) for linear in model.linears]
        operands = [variable for variable in below if variable is not None]
        if len(set(operands)) == len(operands) > 2:
            return operands
    return []


def _below(linear: Linear, cap: IntVar) -> IntVar | None:
    """The integer that it keeps at or below the cap."""
    total = linear.total
    is_plain = linear.guard == TRUE and not (linear.is_equality or total.constant)
    if is_plain and len(total) == len(total.integers) == 2 and total.integers.get(cap) == -1:
        return next((x for x, weight in total.integers.items() if weight == 1), None)
    return None
