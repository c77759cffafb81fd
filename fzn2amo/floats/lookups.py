"""Floats that one integer of few values selects. They are kept as doubles until they are summed."""

from fractions import Fraction
from math import fabs

from fzn2amo.flatzinc.constants import Rational
from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.integer_model import Integer, IntegerModel
from fzn2amo.floats.sums import DRIFT, Deferred, Sum


class Lookup(Deferred):
    """`values[index]`, counted from 1. Each value has an error of its own."""

    def __init__(self, index: Integer, values: list[float], errors: list[float]) -> None:
        self.index = index
        self.values = values
        self.errors = errors
        self.bounds = Fraction(min(values)), Fraction(max(values))
        self.error = max(errors)

    def clip(self, lo: Rational, hi: Rational) -> None:
        first, last = float(lo), float(hi)
        pairs = zip(self.values, self.errors, strict=True)
        self.errors = [error if first <= value <= last else 0.0 for value, error in pairs]
        self.values = [min(max(value, first), last) for value in self.values]
        self.bounds = Fraction(min(self.values)), Fraction(max(self.values))
        self.error = max(self.errors)

    def _expand(self) -> Sum:
        raise AssertionError("a look-up is rounded together with its weight")


def as_lookup(model: IntegerModel, total: Sum, most_values: int) -> Lookup | None:
    """None unless the sum has one term, which is a look-up or a variable of few values."""
    if len(total.weights) != 1:
        return None
    ((term, weight),) = total.weights.items()
    factor = float(weight)
    if isinstance(term, Lookup):
        values = [factor * value + total.constant for value in term.values]
        pairs = zip(term.values, term.errors, strict=True)
        errors = [
            fabs(factor) * (error + DRIFT * abs(value)) + total.error for value, error in pairs
        ]
        return Lookup(term.index, values, errors)
    if not isinstance(term, Variable) or not term.domain:
        return None
    if term in model.tables:
        index, entries = model.tables[term]
    elif term.domain.hi - term.domain.lo < most_values:
        entries = list(range(term.domain.lo, term.domain.hi + 1))
        index = model.total({term: 1}, 1 - term.domain.lo)
    else:
        return None
    values = [float(weight * entry + total.constant) for entry in entries]
    error = 0.0 if total.is_exact else total.error
    return Lookup(index, values, [error + DRIFT / 64 * abs(value) for value in values])
