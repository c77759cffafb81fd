"""States values of flat variables as conditions on the core model's terms."""

from collections.abc import Mapping

from fzn2amo.events import Scalar
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.sources import MADE_UP
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.definitions import printed_variables
from fzn2amo.model import FALSE, Int, IntVar, Sum, TwoValued

# Each term lies between the two values.
Condition = list[tuple[Int, int, int]]


def exposed_variables(flat: FlatModel) -> set[Variable]:
    """Those that a user can name."""
    named = {
        x for x in flat.variables if x is flat.solve.objective or not x.name.startswith(MADE_UP)
    }
    return named | printed_variables(flat)


def expose(bindings: Bindings) -> None:
    """A view may need literals before the engine is loaded, if it is to take a condition."""
    exposed = exposed_variables(bindings.flat)
    for term in bindings.get_each(x for x in bindings.flat.variables if x in exposed):
        if isinstance(term, Int) and not _is_plain(term):
            Sum(((1, term),))


def lower_start(
    bindings: Bindings, values: Mapping[int, Scalar], is_whole: bool
) -> list[Condition]:
    """Decisions come before what they define. A whole solution can do without its views."""
    flat = bindings.flat
    defined = {constraint.defines for constraint in flat.constraints} | {flat.solve.objective}
    variables = sorted((flat.variables[index] for index in values), key=defined.__contains__)
    exposed = () if is_whole else exposed_variables(flat)
    variables = [x for x in variables if _is_plain(bindings.get(x)) or x in exposed]
    return [equal_to(bindings.get(x), values[x.index]) for x in variables]


def equal_to(term: object, value: Scalar) -> Condition:
    """Empty for a set that has no literals for its members."""
    if not isinstance(term, dict) or not isinstance(value, IntSet):
        return between(term, value, value) if isinstance(value, int) else []
    if value - IntSet.of(term):
        return between(FALSE, 1, 1)
    return [(TwoValued.of(literal), m in value, m in value) for m, literal in term.items()]


def between(term: object, least: int, most: int) -> Condition:
    term = TwoValued.of(term) if isinstance(term, int) else term
    return [(term, int(least), int(most))] if isinstance(term, Int) else []


def _is_plain(term: object) -> bool:
    return isinstance(term, int | dict | IntVar | TwoValued)
