"""One form for all the linear float builtins."""

from fractions import Fraction
from math import fabs
from typing import Any, NamedTuple

from fzn2amo.flatzinc.constants import COMPUTED_ERROR, Rational, error_of, inexact
from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.skeleton import literal_of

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


def _sum(a: Rational, b: Rational) -> Rational:
    """MiniZinc, too, has added them, in doubles."""
    cancelled = COMPUTED_ERROR * min(fabs(a), fabs(b)) if (a < 0) != (b < 0) else 0
    return inexact(a + b, error_of(a) + error_of(b) + cancelled)


def _product(a: Rational, b: Rational) -> Rational:
    return inexact(a * b, error_of(a) * fabs(b) + error_of(b) * fabs(a))
