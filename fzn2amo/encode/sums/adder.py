"""Binary adders (Een and Sorensson 2006): the smallest encoding, and the weakest.

Each group or integer enters as one binary number: 14 clauses for each bit that is added. Unit
propagation decides the constraint once every term has its value. Numbers may be of any size.
"""

from itertools import zip_longest
from typing import Any

from fzn2amo.encode.integers import constant_bits
from fzn2amo.encode.sums.base import Demand, SumEncoding
from fzn2amo.model import FALSE, TRUE
from fzn2amo.native._core import Cnf, add_columns, post_at_most

_Weighted = list[tuple[int, int]]


class Adder(SumEncoding):
    name = "adder"
    penalty = 40.0

    @staticmethod
    def estimate(demand: Demand) -> float:
        digits = sum([term.digit_count() for term in demand.terms])
        width = demand.total.bit_length()
        return 14 * max(digits - width, width // 2) + 3 * width * demand.bounds

    def __init__(self, cnf: Cnf, demand: Demand, shared: dict[Any, Any]) -> None:
        super().__init__(cnf, demand, shared)
        parts = [term.digits() for term in demand.terms]
        self.constant = sum([constant for constant, _ in parts])
        digits = [digit for _, part_digits in parts for digit in part_digits]
        positive = [digit for digit in digits if digit[0] > 0]
        negative = [(-weight, literal) for weight, literal in digits if weight < 0]
        # With few bounds, two sides are compared directly. Many bounds share one total.
        if demand.bounds > 2:
            self.constant -= sum([weight for weight, _ in negative])
            positive += [(weight, -literal) for weight, literal in negative]
            negative = []
        self.left, self.right = self._add(positive), self._add(negative)

    def _add(self, weighted: _Weighted) -> list[int]:
        key = ("adder", *weighted)
        if key not in self.shared:
            width = max([weight.bit_length() for weight, _ in weighted], default=0)
            columns: list[list[int]] = [[] for _ in range(width)]
            for weight, literal in weighted:
                while weight:
                    columns[(weight & -weight).bit_length() - 1].append(literal)
                    weight &= weight - 1
            self.shared[key] = add_columns(self.cnf, columns)
        return list(self.shared[key])

    def _sides(self, bound: int) -> list[list[int]]:
        """Two numbers that compare as the sum does with the bound."""
        excess = self.constant - bound
        sides = [self.left, self.right]
        if excess:
            side = excess < 0
            digits = [(1 << position, bit) for position, bit in enumerate(sides[side])]
            sides[side] = (
                self._add([*digits, (abs(excess), TRUE)]) if digits else constant_bits(abs(excess))
            )
        return sides

    def at_most(self, bound: int, guard: int) -> None:
        left, right = self._sides(bound)
        post_at_most(self.cnf, left, right, guard)

    def exceeds(self, bound: int, guard: int) -> None:
        left, right = self._sides(bound + 1)
        post_at_most(self.cnf, right, left, guard)

    def exactly(self, value: int, guard: int) -> None:
        for left, right in zip_longest(*self._sides(value), fillvalue=FALSE):
            self.cnf.add((-guard, -left, right))
            self.cnf.add((-guard, left, -right))
