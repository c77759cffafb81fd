"""A value for every variable of the core model."""

from collections.abc import Sequence
from typing import NamedTuple


class Assignment(NamedTuple):
    """One byte for each Boolean variable, and one value for each `IntVar`, by index."""

    truths: bytearray
    integers: Sequence[int]

    def holds(self, literal: int) -> bool:
        return self.truths[abs(literal)] == (literal > 0)
