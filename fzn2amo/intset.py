"""Sets of integers that cost by their number of ranges, not of values."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain

_blank = object.__new__


class IntSet:
    """An immutable union of inclusive ranges. `lo > hi` if it is empty."""

    __slots__ = ("ends", "hi", "lo", "size", "starts")

    def __init__(self, ranges: Iterable[tuple[int, int]] = ()) -> None:
        starts: list[int] = []
        ends: list[int] = []
        for start, end in sorted(ranges):
            if start > end:
                continue
            if not ends or start > ends[-1] + 1:
                starts.append(start)
                ends.append(end)
            elif end > ends[-1]:
                ends[-1] = end
        self._fill(starts, ends)

    def _fill(self, starts: list[int], ends: list[int]) -> IntSet:
        """The ranges are in order, and neither empty nor adjacent."""
        self.starts = starts
        self.ends = ends
        self.lo = starts[0] if starts else 1
        self.hi = ends[-1] if ends else 0
        self.size = sum(ends) - sum(starts) + len(starts)
        return self

    @staticmethod
    def span(lo: int, hi: int) -> IntSet:
        return _blank(IntSet)._fill([lo], [hi]) if lo <= hi else IntSet()

    @staticmethod
    def of(values: Iterable[int]) -> IntSet:
        members = set(values)
        if members and max(members) - min(members) < len(members):
            return IntSet.span(min(members), max(members))
        starts = [value for value in members if value - 1 not in members]
        ends = [value for value in members if value + 1 not in members]
        return _blank(IntSet)._fill(sorted(starts), sorted(ends))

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
        if len(self.starts) == 1 == len(other.starts):
            return IntSet.span(max(self.lo, other.lo), min(self.hi, other.hi))
        starts, ends = [], []
        for start, end in self.ranges():
            for index in range(bisect_left(other.ends, start), bisect_right(other.starts, end)):
                starts.append(max(start, other.starts[index]))
                ends.append(min(end, other.ends[index]))
        return _blank(IntSet)._fill(starts, ends)

    def __or__(self, other: IntSet) -> IntSet:
        return IntSet(chain(self.ranges(), other.ranges()))

    def __sub__(self, other: IntSet) -> IntSet:
        gap_starts = [self.lo, *(end + 1 for end in other.ends)]
        gap_ends = [*(start - 1 for start in other.starts), self.hi]
        return self & IntSet(zip(gap_starts, gap_ends, strict=True))

    def __contains__(self, value: int) -> bool:
        index = bisect_right(self.starts, value)
        return index > 0 and value <= self.ends[index - 1]

    def __iter__(self) -> Iterator[int]:
        if len(self.starts) == 1:
            return iter(range(self.lo, self.hi + 1))
        return chain.from_iterable(map(range, self.starts, [end + 1 for end in self.ends]))

    def __bool__(self) -> bool:
        return self.size > 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntSet) and (self.starts, self.ends) == (other.starts, other.ends)

    def __hash__(self) -> int:
        return hash((*self.starts, *self.ends))

    def __repr__(self) -> str:
        return f"IntSet({list(self.ranges())})"
