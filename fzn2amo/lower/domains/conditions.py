"""Bounds from comparisons that hold only under a condition, as in `b -> x = y`.

Each such case may bound a variable on one side. If one of the cases that do so must hold, then the
weakest of their bounds does.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from fzn2amo.flatzinc.comparisons import Comparison, as_comparison
from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.skeleton import Skeleton, literal_of
from fzn2amo.lower.domains.box import LARGEST_BOUND, UNBOUNDED, Box
from fzn2amo.lower.domains.network import Network

# Each open variable of a case reads all of it, so a long sum of them would take quadratic time.
_MOST_OPEN_VARIABLES = 8


class _Case(NamedTuple):
    """`condition -> sum <= limit`."""

    condition: int
    weights: dict[Variable, int]
    limit: int


def add_conditional_rules(network: Network, constraints: list[Constraint]) -> None:
    """Add a rule for each side of a variable that still lacks its bound."""
    box = network.box
    cases: defaultdict[tuple[Variable, int], list[_Case]] = defaultdict(list)
    for comparison in filter(None, map(as_comparison, constraints)):
        open_variables = [x for x in comparison.weights if not box.is_bounded(x)]
        if 0 < len(open_variables) <= _MOST_OPEN_VARIABLES:
            for case in _cases_of(comparison):
                for variable in open_variables:
                    sign = 1 if case.weights[variable] > 0 else -1
                    if abs(box[variable][sign > 0]) == UNBOUNDED:
                        cases[variable, sign].append(case)
    if not cases:
        return
    needs_one_of = cache(Skeleton(constraints).needs_one_of)
    for (variable, sign), variable_cases in cases.items():
        others = {x: None for case in variable_cases for x in case.weights if x is not variable}
        watched = [x for x in others if x in box.ranges]
        network.add(_bound_by_cases, (variable, sign, variable_cases, needs_one_of), watched)


def _cases_of(comparison: Comparison) -> Iterator[_Case]:
    literal = literal_of(comparison.control)
    branches = [(literal, comparison)] if isinstance(comparison.control, Variable) else []
    if comparison.is_reified and comparison.control is not True:
        branches.append((-literal, comparison.negated()))
    for condition, (weights, relation, limit, _, _) in branches:
        if relation != "ne":
            yield _Case(condition, weights, limit)
        if relation == "eq":
            yield _Case(condition, {x: -weight for x, weight in weights.items()}, -limit)


def _bound_by_cases(
    box: Box,
    variable: Variable,
    sign: int,
    cases: list[_Case],
    needs_one_of: Callable[[frozenset[int]], bool],
) -> None:
    """Bound `sign * variable` from above."""
    bounds = {}
    for condition, weights, limit in cases:
        others = sum([w * box[x][w < 0] for x, w in weights.items() if x is not variable])
        if (bound := (limit - others) // abs(weights[variable])) <= LARGEST_BOUND:
            bounds[condition] = bound
    if bounds and needs_one_of(frozenset(bounds)):
        weakest = max(bounds.values())
        box.narrow(variable, *((-UNBOUNDED, weakest) if sign > 0 else (-weakest, UNBOUNDED)))
