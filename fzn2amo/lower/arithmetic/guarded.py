"""The product of a literal and an integer, as a view."""

from __future__ import annotations

from collections.abc import Iterable

from fzn2amo.intset import IntSet
from fzn2amo.lower.operands import domain_of, is_small
from fzn2amo.model import FALSE, TRUE, Assignment, Constant, Int, Model, Sum, TwoValued
from fzn2amo.model.linear import difference, post_eq

# Up to this many values, each has a weight of its own in a sum, where detection can group them.
_FEW_VALUES = 8
# A chain of products gets a variable at every so many links.
_DEEPEST = 4


class Guarded(Int):
    """`inner` if the guard holds, else 0. Its literals are gates."""

    __slots__ = ("_terms", "guard", "inner", "model")

    def __init__(self, model: Model, guard: int, inner: Int) -> None:
        self.model = model
        self.guard = guard
        self.inner = inner
        self.lo = min(inner.lo, 0)
        self.hi = max(inner.hi, 0)
        self._terms: Sum | None = None

    @property
    def size(self) -> int:
        return min(self.inner.size + 1, self.hi - self.lo + 1)

    @property
    def depth(self) -> int:
        return self.inner.depth + 1

    def values(self) -> Iterable[int]:
        return sorted({0, *self.inner.values()})

    def at_most(self, value: int) -> int:
        return self._gate(self.inner.at_most(value), holds_at_zero=value >= 0)

    def equals(self, value: int) -> int:
        return self._gate(self.inner.equals(value), holds_at_zero=value == 0)

    def _gate(self, literal: int, holds_at_zero: bool) -> int:
        if holds_at_zero:
            return self.model.any_of((-self.guard, literal))
        return self.model.all_of((self.guard, literal))

    def gated(self) -> tuple[int, Int]:
        return (self.guard, self.inner) if self.inner.lo >= 0 else (TRUE, self)

    def add_to(self, total: Sum, coefficient: int) -> None:
        # Chosen once: a narrower domain would ask for new literals, perhaps after lowering.
        if self._terms is None:
            self._terms = self._new_terms()
        total.add_sum(coefficient, self._terms)

    def _new_terms(self) -> Sum:
        inner, base = self.inner, self.inner.base
        if base is not None and is_small(self.model, base.size, _FEW_VALUES):
            cases = [(inner.at(value), base.equals(value)) for value in base.values()]
        elif is_small(self.model, inner.size, _FEW_VALUES):
            cases = [(value, inner.equals(value)) for value in inner.values()]
        else:
            return Sum(((1, self._new_variable()),))
        terms = Sum()
        for weight, literal in cases:
            if weight:
                terms.add_literal(weight, self.model.all_of((self.guard, literal)))
        return terms

    def _new_variable(self) -> Int:
        proxy = self.model.new_int(domain_of(self.inner) | IntSet.span(0, 0))
        post_eq(self.model, difference(proxy, self.inner), self.guard)
        self.model.add_clause((self.guard, proxy.equals(0)))
        return proxy

    def evaluate(self, assignment: Assignment) -> int:
        return self.inner.evaluate(assignment) if assignment.holds(self.guard) else 0


def guarded(model: Model, guard: int, inner: Int) -> Int:
    if guard in (TRUE, FALSE):
        return inner if guard == TRUE else Constant(0)
    if inner.size <= 2 and len(weights := [value for value in inner.values() if value]) == 1:
        return TwoValued.of(model.all_of((guard, inner.equals(weights[0]))), 0, weights[0])
    if isinstance(inner, Guarded):
        return guarded(model, model.all_of((guard, inner.guard)), inner.inner)
    if inner.depth >= _DEEPEST:
        view, inner = inner, model.new_int(domain_of(inner))
        post_eq(model, difference(inner, view))
    return Guarded(model, guard, inner)
