"""The terms of a normalised sum. Each takes values from 0 to its `span`.

An encoding asks a term for the shape that suits it. Shapes are built on demand and shared.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd

from fzn2amo.encode.integers import EncodedInt
from fzn2amo.native._core import Cnf

# Ascending positive weights, and for each the literal that the term is at least that.
Ladder = tuple[list[int], list[int]]
# Likewise, where the term is the greatest weight of a true literal; true if it is a ladder.
Layer = tuple[list[int], list[int], bool]
# A constant, and weighted literals that add up to the rest of the term.
Digits = tuple[int, list[tuple[int, int]]]


class Term:
    __slots__ = ("span", "steps", "unit")
    span: int
    steps: int  # how many values it has above 0
    unit: int  # the gcd of those values

    def shape(self) -> tuple[object, ...]:
        """All that an estimate of size may depend on."""
        return type(self), self.span, self.steps, self.unit

    def ladder(self) -> Ladder:
        raise NotImplementedError

    def ladder_cost(self) -> int:
        """About how many clauses `ladder` would add."""
        return 0

    def layer(self) -> Layer:
        return *self.ladder(), True

    def digits(self) -> Digits:
        raise NotImplementedError

    def digit_count(self) -> int:
        """About how many bits `digits` would put into an adder."""
        raise NotImplementedError

    def divided(self, divisor: int) -> Term:
        """A term that is no greater than this one over the divisor."""
        raise NotImplementedError


class LiteralTerm(Term):
    __slots__ = ("literal",)

    def __init__(self, weight: int, literal: int) -> None:
        self.span = self.unit = weight
        self.steps = 1
        self.literal = literal

    def ladder(self) -> Ladder:
        return [self.span], [self.literal]

    def digits(self) -> Digits:
        if self.literal < 0:
            return self.span, [(-self.span, -self.literal)]
        return 0, [(self.span, self.literal)]

    def digit_count(self) -> int:
        return self.span.bit_count()

    def divided(self, divisor: int) -> Term:
        return LiteralTerm(self.span // divisor, self.literal)


class Gates:
    """Literals that are defined from others in both directions, each made once."""

    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        self._disjunctions: dict[tuple[int, ...], int] = {}
        self._ladders: dict[tuple[tuple[int, ...], ...], list[int]] = {}

    def any_of(self, literals: list[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        key = tuple(sorted(literals))
        if key not in self._disjunctions:
            result = self._disjunctions[key] = self.cnf.fresh()
            self.cnf.add((-result, *literals))
            for literal in literals:
                self.cnf.add((-literal, result))
        return self._disjunctions[key]

    def ladder(self, zeros: list[int], levels: list[list[int]]) -> list[int]:
        """For each level, that it or a higher one holds. Any `zeros` complete an exactly-one."""
        key = (tuple(zeros), *map(tuple, levels))
        if key in self._ladders:
            return self._ladders[key]
        add = self.cnf.add
        rungs = [-zeros[0] if len(zeros) == len(levels) == 1 else self.any_of(levels[-1])]
        for position in reversed(range(len(levels) - 1)):
            above = rungs[-1]
            rung = -zeros[0] if position == 0 and len(zeros) == 1 else self.cnf.fresh()
            add((-above, rung))
            add((-rung, above, *levels[position]))
            for literal in levels[position]:
                add((-literal, rung))
            rungs.append(rung)
        if len(zeros) > 1:
            add((rungs[-1], *zeros))
        self._ladders[key] = rungs = rungs[::-1]
        return rungs


class ChoiceTerm(Term):
    """At most one option holds. If any option weighs 0, exactly one does."""

    __slots__ = ("gates", "levels", "options")

    def __init__(self, gates: Gates, options: list[tuple[int, int]]) -> None:
        self.gates = gates
        self.options = sorted(options)
        self.levels: dict[int, list[int]] = {}
        for weight, literal in self.options:
            if weight:
                self.levels.setdefault(weight, []).append(literal)
        self.span = self.options[-1][0]
        self.steps = len(self.levels)
        self.unit = gcd(*self.levels)

    def ladder(self) -> Ladder:
        zeros = [literal for weight, literal in self.options if not weight]
        return list(self.levels), self.gates.ladder(zeros, list(self.levels.values()))

    def ladder_cost(self) -> int:
        return 3 * self.steps

    def layer(self) -> Layer:
        weighty = [option for option in self.options if option[0]]
        return [weight for weight, _ in weighty], [literal for _, literal in weighty], False

    def digits(self) -> Digits:
        columns = (
            (1 << position, [item for weight, item in self.options if weight >> position & 1])
            for position in range(self.span.bit_length())
        )
        return 0, [(weight, self.gates.any_of(column)) for weight, column in columns if column]

    def digit_count(self) -> int:
        return self.span.bit_length() if self.steps > 1 else self.span.bit_count()

    def divided(self, divisor: int) -> Term:
        is_exactly_one = self.options[0][0] == 0
        options = [(weight // divisor, literal) for weight, literal in self.options]
        kept = [option for option in options if option[0] or is_exactly_one]
        return ChoiceTerm(self.gates, kept or options)


class IntegerTerm(Term):
    """`coefficient * variable`, less its least value."""

    __slots__ = ("_ladder", "coefficient", "variable")

    def __init__(self, coefficient: int, variable: EncodedInt) -> None:
        self.coefficient = coefficient
        self.variable = variable
        self.unit = abs(coefficient)
        self.span = self.unit * (variable.hi - variable.lo)
        self.steps = variable.domain.size - 1
        self._ladder: Ladder | None = None

    def at_most(self, bound: int) -> int:
        if self.coefficient > 0:
            return self.variable.at_most(self.variable.lo + bound // self.unit)
        return -self.variable.at_most(self.variable.hi - bound // self.unit - 1)

    def rises(self) -> Iterator[tuple[int, int]]:
        """The ladder one step at a time: each step's own weight, and its literal."""
        variable, domain = self.variable, self.variable.domain
        value = variable.lo if self.coefficient > 0 else variable.hi
        reached = 0
        while reached < self.span:
            after = domain.ceil(value + 1) if self.coefficient > 0 else domain.floor(value - 1)
            weight, value = self.unit * abs(after - value), after
            yield weight, -self.at_most(reached)
            reached += weight

    def ladder(self) -> Ladder:
        if self._ladder is None:
            values, thresholds = self.variable.ladder()
            unit, lo, hi = self.unit, values[0], values[-1]
            if self.coefficient > 0:
                self._ladder = [unit * (v - lo) for v in values[1:]], [-t for t in thresholds]
            else:
                self._ladder = [unit * (hi - v) for v in values[-2::-1]], thresholds[::-1]
        return self._ladder

    def ladder_cost(self) -> int:
        return self.steps // 2  # other sums tend to share it

    def digits(self) -> Digits:
        offset, bits = self.variable.bits()
        least = self.variable.lo if self.coefficient > 0 else self.variable.hi
        weighted = [(self.coefficient << position, bit) for position, bit in enumerate(bits)]
        return self.coefficient * (offset - least), weighted

    def digit_count(self) -> int:
        return (self.variable.hi - self.variable.lo).bit_length() * self.unit.bit_count()

    def divided(self, divisor: int) -> Term:
        sign = 1 if self.coefficient > 0 else -1
        return IntegerTerm(sign * (self.unit // divisor), self.variable)


class MonotoneTerm(ChoiceTerm):
    """A table that only rises or only falls, so that the variable's thresholds are its ladder."""

    __slots__ = ("rungs",)

    def __init__(self, gates: Gates, options: list[tuple[int, int]], rungs: list[int]) -> None:
        super().__init__(gates, options)
        self.rungs = rungs

    def ladder(self) -> Ladder:
        return list(self.levels), self.rungs

    def ladder_cost(self) -> int:
        return 0

    def layer(self) -> Layer:
        return *self.ladder(), True
