"""Comment lines that lead from a SAT solver's model back to the model's output variables.

Each is `c map LITERAL NAME OPERATOR VALUE`. Apply in order those whose literal holds: `=` and `>=`
set the variable, `+=` adds to it, and `contains` adds members to a set.
"""

from collections.abc import Iterator

from fzn2amo.encode.formula import Formula
from fzn2amo.flatzinc.sources import named_outputs
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.model import TRUE, Int, Sum
from fzn2amo.native._core import Cnf, Numbering

# A literal, and what it says about a variable.
Statement = tuple[int, str]


def map_statements(bindings: Bindings, formula: Formula) -> list[Statement]:
    """This completes the formula first, since each new threshold changes how an integer reads."""
    outputs = [(name, bindings.get(atom)) for name, atom in named_outputs(bindings.flat)]
    tables = Sum([(1, term) for _, term in outputs if isinstance(term, Int)]).tables
    for encoded in [formula.integers[variable.index] for variable in tables]:
        for value in encoded.domain:
            encoded.equals(value)
    formula.link()
    return [
        (literal, f"{name} {claim}")
        for name, term in outputs
        for literal, claim in _claims(term, formula)
    ]


def format_map(statements: list[Statement], cnf: Cnf, numbering: Numbering) -> bytes:
    """This numbers the literals that no clause holds."""
    lines = [
        f"c map {'true' if value else numbering.to_solver(literal)} {text}\n"
        for literal, text in statements
        if (value := cnf.value(literal)) >= 0
    ]
    return "".join(lines).encode()


def _claims(term: object, formula: Formula) -> Iterator[Statement]:
    if isinstance(term, int):
        yield from ((term, "= true"), (-term, "= false"))
    elif isinstance(term, IntSet):
        yield from ((TRUE, f"contains {lo}..{hi}") for lo, hi in term.ranges())
    elif isinstance(term, dict):
        yield from ((literal, f"contains {member}") for member, literal in term.items())
    elif isinstance(term, Int):
        yield from _integer_claims(Sum(((1, term),)), formula)


def _integer_claims(total: Sum, formula: Formula) -> Iterator[Statement]:
    value, steps = total.constant, [(weight, item) for item, weight in total.literals.items()]
    is_ladder = len(total) == 1 and not total.tables
    for variable, coefficient in total.integers.items():
        encoded = formula.integers[variable.index]
        is_ladder &= encoded.is_read_by_thresholds
        constant, parts = encoded.expansion()
        value += coefficient * constant
        steps += [(coefficient * weight, literal) for weight, literal in parts]
    for variable, table in total.tables.items():
        encoded = formula.integers[variable.index]
        steps += [(table[key], encoded.equals(key)) for key in encoded.domain if table[key]]
    if is_ladder and steps and steps[0][0] < 0:
        value += sum([weight for weight, _ in steps])
        steps = [(-weight, -literal) for weight, literal in reversed(steps)]
    yield TRUE, f"{'>=' if is_ladder and steps else '='} {value}"
    for weight, literal in steps:
        value += weight
        yield literal, f">= {value}" if is_ladder else f"+= {weight}"
