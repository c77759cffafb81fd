"""Takes constraints back out of the domains of helper variables.

Even under `-g`, MiniZinc states `abs(x - y) <= 1` only by the domain of the helper for `abs`.
That bound must not stay in force merely because another constraint uses the same helper.
"""

from collections.abc import Callable, Iterator

from fzn2amo.flatzinc.limits import MAX_INTEGER
from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.intset import IntSet
from fzn2amo.lower.domains.box import UNBOUNDED, Box
from fzn2amo.lower.domains.rules import RULES
from fzn2amo.why.variables import variables_of

_Domain = IntSet | None


def folded_bounds(
    definitions: dict[Variable, Constraint],
) -> tuple[dict[Variable, _Domain], list[Constraint]]:
    """Domains that hold all values of the definitions, and constraints that narrow them again."""
    widened: dict[Variable, _Domain] = {}
    bounds = []
    for variable in _operands_first(definitions):
        definition, domain = definitions[variable], variable.domain
        if variable.kind != "int" or not domain:
            continue
        if definition.name == "bool2int" and domain.covers(0, 1):
            continue
        implied = _values(variable, definition, lambda x: x.domain)
        has_wider_operand = not widened.keys().isdisjoint(variables_of(definition))
        is_narrowed = implied is None or bool(implied - domain)
        if not (is_narrowed or has_wider_operand):
            continue
        wide = _values(variable, definition, lambda x: widened.get(x, x.domain))
        widened[variable] = None if wide is None else wide | domain
        if is_narrowed:
            # An end that the operands' bounds explain is theirs to enforce.
            if implied is not None and wide is not None:
                if implied.lo in domain:
                    domain |= IntSet.span(wide.lo, implied.lo)
                if implied.hi in domain:
                    domain |= IntSet.span(implied.hi, wide.hi)
            bounds.append(
                definition._replace(name="set_in", arguments=(variable, domain), defines=None)
            )
    return widened, bounds


def _values(
    variable: Variable, definition: Constraint, domain_of: Callable[[Variable], _Domain]
) -> _Domain:
    """What the definition may give, whatever the variable's own domain. None if unbounded."""
    box = Box(())
    for operand in variables_of(definition):
        if operand.kind == "int":
            domain = None if operand is variable else domain_of(operand)
            box.ranges[operand] = (domain.lo, domain.hi) if domain else (-UNBOUNDED, UNBOUNDED)
    if variable not in box.ranges:
        return None
    if definition.name in RULES:
        RULES[definition.name](box, *definition.arguments)
    lo, hi = box[variable]
    if max(-lo, hi) > MAX_INTEGER:
        return None
    if definition.name == "array_int_element" and definition.arguments[-1] is variable:
        return IntSet.span(lo, hi) & IntSet.of(definition.arguments[1])
    return IntSet.span(lo, hi)


def _operands_first(definitions: dict[Variable, Constraint]) -> Iterator[Variable]:
    seen = set()
    stack = [(variable, False) for variable in reversed(definitions) if variable.kind == "int"]
    while stack:
        variable, is_ready = stack.pop()
        if is_ready:
            yield variable
        elif variable not in seen:
            seen.add(variable)
            stack.append((variable, True))
            operands = variables_of(definitions[variable])
            stack += [(x, False) for x in operands if x.kind == "int" and x in definitions]
