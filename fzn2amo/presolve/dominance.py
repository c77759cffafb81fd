"""Drops the values of an integer that another of its values is at least as good as everywhere."""

from collections import defaultdict
from operator import le

from fzn2amo import parameters
from fzn2amo.intset import IntSet
from fzn2amo.model import IntVar, Model, Sum
from fzn2amo.model.globals import integers_of

# The end of a range that was only assumed would make an odd solution.
_LARGEST_SHOWN = 1 << 20


def drop_dominated_values(model: Model) -> list[IntVar]:
    """Only for integers that stand in nothing but sums. Gives those that lost a value."""
    totals = [linear.total for linear in model.linears] + [model.objective or Sum()]
    totals += [linear.total.scaled(-1) for linear in model.linears if linear.is_equality]
    weights: dict[IntVar, list[int]] = defaultdict(list)
    tables: dict[IntVar, list[dict[int, int]]] = defaultdict(list)
    for total in totals:
        for variable, weight in total.integers.items():
            weights[variable].append(weight)
        for variable, table in total.tables.items():
            tables[variable].append(table)
    views = [Sum(((1, x),)) for constraint, _ in model.globals for x in integers_of(constraint)]
    tied = {variable for view in views for variable in (*view.integers, *view.tables)}

    narrowed = []
    for variable in model.integers:
        if variable in tied or variable.thresholds or variable.equalities or variable.binary:
            continue
        signs = {1 if weight > 0 else -1 for weight in weights[variable]}
        kept = _kept_values(variable, signs, tables[variable])
        if (signs or tables[variable]) and kept.size < variable.size:
            variable.restrict(kept)
            narrowed.append(variable)
    return narrowed


def _kept_values(variable: IntVar, signs: set[int], tables: list[dict[int, int]]) -> IntSet:
    """Every sum wants its terms small. `signs` are those of the integer's plain terms."""
    if len(signs) == 2 or (tables and variable.size > parameters.presolve.most_dominated_values):
        return variable.domain
    if not tables:
        end = variable.hi if -1 in signs else variable.lo
        return IntSet.of((end,)) if abs(end) < _LARGEST_SHOWN else variable.domain
    costs = [
        ([*[sign * value for sign in signs], *[table[value] for table in tables]], value)
        for value in variable.domain
    ]
    kept: list[tuple[list[int], int]] = []
    for cost, value in sorted(costs):  # a value can only be beaten by an earlier one
        if not any(all(map(le, better, cost)) for better, _ in kept):
            kept.append((cost, value))
    return IntSet.of(value for _, value in kept)
