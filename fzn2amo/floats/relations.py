"""One form for all the linear float builtins."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import fabs
from typing import Any, NamedTuple

from fzn2amo.flatzinc.constants import COMPUTED_ERROR, Rational, error_of, inexact
from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.skeleton import literal_of
from fzn2amo.intset import IntSet

# MiniZinc writes `x < 0` as `x <= -4.9e-324`.
BESIDE_ZERO = Fraction(1, 10**300)


class Relation(NamedTuple):
    """`weights . variables + constant` is `eq`, `ne`, `le` or `lt` zero. No weight is zero.

    With the suffix `_reif` or `_imp`, `control` holds the Boolean.
    """

    weights: dict[Variable, Rational]
    constant: Rational
    name: str
    suffix: str
    control: tuple[Any, ...]

    def condition_of_equality(self) -> int | None:
        """The literal of the `Skeleton` under which the sum is zero."""
        literal = literal_of(self.control[0] if self.control else True)
        if self.name == "eq":
            return literal
        return -literal if (self.name, self.suffix) == ("ne", "_reif") else None


def as_relation(constraint: Constraint) -> Relation:
    stem = constraint.name.removesuffix("_reif").removesuffix("_imp")
    suffix, arguments = constraint.name.removeprefix(stem), constraint.arguments
    operands, control = (arguments[:-1], arguments[-1:]) if suffix else (arguments, ())
    name = "eq" if stem in ("int2float", "float_plus") else stem[-2:]
    if stem.startswith("float_lin"):
        factors, atoms, limit = operands
    else:
        factors, atoms, limit = [1] * (len(operands) - 1) + [-1], operands, 0
    weights: dict[Variable, Rational] = {}
    constant = _product(-1, limit)
    for factor, atom in zip(factors, atoms, strict=True):
        if not isinstance(atom, Variable):
            constant = _sum(constant, _product(factor, atom))
        elif weight := (_sum(weights.pop(atom), factor) if atom in weights else factor):
            weights[atom] = weight
    if name == "le" and 0 < constant < BESIDE_ZERO:
        name, constant = "lt", 0
    return Relation(weights, constant, name, suffix, control)


def as_integer_tests(relations: Iterable[Relation]) -> Iterator[Constraint]:
    """Tells the `Skeleton` which comparisons of one sum exclude each other, as x < 2 and x >= 2 do.

    An integer stands for the sum: it is even at each of the limits, and odd between them.
    """
    by_sum: defaultdict[object, list[tuple[Relation, Fraction, bool]]] = defaultdict(list)
    for relation in relations:
        if relation.suffix == "_reif" and relation.weights:
            lead = Fraction(relation.weights[min(relation.weights, key=lambda x: x.index)])
            terms = frozenset((x, weight / lead) for x, weight in relation.weights.items())
            by_sum[terms].append((relation, -relation.constant / lead, lead > 0))
    for tests in by_sum.values():
        places = {limit: 2 * at for at, limit in enumerate(sorted({each[1] for each in tests}))}
        last = 2 * len(places) - 1
        total = Variable(0, "", "int", IntSet.span(-1, last), 0)
        for relation, limit, is_rising in tests if len(tests) > 1 else ():
            at, gap = places[limit], relation.name == "lt"
            passing = IntSet.span(-1, at - gap) if is_rising else IntSet.span(at + gap, last)
            if relation.name in ("eq", "ne"):
                tie = IntSet.span(at, at)
                passing = tie if relation.name == "eq" else IntSet.span(-1, last) - tie
            yield Constraint("set_in_reif", (total, passing, *relation.control), 0)


def _sum(a: Rational, b: Rational) -> Rational:
    """MiniZinc, too, has added them, in doubles."""
    cancelled = COMPUTED_ERROR * min(fabs(a), fabs(b)) if (a < 0) != (b < 0) else 0
    return inexact(a + b, error_of(a) + error_of(b) + cancelled)


def _product(a: Rational, b: Rational) -> Rational:
    return inexact(a * b, error_of(a) * fabs(b) + error_of(b) * fabs(a))
