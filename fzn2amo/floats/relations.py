"""One form for all the linear float builtins."""

from typing import Any, NamedTuple

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.skeleton import literal_of
from fzn2amo.floats.sums import Rational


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
    constant = -limit
    for factor, atom in zip(factors, atoms, strict=True):
        if not isinstance(atom, Variable):
            constant += factor * atom
        elif weight := (weights.pop(atom) + factor if atom in weights else factor):
            weights[atom] = weight
    return Relation(weights, constant, name, suffix, control)
