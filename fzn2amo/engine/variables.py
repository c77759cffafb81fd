"""The model's integer expressions and sums, over the engine's variables.

A variable is an int: twice a positive literal, or the complement of twice an integer's index.
`variable ^ 1` is its negative.
"""

from collections.abc import Iterable, Sequence
from math import gcd

from fzn2amo.intset import IntSet
from fzn2amo.model import TRUE, Int, IntVar, Model, Sum
from fzn2amo.native import _core

# variable >= bound
Fact = tuple[int, int]
# A variable, its scale and a shift.
Operand = tuple[int, int, int]
# Each option's weight and literal. Exactly one holds.
Options = Sequence[tuple[int, int]]


class TooWideError(Exception):
    """Some number does not fit the engine."""


def truth(literal: int) -> Fact:
    return (2 * literal, 1) if literal > 0 else (1 - 2 * literal, 0)


def at_most(operand: Operand, value: int) -> Fact:
    variable, scale, shift = operand
    return variable ^ (scale > 0), -((value - shift) // abs(scale))


def at_least(operand: Operand, value: int) -> Fact:
    return at_most(negative(operand), -value)


def negative(operand: Operand) -> Operand:
    return operand[0], -operand[1], -operand[2]


def constant(value: int) -> Operand:
    return 2 * TRUE, 1, value - 1


class Terms:
    """A constant plus weighted variables."""

    __slots__ = ("constant", "weights")

    def __init__(self, operands: Iterable[tuple[int, Operand]] = (), constant: int = 0) -> None:
        self.weights: dict[int, int] = {}
        self.constant = constant
        for factor, operand in operands:
            self.add(factor, operand)

    def add(self, factor: int, operand: Operand) -> None:
        variable, scale, shift = operand
        self.constant += factor * shift
        self.weights[variable] = self.weights.get(variable, 0) + factor * scale

    def add_literal(self, weight: int, literal: int) -> None:
        self.add(weight, (2 * literal, 1, 0) if literal > 0 else (-2 * literal, -1, 1))


class Variables:
    """Whatever the engine's 64-bit numbers cannot hold raises `TooWideError`."""

    def __init__(self, model: Model, native: _core.Engine) -> None:
        self.native = native
        self.too_wide: set[IntVar] = set()
        self._operands: dict[Int, Operand] = {}
        self._choices: dict[Options, int] = {}
        for variable in model.integers:
            if max(-variable.lo, variable.hi) >= _core.MAGNITUDE:
                self.too_wide.add(variable)
                native.add_integer([0], [0], [], [])
                continue
            atoms = list(variable.thresholds.items()), list(variable.equalities.items())
            native.add_integer(variable.domain.starts, variable.domain.ends, *atoms)

    def new_integer(self, lo: int, hi: int) -> Operand:
        if max(-lo, hi) >= _core.MAGNITUDE:
            raise TooWideError
        return self.native.add_integer([lo], [hi], [], []), 1, 0

    def bounds(self, operand: Operand) -> tuple[int, int]:
        """At the root."""
        variable, scale, shift = operand
        lo, hi = self.native.bounds(variable)
        ends = scale * lo + shift, scale * hi + shift
        return ends if scale > 0 else (ends[1], ends[0])

    def equalities(self, operand: Operand, values: Iterable[int]) -> list[int]:
        """The literal `[operand = value]` for each value."""
        variable, scale, shift = operand
        beyond = _core.MAGNITUDE
        return self.native.equalities(
            variable, [beyond if (v - shift) % scale else (v - shift) // scale for v in values]
        )

    def operand(self, term: Int) -> Operand:
        """A view of one variable. A sum gets a variable of its own."""
        if term not in self._operands:
            if max(-term.lo, term.hi) >= _core.MAGNITUDE:
                raise TooWideError
            terms = self.terms(Sum(((1, term),)))
            if len(terms.weights) > 1:
                own = self.new_integer(term.lo, term.hi)
                terms.add(-1, own)
                self.post(terms, is_equality=True)
            else:
                own = self.single(terms)
            self._operands[term] = own
        return self._operands[term]

    def single(self, terms: Terms) -> Operand:
        """The operand that is all of these terms, which have at most one variable."""
        if max(map(abs, (terms.constant, *terms.weights.values()))) >= _core.MAGNITUDE:
            raise TooWideError
        for variable, weight in terms.weights.items():
            return variable, weight, terms.constant
        return constant(terms.constant)

    def terms(self, total: Sum) -> Terms:
        if self.too_wide and not self.too_wide.isdisjoint([*total.integers, *total.tables]):
            raise TooWideError
        terms = Terms(constant=total.constant)
        terms.weights = {2 * literal: weight for literal, weight in total.literals.items()}
        for variable, weight in total.integers.items():
            terms.weights[~(2 * variable.index)] = weight
        for variable, table in total.tables.items():
            values = [value for value in variable.domain if value in table]
            literals = self.native.equalities(~(2 * variable.index), values)
            self.add_choice(terms, list(zip(map(table.__getitem__, values), literals, strict=True)))
        return terms

    def add_choice(self, terms: Terms, options: Options) -> None:
        """Add the weight of the option that holds. Proportional weights share one integer."""
        first = options[0][0]
        rises = [weight - first for weight, _ in options]
        unit = gcd(*rises) * (1 if next(filter(None, rises), 1) > 0 else -1)
        terms.constant += first
        if not unit:
            return
        key = tuple([(rise // unit, own) for rise, (_, own) in zip(rises, options, strict=True)])
        if key not in self._choices:
            values = IntSet.of({weight for weight, _ in key})
            if max(-values.lo, values.hi) >= _core.MAGNITUDE:
                raise TooWideError
            self._choices[key] = self.native.add_integer(values.starts, values.ends, [], [])
            self.native.add_choice(self._choices[key], key)
        terms.add(unit, (self._choices[key], 1, 0))

    def post(self, terms: Terms, guard: int = TRUE, is_equality: bool = False) -> list[int]:
        """Add `guard -> terms <= 0`, or `= 0`, and give the indices of the engine's sums."""
        variables, weights = list(terms.weights), list(terms.weights.values())
        try:
            indices = [self.native.add_sum(guard, variables, weights, -terms.constant)]
            if is_equality:
                weights = [-weight for weight in weights]
                indices.append(self.native.add_sum(guard, variables, weights, terms.constant))
        except TypeError:  # a number does not fit the native signature
            raise TooWideError from None
        if indices[0] < 0:
            raise TooWideError
        return indices
