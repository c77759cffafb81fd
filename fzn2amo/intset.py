"""Sets of integers that cost by their number of ranges, not of values."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain


class IntSet:
    """An immutable union of inclusive ranges. `lo > hi` if it is empty."""

    __slots__ = ("ends", "hi", "lo", "size", "starts")

    def __init__(self, ranges: Iterable[tuple[int, int]] = ()) -> None:
        starts: list[int] = []
        ends: list[int] = []
        for start, end in sorted(ranges):
            if start > end:
                continue
            if ends and start <= ends[-1] + 1:
                ends[-1] = max(ends[-1], end)
            else:
                starts.append(start)
                ends.append(end)
        self.starts = starts
        self.ends = ends
        self.lo = starts[0] if starts else 1
        self.hi = ends[-1] if ends else 0
        self.size = sum(ends) - sum(starts) + len(starts)

    @staticmethod
    def span(lo: int, hi: int) -> IntSet:
        return IntSet(((lo, hi),))

    @staticmethod
    def of(values: Iterable[int]) -> IntSet:
        return IntSet((value, value) for value in values)

    def ranges(self) -> Iterator[tuple[int, int]]:
        return zip(self.starts, self.ends, strict=True)

    def floor(self, value: int) -> int:
        """The greatest member that is at most `value`, which must be at least `lo`."""
        return min(value, self.ends[bisect_right(self.starts, value) - 1])

    def ceil(self, value: int) -> int:
        """The least member that is at least `value`, which must be at most `hi`."""
        return max(value, self.starts[bisect_left(self.ends, value)])

    def covers(self, lo: int, hi: int) -> bool:
        """Whether every integer of the non-empty range `lo..hi` is a member."""
        index = bisect_right(self.starts, lo) - 1
        return index >= 0 and hi <= self.ends[index]

    def __and__(self, other: IntSet) -> IntSet:
        return IntSet(
            (max(start, other.starts[index]), min(end, other.ends[index]))
            for start, end in self.ranges()
            for index in range(bisect_left(other.ends, start), bisect_right(other.starts, end))
        )

    def __or__(self, other: IntSet) -> IntSet:
        return IntSet(chain(self.ranges(), other.ranges()))

    def __sub__(self, other: IntSet) -> IntSet:
        gap_starts = [self.lo, *(end + 1 for end in other.ends)]
        gap_ends = [*(start - 1 for start in other.starts), self.hi]
        return self & IntSet(zip(gap_starts, gap_ends, strict=True))

    def __contains__(self, value: int) -> bool:
        return self.covers(value, value)

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(range(start, end + 1) for start, end in self.ranges())

    def __bool__(self) -> bool:
        return self.size > 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntSet) and (self.starts, self.ends) == (other.starts, other.ends)

    def __hash__(self) -> int:
        return hash((*self.starts, *self.ends))

    def __repr__(self) -> str:
        return f"IntSet({list(self.ranges())})"
