"""The value of a float: a sum with rational weights, and a bound on its error."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import fabs, lcm

from fzn2amo.flatzinc.constants import Rational, error_of, inexact
from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.integer_model import Integer, assumed_bounds

ROUNDING = 2.0**-53  # the relative error of one operation on doubles
DRIFT = 2.0**-46  # the relative error of a deferred term's weight
_LONGEST_DENOMINATOR = 512  # bits; a recurrence would lengthen it at every step

Range = tuple[Rational, Rational]


class Deferred(ABC):
    """A term that gets variables only if they are needed: a comparison can often do without."""

    bounds: Range
    error: float  # of its bounds, and of its value before any rounding to whole numbers
    is_bounded = True

    @cached_property
    def expansion(self) -> Sum:
        return self._expand()

    @abstractmethod
    def _expand(self) -> Sum:
        """The same number, in terms that are nearer to variables."""

    def determinant(self) -> Sum:
        """A sum that has another value whenever this term has, and only then."""
        return Sum.of(self)

    def clip(self, lo: Rational, hi: Rational) -> None:  # noqa: B027 (most terms have no use for it)
        """Values outside this range are ruled out, so they need not be told apart."""


Term = Variable | Deferred


class Sum:
    """`weights . terms + constant`. Never change one.

    Apart from its deferred terms, it is within `error` both of the true value and of any bound that
    MiniZinc derived in doubles. If it `is_exact`, the first of those errors is zero.
    """

    def __init__(
        self,
        weights: dict[Term, Rational],
        constant: Rational = 0,
        error: float = 0.0,
        is_exact: bool = True,
    ) -> None:
        self.weights = weights
        self.constant = constant
        self.error = error
        self.is_exact = is_exact

    @staticmethod
    def of(item: Rational | Term, weight: Rational = 1) -> Sum:
        if isinstance(item, Variable | Deferred):
            return Sum({item: weight})
        return Sum({}, item * weight, error_of(item) * fabs(weight), not error_of(item))

    @cached_property
    def bounds(self) -> Range:
        lo = hi = self.constant
        for term, weight in self.weights.items():
            ends = _bounds_of(term)
            lo += weight * ends[weight < 0]
            hi += weight * ends[weight > 0]
        return lo, hi

    @property
    def size(self) -> float:
        """The largest absolute value."""
        return float(max(map(fabs, self.bounds)))

    @cached_property
    def magnitude(self) -> float:
        """The sum of the sizes of its parts, which no cancellation lessens."""
        sizes = [fabs(weight) * size_of(term) for term, weight in self.weights.items()]
        return fabs(self.constant) + sum(sizes)

    @cached_property
    def scale(self) -> int:
        """The least that makes the constant and the weights whole."""
        return lcm(self.constant.denominator, *{w.denominator for w in self.weights.values()})

    @cached_property
    def deferred(self) -> list[Deferred]:
        return [term for term in self.weights if type(term) is not Variable]  # type: ignore[misc]

    @property
    def total_error(self) -> float:
        """With that of the deferred terms."""
        errors = [fabs(self.weights[x]) * (x.error + DRIFT * size_of(x)) for x in self.deferred]
        return self.error + sum(errors, 0.0)

    @property
    def is_bounded(self) -> bool:
        """Whether `bounds` rests on no assumed range."""
        return all(
            x.domain is not None if isinstance(x, Variable) else x.is_bounded for x in self.weights
        )

    def as_constant(self) -> Rational:
        """For a sum without terms."""
        return inexact(self.constant, 0.0 if self.is_exact else self.error)

    def blurred(self, error: float) -> Sum:
        return Sum(self.weights, self.constant, self.error + error, False) if error else self

    def __neg__(self) -> Sum:
        weights = {term: -weight for term, weight in self.weights.items()}
        return Sum(weights, -self.constant, self.error, self.is_exact)

    def __sub__(self, other: Sum) -> Sum:
        return combined([(1, self), (-1, other)])


def combined(parts: Iterable[tuple[Rational, Sum]]) -> Sum:
    """The sum of the parts, each times its factor."""
    weights: dict[Term, Rational] = {}
    constant: Rational = 0
    error = magnitude = 0.0
    is_exact, count = True, 0
    for factor, part in parts:
        count += 1
        size, doubt = fabs(factor), error_of(factor)
        # A deferred term may be far smaller than its bounds, so its error is reckoned later.
        reach = _plain_magnitude(part) if part.deferred else part.magnitude
        magnitude += size * reach
        error += size * part.error + doubt * (part.magnitude if doubt > DRIFT * size else reach)
        is_exact = is_exact and part.is_exact and not doubt
        if part.constant:
            constant += factor * part.constant
        for term, weight in part.weights.items():
            weight = factor if weight == 1 else factor * weight
            if total := (weights.pop(term) + weight if term in weights else weight):
                weights[term] = total
    for term, weight in weights.items():
        if weight.denominator.bit_length() > _LONGEST_DENOMINATOR:
            weights[term], is_exact = Fraction(float(weight)) or weight, False
    return Sum(weights, constant, error + (count + 8) * ROUNDING * magnitude, is_exact)


def expanded(total: Sum, kept: type | tuple[()] = ()) -> Sum:
    """Without deferred terms, except those of the class that is `kept`."""
    while deferred := [term for term in total.deferred if not isinstance(term, kept)]:
        weights = dict(total.weights)
        parts = [(weights.pop(term), term.expansion) for term in deferred]
        drift = DRIFT * sum([fabs(w) * _plain_magnitude(part) for w, part in parts])
        rest = Sum(weights, total.constant, total.error + drift, total.is_exact)
        total = combined([(1, rest), *parts])
    return total


def in_units(units: Integer, step: Rational, like: Sum) -> Sum:
    """`units * step`, with the error of another sum."""
    plain = Sum.of(units, step)
    return Sum(plain.weights, plain.constant, like.error, like.is_exact)


def reciprocal(number: Rational) -> Rational:
    return inexact(1 / Fraction(number), error_of(number) / fabs(number) / fabs(number))


def size_of(term: Term) -> float:
    lo, hi = _bounds_of(term)
    return float(max(-lo, hi))


def _bounds_of(term: Term) -> Range:
    return assumed_bounds(term) if isinstance(term, Variable) else term.bounds


def _plain_magnitude(total: Sum) -> float:
    sizes = [fabs(w) * size_of(x) for x, w in total.weights.items() if type(x) is Variable]
    return fabs(total.constant) + sum(sizes, 0.0)
