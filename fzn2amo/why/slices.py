"""Small parts of a large model that may conflict by themselves, such as one day of a roster.

A count that fails is about the variables of a few long constraints. So a slice has the variables of
one long constraint, those of others that mostly share them, and every rule on these alone.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from fzn2amo.flatzinc.model import Variable
from fzn2amo.why.rules import Rules
from fzn2amo.why.variables import variables_of

_FEWEST_VARIABLES = 4  # of a long constraint
_MOST_VARIABLES = 2_000
_MOST_PASSES = 4  # all the slices together have at most so many times the model's rules

_Scope = frozenset[Variable]


def slices(rules: Rules) -> list[list[int]]:
    """Those with the fewest rules come first."""
    rules_of = _rules_by_scope(rules)
    scopes_with: defaultdict[Variable, list[_Scope]] = defaultdict(list)
    for scope in rules_of:
        for variable in scope:
            scopes_with[variable].append(scope)
    found: list[list[int]] = []
    covered: set[_Scope] = set()
    room = _MOST_PASSES * len(rules.members)
    for seed in sorted(rules_of, key=len, reverse=True):
        if seed in covered or len(seed) < _FEWEST_VARIABLES or room < 0:
            continue
        shared = Counter(scope for variable in seed for scope in scopes_with[variable])
        alike = [scope for scope, count in shared.items() if 2 * count > max(len(scope), len(seed))]
        variables = seed.union(*alike)
        inside = {scope for x in variables for scope in scopes_with[x] if scope <= variables}
        covered |= inside
        found.append(sorted(rule for scope in inside for rule in rules_of[scope]))
        room -= len(found[-1])
    return sorted(found, key=len)


def _rules_by_scope(rules: Rules) -> dict[_Scope, list[int]]:
    """A scope holds the variables that nothing defines. One that is too large is left out."""
    constraints = rules.constraints
    operands = {c.defines: variables_of(c) for c in constraints if c.defines is not None}
    most = min(_MOST_VARIABLES, (len(rules.flat.variables) - len(operands)) // 2)
    behind: dict[Variable, _Scope | None] = {}

    def joined(variables: Iterable[Variable]) -> _Scope | None:
        parts = {behind.get(x, frozenset()) for x in variables}  # one on a cycle adds nothing
        if len(parts) == 1 or None in parts:
            return None if None in parts else parts.pop()
        scope = frozenset[Variable]().union(*filter(None, parts))
        return scope if len(scope) <= most else None

    entered: set[Variable] = set()
    stack = rules.flat.variables[::-1]
    while stack:
        variable = stack[-1]
        if variable not in entered:
            entered.add(variable)
            stack += [x for x in operands.get(variable, ()) if x not in entered]
        elif stack.pop() not in behind:
            others = [x for x in operands.get(variable, ()) if x is not variable]
            behind[variable] = joined(others) if others else frozenset([variable])

    rules_of: defaultdict[_Scope, list[int]] = defaultdict(list)
    for rule, positions in enumerate(rules.members):
        if scope := joined(x for at in positions for x in variables_of(constraints[at])):
            rules_of[scope].append(rule)
    return rules_of
