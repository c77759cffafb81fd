"""One form for every comparison of integers: plain, reified or implied, of two or of a sum."""

from typing import NamedTuple

from fzn2amo.flatzinc.model import Constraint, Variable

_FORMS = {
    f"int_{kind}{relation}{suffix}": (relation, bool(kind), suffix)
    for kind in ("", "lin_")
    for relation in ("eq", "ne", "le", "lt")
    for suffix in ("", "_reif", "_imp")
}


class Comparison(NamedTuple):
    """`control -> sum <relation> limit`, and the converse if it is reified."""

    weights: dict[Variable, int]  # none is zero
    relation: str  # eq, ne or le
    limit: int
    control: bool | Variable
    is_reified: bool

    def negated(self) -> "Comparison":
        if self.relation != "le":
            return self._replace(relation="ne" if self.relation == "eq" else "eq")
        weights = {variable: -weight for variable, weight in self.weights.items()}
        return self._replace(weights=weights, limit=-self.limit - 1)


def as_comparison(constraint: Constraint) -> Comparison | None:
    if constraint.name not in _FORMS:
        return None
    relation, is_sum, suffix = _FORMS[constraint.name]
    arguments = constraint.arguments
    coefficients, operands, limit = arguments[:3] if is_sum else ((1, -1), arguments[:2], 0)
    if relation == "lt":
        relation, limit = "le", limit - 1
    weights: dict[Variable, int] = {}
    for coefficient, operand in zip(coefficients, operands, strict=True):
        if not isinstance(operand, Variable):
            limit -= coefficient * operand
        elif weight := weights.pop(operand, 0) + coefficient:
            weights[operand] = weight
    return Comparison(
        weights, relation, limit, arguments[-1] if suffix else True, suffix == "_reif"
    )
