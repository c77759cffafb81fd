"""Integer expressions, the three basic kinds of them, and sums of them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fzn2amo.intset import IntSet
from fzn2amo.model.assignment import Assignment

if TYPE_CHECKING:
    from fzn2amo.model.core import Model

TRUE = 1
FALSE = -1


class Int:
    """An integer expression. Its bounds and values may include some that it never takes."""

    __slots__ = ("hi", "lo")
    lo: int
    hi: int

    @property
    def size(self) -> int:
        """No less than the number of values. Look here before listing them."""
        return self.hi - self.lo + 1

    @property
    def base(self) -> IntVar | None:
        """The one variable that this is a function of, if there is one."""
        return None

    @property
    def depth(self) -> int:
        """How many gates lie between this and a variable. Each costs a level of recursion."""
        return 0

    def at(self, base_value: int) -> int:
        """The value when `base` has the given one."""
        raise NotImplementedError

    def values(self) -> Iterable[int]:
        """In ascending order."""
        return range(self.lo, self.hi + 1)

    def at_most(self, value: int) -> int:
        """The literal `[self <= value]`."""
        raise NotImplementedError

    def at_least(self, value: int) -> int:
        return -self.at_most(value - 1)

    def equals(self, value: int) -> int:
        """The literal `[self = value]`."""
        raise NotImplementedError

    def equals_each(self, values: Iterable[int]) -> list[int]:
        return [self.equals(value) for value in values]

    def gated(self) -> tuple[int, Int]:
        """A literal, and an integer of at least 0 that this is if it holds. Otherwise this is 0."""
        return TRUE, self

    def add_to(self, total: Sum, coefficient: int) -> None:
        raise NotImplementedError

    def evaluate(self, assignment: Assignment) -> int:
        raise NotImplementedError


class Constant(Int):
    __slots__ = ()

    def __init__(self, value: int) -> None:
        self.lo = self.hi = value

    def at(self, base_value: int) -> int:
        return self.lo

    def at_most(self, value: int) -> int:
        return TRUE if self.lo <= value else FALSE

    def equals(self, value: int) -> int:
        return TRUE if self.lo == value else FALSE

    def add_to(self, total: Sum, coefficient: int) -> None:
        total.constant += coefficient * self.lo

    def evaluate(self, assignment: Assignment) -> int:
        return self.lo


class TwoValued(Int):
    """`hi` if the literal holds, else `lo`."""

    __slots__ = ("literal",)

    def __init__(self, literal: int, lo: int, hi: int) -> None:
        self.literal = literal
        self.lo = lo
        self.hi = hi

    @staticmethod
    def of(literal: int, if_false: int = 0, if_true: int = 1) -> Int:
        if literal == TRUE or if_false == if_true:
            return Constant(if_true)
        if literal == FALSE:
            return Constant(if_false)
        if if_false < if_true:
            return TwoValued(literal, if_false, if_true)
        return TwoValued(-literal, if_true, if_false)

    @property
    def size(self) -> int:
        return 2

    def values(self) -> Iterable[int]:
        return self.lo, self.hi

    def at_most(self, value: int) -> int:
        return FALSE if value < self.lo else TRUE if value >= self.hi else -self.literal

    def equals(self, value: int) -> int:
        return self.literal if value == self.hi else -self.literal if value == self.lo else FALSE

    def gated(self) -> tuple[int, Int]:
        return (self.literal, Constant(self.hi)) if self.lo == 0 else (TRUE, self)

    def add_to(self, total: Sum, coefficient: int) -> None:
        if self.lo:
            total.constant += coefficient * self.lo
        total.add_literal(coefficient * (self.hi - self.lo), self.literal)

    def evaluate(self, assignment: Assignment) -> int:
        return self.hi if assignment.holds(self.literal) else self.lo


class IntVar(Int):
    """A variable whose literals are made on demand. Its encoding is chosen much later."""

    __slots__ = ("binary", "domain", "equalities", "index", "model", "thresholds")

    def __init__(self, model: Model, domain: IntSet) -> None:
        self.model = model
        self.index = len(model.integers)
        self.domain = domain
        self.lo = domain.lo
        self.hi = domain.hi
        self.thresholds: dict[int, int] = {}  # by each value below `hi`
        self.equalities: dict[int, int] = {}
        self.binary: tuple[int, list[int]] | None = None
        model.integers.append(self)

    @property
    def size(self) -> int:
        return self.domain.size

    @property
    def base(self) -> IntVar:
        return self

    def at(self, base_value: int) -> int:
        return base_value

    def values(self) -> Iterable[int]:
        return self.domain

    def at_most(self, value: int) -> int:
        literal = self.thresholds.get(value)
        if literal is not None:
            return literal
        if value < self.lo:
            return FALSE
        if value >= self.hi:
            return TRUE
        value = self.domain.floor(value)
        literal = self.thresholds.get(value)
        if literal is None:
            literal = self.thresholds[value] = self.model.new_literal()
            self.model.atoms[literal] = self, value, False
        return literal

    def equals(self, value: int) -> int:
        literal = self.equalities.get(value)
        if literal is not None:
            return literal
        if not self.lo < value < self.hi:
            if value == self.lo:
                return self.at_most(value)
            return -self.at_most(value - 1) if value == self.hi else FALSE
        if len(self.domain.starts) > 1 and value not in self.domain:
            return FALSE
        literal = self.equalities[value] = self.model.new_literal()
        self.model.atoms[literal] = self, value, True
        return literal

    def equals_each(self, values: Iterable[int]) -> list[int]:
        known = self.equalities.get
        return [known(value) or self.equals(value) for value in values]

    def bits(self) -> tuple[int, list[int]]:
        """An offset, and the bits of the rest of the value, least significant first."""
        if self.binary is None:
            offset, width = binary_layout(self.lo, self.hi)
            self.binary = offset, [self.model.new_literal() for _ in range(width)]
        return self.binary

    def restrict(self, allowed: IntSet) -> None:
        """Shrink the domain, and settle the literals that speak of lost values."""
        domain = self.domain & allowed
        if not domain:
            self.model.add_clause(())
        elif domain.size < self.domain.size:
            self.domain, self.lo, self.hi = domain, domain.lo, domain.hi
            for value in [value for value in self.equalities if value not in domain]:
                self.model.add_clause((-self.equalities.pop(value),))
            for value in [v for v in self.thresholds if v >= self.hi or v not in domain]:
                stale = self.thresholds.pop(value)
                self.model.equate(stale, self.at_most(value))

    def add_to(self, total: Sum, coefficient: int) -> None:
        coefficient += total.integers.pop(self, 0)
        if coefficient:
            total.integers[self] = coefficient

    def evaluate(self, assignment: Assignment) -> int:
        return assignment.integers[self.index]


def binary_layout(lo: int, hi: int) -> tuple[int, int]:
    """The offset and the number of bits for a range. Round offsets keep adders small."""
    if lo < 0 <= hi:
        offset = -(1 << (-lo - 1).bit_length())
    else:
        offset = 0 if 0 <= lo <= 3 * (hi - lo) else lo
    return offset, (hi - offset).bit_length()


class Sum:
    """A constant, plus weighted Boolean variables, weighted integers and tables of integers."""

    __slots__ = ("constant", "integers", "literals", "tables")

    def __init__(self, terms: Iterable[tuple[int, Int]] = (), constant: int = 0) -> None:
        self.constant = constant
        self.literals: dict[int, int] = {}  # by positive literal
        self.integers: dict[IntVar, int] = {}
        self.tables: dict[IntVar, dict[int, int]] = {}  # a weight for every value; never changed
        for coefficient, term in terms:
            term.add_to(self, coefficient)

    def add_literal(self, coefficient: int, literal: int) -> None:
        if literal < 0:
            self.constant += coefficient
            coefficient, literal = -coefficient, -literal
        if literal == TRUE:
            self.constant += coefficient
            return
        coefficient += self.literals.pop(literal, 0)
        if coefficient:
            self.literals[literal] = coefficient

    def add_table(self, coefficient: int, variable: IntVar, table: dict[int, int]) -> None:
        if (old := self.tables.get(variable)) is not None:
            table = {value: coefficient * table[value] + old[value] for value in variable.domain}
        elif coefficient != 1 or len(table) != variable.domain.size:
            table = {value: coefficient * table[value] for value in variable.domain}
        self.tables[variable] = table

    def add_sum(self, coefficient: int, other: Sum) -> None:
        self.constant += coefficient * other.constant
        for literal, weight in other.literals.items():
            self.add_literal(coefficient * weight, literal)
        for variable, weight in other.integers.items():
            variable.add_to(self, coefficient * weight)
        for variable, table in other.tables.items():
            self.add_table(coefficient, variable, table)

    def scaled(self, factor: int, shift: int = 0) -> Sum:
        """A new sum: `factor * self + shift`."""
        result = Sum((), factor * self.constant + shift)
        for literal, weight in self.literals.items() if factor else ():
            result.literals[literal] = factor * weight
        for variable, weight in self.integers.items() if factor else ():
            result.integers[variable] = factor * weight
        for variable, table in self.tables.items():
            result.add_table(factor, variable, table)
        return result

    def __len__(self) -> int:
        return len(self.literals) + len(self.integers) + len(self.tables)

    def bounds(self) -> tuple[int, int]:
        lo = hi = self.constant
        for weight in self.literals.values():
            if weight < 0:
                lo += weight
            else:
                hi += weight
        for variable, weight in self.integers.items():
            lo += weight * (variable.hi if weight < 0 else variable.lo)
            hi += weight * (variable.lo if weight < 0 else variable.hi)
        for table in self.tables.values():
            lo += min(table.values())
            hi += max(table.values())
        return lo, hi

    def evaluate(self, assignment: Assignment) -> int:
        truths, integers = assignment
        return (
            self.constant
            + sum([weight for literal, weight in self.literals.items() if truths[literal]])
            + sum([weight * integers[x.index] for x, weight in self.integers.items()])
            + sum([table[integers[x.index]] for x, table in self.tables.items()])
        )
