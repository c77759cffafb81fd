"""Integer expressions that need no variable of their own."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice

from fzn2amo.intset import IntSet
from fzn2amo.model.assignment import Assignment
from fzn2amo.model.core import Model
from fzn2amo.model.integers import FALSE, Constant, Int, IntVar, Sum, TwoValued
from fzn2amo.model.linear import is_in, post_eq, post_in

# A threshold of a table is found by a scan, which is too slow for each value of a large one.
_DIRECT_WORK = 40_000


class Affine(Int):
    """`scale * inner + offset`."""

    __slots__ = ("inner", "offset", "scale")

    def __init__(self, inner: Int, scale: int, offset: int) -> None:
        self.inner = inner
        self.scale = scale
        self.offset = offset
        self.lo = scale * (inner.lo if scale > 0 else inner.hi) + offset
        self.hi = scale * (inner.hi if scale > 0 else inner.lo) + offset

    @property
    def size(self) -> int:
        return self.inner.size

    @property
    def base(self) -> IntVar | None:
        return self.inner.base

    @property
    def depth(self) -> int:
        return self.inner.depth

    def at(self, base_value: int) -> int:
        return self.scale * self.inner.at(base_value) + self.offset

    def values(self) -> Iterable[int]:
        return sorted([self.scale * value + self.offset for value in self.inner.values()])

    def at_most(self, value: int) -> int:
        if self.scale > 0:
            return self.inner.at_most((value - self.offset) // self.scale)
        return self.inner.at_least(-((value - self.offset) // -self.scale))

    def equals(self, value: int) -> int:
        quotient, remainder = divmod(value - self.offset, self.scale)
        return FALSE if remainder else self.inner.equals(quotient)

    def add_to(self, total: Sum, coefficient: int) -> None:
        total.constant += coefficient * self.offset
        self.inner.add_to(total, coefficient * self.scale)

    def evaluate(self, assignment: Assignment) -> int:
        return self.scale * self.inner.evaluate(assignment) + self.offset


class Lookup(Int):
    """`table[variable]`. In a sum it is one group; its own literals are made only if asked for."""

    __slots__ = ("_by_image", "_proxy", "table", "variable")

    def __init__(self, variable: IntVar, table: dict[int, int]) -> None:
        self.variable = variable
        self.table = table
        self.lo = min(table.values())
        self.hi = max(table.values())
        self._by_image: dict[int, list[int]] = {}
        self._proxy: Int | None = None

    @property
    def _preimages(self) -> dict[int, list[int]]:
        if not self._by_image:
            for key, value in self.table.items():
                self._by_image.setdefault(value, []).append(key)
        return self._by_image

    @property
    def size(self) -> int:
        return len(self._preimages)

    @property
    def base(self) -> IntVar:
        return self.variable

    def at(self, base_value: int) -> int:
        return self.table[base_value]

    def values(self) -> Iterable[int]:
        return sorted(self._preimages)

    def at_most(self, value: int) -> int:
        if not self.lo <= value < self.hi:
            return Constant(self.lo).at_most(value)
        model = self.variable.model
        if self._proxy is None:
            keys = IntSet.of(key for key, image in self.table.items() if image <= value)
            if len(keys.starts) <= 2 and len(self.table) * self.size <= _DIRECT_WORK:
                return is_in(model, self.variable, keys)
            self._proxy = model.new_int(IntSet.of(self._preimages))
            for image in self._preimages:
                model.equate(self._proxy.equals(image), self.equals(image))
        return self._proxy.at_most(value)

    def equals(self, value: int) -> int:
        keys = self._preimages.get(value, ())
        if len(keys) == 1:
            return self.variable.equals(keys[0])
        return self.variable.model.any_of(self.variable.equals_each(keys))

    def add_to(self, total: Sum, coefficient: int) -> None:
        total.add_table(coefficient, self.variable, self.table)

    def evaluate(self, assignment: Assignment) -> int:
        return self.table[assignment.integers[self.variable.index]]


class Total(Int):
    """A sum. Other sums take its terms; it gets a variable only when a literal is asked for."""

    __slots__ = ("_proxy", "model", "terms")

    def __init__(self, model: Model, terms: Sum) -> None:
        self.model = model
        self.terms = terms
        self.lo, self.hi = terms.bounds()
        self._proxy: Int | None = None

    def proxy(self) -> Int:
        if self._proxy is None:
            self._proxy = self.model.new_int(IntSet.span(self.lo, self.hi))
            definition = Sum(((-1, self._proxy),))
            definition.add_sum(1, self.terms)
            post_eq(self.model, definition)
        return self._proxy

    def at_most(self, value: int) -> int:
        return self.proxy().at_most(value)

    def equals(self, value: int) -> int:
        return self.proxy().equals(value)

    def add_to(self, total: Sum, coefficient: int) -> None:
        if self._proxy is None:
            total.add_sum(coefficient, self.terms)
        else:
            self._proxy.add_to(total, coefficient)

    def evaluate(self, assignment: Assignment) -> int:
        return self.terms.evaluate(assignment)


def affine(inner: Int, scale: int, offset: int = 0) -> Int:
    if scale == 0 or inner.lo == inner.hi:
        return Constant(scale * inner.lo + offset)
    if isinstance(inner, TwoValued):
        return TwoValued.of(inner.literal, scale * inner.lo + offset, scale * inner.hi + offset)
    if isinstance(inner, Affine):
        return affine(inner.inner, scale * inner.scale, scale * inner.offset + offset)
    return inner if (scale, offset) == (1, 0) else Affine(inner, scale, offset)


def view_of(model: Model, terms: Sum) -> Int:
    """The simplest view of a sum."""
    if len(terms) > 1:
        return Total(model, terms)
    for literal, weight in terms.literals.items():
        return TwoValued.of(literal, terms.constant, terms.constant + weight)
    for variable, weight in terms.integers.items():
        return affine(variable, weight, terms.constant)
    for variable, table in terms.tables.items():
        return affine(apply(model, variable, table.get), 1, terms.constant)
    return Constant(terms.constant)


def shared_base(operands: Iterable[Int]) -> IntVar | None:
    """The one variable that all the operands other than constants are functions of, if any."""
    bases = {operand.base for operand in operands if not isinstance(operand, Constant)}
    return bases.pop() if len(bases) == 1 else None


def apply(model: Model, operand: Int, function: Callable[[int], int | None]) -> Int:
    """The view `function(operand)`. Values that it maps to None are forbidden.

    This lists the values of the operand's base, or of the operand if it has none.
    """
    variable = operand.base
    if variable is None and operand.size > 2:
        variable = IntVar(model, IntSet.of(operand.values()))
        post_eq(model, Sum(((1, variable), (-1, operand))))
        operand = variable
    keys = list(operand.values() if variable is None else variable.domain)
    images = map(function, keys if variable in (None, operand) else map(operand.at, keys))
    table = {key: image for key, image in zip(keys, images, strict=True) if image is not None}
    if len(table) < len(keys):
        post_in(model, variable or operand, IntSet.of(table))
    if len(set(table.values())) < 2:
        return Constant(next(iter(table.values()), 0))
    (first, first_image), (second, second_image) = islice(table.items(), 2)
    if variable is None or len(table) == 2:
        return TwoValued.of((variable or operand).at_least(second), first_image, second_image)
    scale = (second_image - first_image) // (second - first)
    offset = first_image - scale * first
    for key, image in table.items():
        if image != scale * key + offset:
            return Lookup(variable, table)
    return affine(variable, scale, offset)
