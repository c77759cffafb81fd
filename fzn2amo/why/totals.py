"""Says in a sentence why sums conflict: together they ask for more than there is, or allow less.

The solver itself finds how much there is, so the sentence is as sure as the conflict.
"""

from collections.abc import Callable
from typing import NamedTuple

from fzn2amo.flatzinc.comparisons import as_comparison
from fzn2amo.flatzinc.model import Constraint, Solve, Variable
from fzn2amo.why.excerpt import Excerpt
from fzn2amo.why.rules import Rules
from fzn2amo.why.trial import Trials

_NAMED = 4


class _Demand(NamedTuple):
    """`sign * (weights . variables) >= sign * limit`, with positive weights."""

    rule: int
    position: int
    weights: dict[Variable, int]
    limit: int


def failed_total(
    rules: Rules, conflict: list[int], trials: Trials, seconds: float, name: Callable[[int], str]
) -> str | None:
    sums = {c.defines for c in rules.constraints if c.name in ("int_lin_eq", "bool_lin_eq")}
    for sign in (1, -1):
        demands = [
            demand
            for rule in conflict
            for position in rules.members[rule]
            if (demand := _as_demand(rule, position, rules.constraints[position], sign, sums))
        ]
        needed = sum(demand.limit for demand in demands)
        possible = _extreme_total(rules, conflict, demands, sign, trials, seconds)
        if possible is not None and sign * possible < sign * needed:
            names = list(dict.fromkeys(name(demand.rule) for demand in demands))
            return _sentence(names, sign, needed, possible)
    return None


def _as_demand(
    rule: int, position: int, constraint: Constraint, sign: int, sums: set[Variable | None]
) -> _Demand | None:
    if constraint.name == "set_in" and isinstance(total := constraint.arguments[0], Variable):
        allowed = constraint.arguments[1]
        limit = allowed.lo if sign > 0 else allowed.hi
        return _Demand(rule, position, {total: 1}, limit) if total in sums and allowed else None
    comparison = as_comparison(constraint)
    if not comparison or comparison.control is not True or comparison.relation == "ne":
        return None
    weights = comparison.weights
    signs = {1 if weight > 0 else -1 for weight in weights.values()}
    if len(signs) != 1 or (len(weights) == 1 and sums.isdisjoint(weights)):
        return None
    factor = signs.pop()
    if comparison.relation == "le" and factor == sign:
        return None
    positive = {variable: factor * weight for variable, weight in weights.items()}
    return _Demand(rule, position, positive, factor * comparison.limit)


def _extreme_total(
    rules: Rules,
    conflict: list[int],
    demands: list[_Demand],
    sign: int,
    trials: Trials,
    seconds: float,
) -> int | None:
    """A bound on the sum of the demands' left sides, under the conflict's other constraints."""
    if not demands:
        return None
    excerpt = Excerpt(rules, conflict)
    for demand in demands:
        del excerpt.constraints[demand.position]
    terms = [(w, excerpt.copies[x]) for demand in demands for x, w in demand.weights.items()]
    total = excerpt.new_variable("int")
    arguments = [*(w for w, _ in terms), -1], [*(x for _, x in terms), total], 0
    constraints = [*excerpt.constraints.values(), Constraint("int_lin_eq", arguments, 0, total)]
    goal = Solve("maximize" if sign > 0 else "minimize", total)
    outcome = trials.run(excerpt.model(constraints)._replace(solve=goal), seconds)
    if outcome.best is None:
        return None
    return outcome.best.objective if outcome.is_exhausted else outcome.latest_bound


def _sentence(names: list[str], sign: int, needed: int, possible: int) -> str:
    verb = "need" if sign > 0 else "allow"
    if len(names) == 1:
        subject = f"{names[0]} {verb}s"
    elif len(names) <= _NAMED:
        subject = f"Together, {', '.join(names[:-1])} and {names[-1]} {verb}"
    else:
        subject = f"Together, {', '.join(names[:2])} and {len(names) - 2} more {verb}"
    rest = f"at most {possible} is possible" if sign > 0 else f"at least {possible} is needed"
    return f"{subject} a total of {needed}, but {rest}."
