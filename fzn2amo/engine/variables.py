"""The model's integer expressions and sums, over the engine's variables.

A variable is an int that only the native functions make and take apart.
"""

from collections.abc import Iterable, Sequence
from math import gcd

from fzn2amo.errors import InternalError
from fzn2amo.intset import IntSet
from fzn2amo.model import TRUE, Constant, Int, IntVar, Model, Sum
from fzn2amo.native import _core
from fzn2amo.native._core import boolean_variable, integer_variable, upper_bound
from fzn2amo.native._core import truth as truth

# variable >= bound
Fact = tuple[int, int]
# A variable, its scale and a shift.
Operand = tuple[int, int, int]
# Each option's weight and literal. Exactly one holds.
Options = Sequence[tuple[int, int]]

# Once the engine has made this many literals, only a constraint that needs few still gets them.
_MAX_LITERALS = 1_500_000
_FEW = 20


class TooWideError(Exception):
    """Some number does not fit the engine."""


def fit_a_propagator(integers: Iterable[Int]) -> bool:
    """Whether it can add them all up."""
    return sum([x.hi if x.hi > -x.lo else -x.lo for x in integers]) < _core.MAGNITUDE // 2


def at_most(operand: Operand, value: int) -> Fact:
    variable, scale, shift = operand
    most = (value - shift) // abs(scale)
    return upper_bound(variable, most) if scale > 0 else (variable, -most)


def at_least(operand: Operand, value: int) -> Fact:
    return at_most(negative(operand), -value)


def rising_variable(operand: Operand) -> int:
    """The operand's variable, or its negative if the scale is."""
    return at_least(operand, 0)[0]


def negative(operand: Operand) -> Operand:
    return operand[0], -operand[1], -operand[2]


def constant(value: int) -> Operand:
    return boolean_variable(TRUE), 1, value - 1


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
        variable = boolean_variable(literal)
        self.add(weight, (variable, 1, 0) if literal > 0 else (variable, -1, 1))


class Variables:
    """Whatever the engine's 64-bit numbers cannot hold raises `TooWideError`."""

    def __init__(self, model: Model, native: _core.Engine) -> None:
        self.native = native
        self._model = model
        self._first_boolean_count = native.boolean_count
        self.too_wide: set[IntVar] = set()
        self._operands: dict[Int, Operand] = {}
        self._choices: dict[tuple[tuple[int, ...], Sequence[int]], int] = {}
        self._value_literals: dict[IntVar, tuple[int, ...]] = {}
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

    def has_room(self, literals: int, most: int) -> bool:
        """Whether one constraint may make this many literals, beside those of all before it."""
        made = self.native.boolean_count - self._first_boolean_count
        return literals <= most and (literals <= _FEW or made + literals <= _MAX_LITERALS)

    def missing_equalities(self, term: Int) -> int:
        """About how many of its values have no literal yet."""
        if term.base is None:
            return term.size
        return 0 if term.base in self._value_literals else term.size - len(term.base.equalities)

    def operand(self, term: Int) -> Operand:
        """A view of one variable. A sum gets a variable of its own."""
        operand = self._operands.get(term)
        if operand is None:
            operand = self._operands[term] = self._new_operand(term)
        return operand

    def operands(self, terms: Iterable[Int]) -> list[Operand]:
        known = self._operands.get
        return [known(term) or self.operand(term) for term in terms]

    def _new_operand(self, term: Int) -> Operand:
        if max(-term.lo, term.hi) >= _core.MAGNITUDE:
            raise TooWideError
        if isinstance(term, IntVar):
            return integer_variable(term.index), 1, 0
        if isinstance(term, Constant):
            return constant(term.lo)
        count = self._model.variable_count
        terms = self.terms(Sum(((1, term),)))
        if self._model.variable_count > count:
            raise InternalError("a view asked for a literal that the engine does not have")
        if len(terms.weights) <= 1:
            return self.single(terms)
        operand = self.new_integer(term.lo, term.hi)
        terms.add(-1, operand)
        self.post(terms, is_equality=True)
        return operand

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
        terms = Terms((), total.constant)
        weights = terms.weights
        for literal, weight in total.literals.items():
            weights[boolean_variable(literal)] = weight
        for variable, weight in total.integers.items():
            weights[integer_variable(variable.index)] = weight
        for variable, table in total.tables.items():
            literals = self._literals_of(variable)
            self._add_choice(terms, [table[value] for value in variable.domain], literals)
        return terms

    def _literals_of(self, variable: IntVar) -> tuple[int, ...]:
        """One for each value of the domain, which may have shrunk since the last call."""
        if len(self._value_literals.get(variable, ())) != variable.domain.size:
            literals = self.native.equalities(
                integer_variable(variable.index), list(variable.domain)
            )
            self._value_literals[variable] = tuple(literals)
        return self._value_literals[variable]

    def add_choice(self, terms: Terms, options: Options) -> None:
        """Add the weight of the option that holds. Proportional weights share one integer."""
        weights, literals = zip(*options, strict=True)
        self._add_choice(terms, weights, literals)

    def _add_choice(self, terms: Terms, weights: Sequence[int], literals: tuple[int, ...]) -> None:
        first = weights[0]
        rises = [weight - first for weight in weights]
        unit = gcd(*rises) * (1 if next(filter(None, rises), 1) > 0 else -1)
        terms.constant += first
        if not unit:
            return
        steps = tuple(rises if unit == 1 else [rise // unit for rise in rises])
        choice = self._choices.get((steps, literals))
        if choice is None:
            values = IntSet.of(steps)
            if max(-values.lo, values.hi) >= _core.MAGNITUDE:
                raise TooWideError
            choice = self.native.add_integer(values.starts, values.ends, [], [])
            self.native.add_choice(choice, list(zip(steps, literals, strict=True)))
            self._choices[steps, literals] = choice
        terms.add(unit, (choice, 1, 0))

    def choices(self) -> list[tuple[int, Options]]:
        """The integer of each choice, with its options."""
        return [(total, list(zip(*key, strict=True))) for key, total in self._choices.items()]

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
