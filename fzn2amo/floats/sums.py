"""Floats as scaled integers, and sums of them as integer constraints."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor, gcd, lcm
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Variable
from fzn2amo.floats.integer_model import Bounds, Integer, IntegerModel, bounds_of, check_size

Rational = int | Fraction


class Scaled(NamedTuple):
    """The float `units / scale`. A quotient is also divided by `divisor`, which is positive."""

    units: Integer
    scale: int = 1
    divisor: Variable | None = None

    def without_divisor(self) -> "Scaled":
        if self.divisor is not None:
            raise InputError(
                "a quotient by a variable can only be compared, or added to floats that have no "
                "other divisor; use `div` on integers, as in (1000 * x) div y, or multiply by y"
            )
        return self


class Sum:
    """`(weights . variables + constant) / divisor`, over integer variables."""

    def __init__(
        self, model: IntegerModel, terms: Iterable[tuple[Rational, Scaled]], constant: Rational = 0
    ) -> None:
        terms = [*terms, (constant, Scaled(1))]
        self._model = model
        self._weights: dict[Variable, Rational] = {}
        self._constant: Rational = 0
        self._divisor = next((term.divisor for _, term in terms if term.divisor), None)
        for weight, term in terms:
            self._add(Fraction(weight, term.scale) if term.scale > 1 else weight, term)

    def _add(self, weight: Rational, term: Scaled) -> None:
        units = term.units
        if self._divisor is not None and term.divisor is not self._divisor:
            units = term.without_divisor().units
            if isinstance(units, int):
                weight, units = weight * units, self._divisor
            else:
                units = self._model.product(units, self._divisor)
        if isinstance(units, int):
            self._constant += weight * units
        elif total := (self._weights.pop(units) + weight if units in self._weights else weight):
            self._weights[units] = total

    @property
    def scale(self) -> int:
        """The least that makes every value of the sum whole."""
        return lcm(self._constant.denominator, *(w.denominator for w in self._weights.values()))

    def bounds(self, scale: int) -> Bounds:
        return _bounds(self._whole_weights(scale), int(self._constant * scale))

    def value(self, scale: int | None = None) -> Scaled:
        """A variable for the sum. `scale` must be a multiple of the sum's own."""
        scale = scale or self.scale
        weights, constant = self._whole_weights(scale), int(self._constant * scale)
        check_size([*weights.values(), constant])
        if not weights:
            return Scaled(constant, scale, self._divisor)
        if constant == 0 and list(weights.values()) == [1]:
            return Scaled(next(iter(weights)), scale, self._divisor)
        units = self._model.new_variable(_bounds(weights, constant))
        arguments = [*weights.values(), -1], [*weights, units], -constant
        self._model.post("int_lin_eq", *arguments, defines=units)
        return Scaled(units, scale, self._divisor)

    def compare(self, relation: str, suffix: str = "", *control: Any) -> None:
        """Post that the sum is `eq`, `ne`, `le` or `lt` zero. `suffix` may be `_reif` or `_imp`."""
        scale = lcm(*(weight.denominator for weight in self._weights.values()))
        weights = self._whole_weights(scale)
        common = gcd(*weights.values()) or 1
        weights = {variable: weight // common for variable, weight in weights.items()}
        exact_limit = Fraction(-self._constant * scale, common)
        limit = floor(exact_limit)
        if relation == "lt":
            relation, limit = "le", ceil(exact_limit) - 1
        elif relation != "le" and limit != exact_limit:
            weights, limit = {}, 1  # the two sides are never equal
        if bounds := _bounds(weights, 0):
            limit = min(max(limit, bounds[0] - 1), bounds[1] + 1)  # 1e30 often stands for no limit
        check_size([*weights.values(), limit])
        arguments = list(weights.values()), list(weights), limit, *control
        self._model.post(f"int_lin_{relation}{suffix}", *arguments)

    def _whole_weights(self, scale: int) -> dict[Variable, int]:
        return {x: w.numerator * (scale // w.denominator) for x, w in self._weights.items()}


def _bounds(weights: dict[Variable, int], constant: int) -> Bounds:
    lo = hi = constant
    for variable, weight in weights.items():
        if (bounds := bounds_of(variable)) is None:
            return None
        lo += weight * bounds[weight < 0]
        hi += weight * bounds[weight > 0]
    return lo, hi
