"""The ranges of the variables whose bounds are being inferred."""

from __future__ import annotations

from collections.abc import Iterable

from fzn2amo.flatzinc.model import Variable
from fzn2amo.intset import IntSet
from fzn2amo.lower.intervals import Interval

Operand = int | Variable

# A bound past the first number counts as none. The second stands for infinity: it is so much
# larger that whatever one rule derives from it is still past the first.
LARGEST_BOUND = 1 << 128
UNBOUNDED = 1 << 512


class Box:
    """The ranges of some variables. Other operands keep their declared bounds."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.ranges = {
            x: (-UNBOUNDED, UNBOUNDED) if x.domain is None else (x.domain.lo, x.domain.hi)
            for x in variables
        }
        self.changed: list[Variable] = []
        self.is_empty = False

    def __getitem__(self, operand: Operand | IntSet) -> Interval:
        if isinstance(operand, int):
            return int(operand), int(operand)  # a bool must not become a bound
        if isinstance(operand, IntSet):
            return operand.lo, operand.hi
        if operand in self.ranges:
            return self.ranges[operand]
        return (0, 1) if operand.domain is None else self[operand.domain]

    def narrow(self, operand: Operand, lo: int = -UNBOUNDED, hi: int = UNBOUNDED) -> None:
        if isinstance(operand, int) or operand not in self.ranges:
            return
        old = self.ranges[operand]
        new = (
            max(old[0], lo) if abs(lo) <= LARGEST_BOUND else old[0],
            min(old[1], hi) if abs(hi) <= LARGEST_BOUND else old[1],
        )
        if new[0] > new[1]:
            self.is_empty = True
        elif new != old:
            self.ranges[operand] = new
            self.changed.append(operand)

    def is_bounded(self, operand: Operand) -> bool:
        return UNBOUNDED not in map(abs, self[operand])
