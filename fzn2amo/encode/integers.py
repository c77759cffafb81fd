"""An integer in CNF: its values, part or all of its order encoding, its bits, or a linked mix."""

from bisect import bisect_left
from itertools import pairwise

from fzn2amo.intset import IntSet
from fzn2amo.model import FALSE, TRUE, IntVar
from fzn2amo.model.integers import binary_layout
from fzn2amo.native import _core


def constant_bits(number: int) -> list[int]:
    return [TRUE if number >> position & 1 else FALSE for position in range(number.bit_length())]


class EncodedInt:
    """Literals appear on demand, at any time. `link` then ties the new ones to the rest.

    With only some thresholds and no bits, no constraint tells the values between two thresholds
    apart, and the least of them is taken.
    """

    def __init__(
        self, cnf: _core.Cnf, variable: IntVar, lo: int, hi: int, unlinked: list["EncodedInt"]
    ) -> None:
        self._cnf = cnf
        self._direct: dict[int, int] | None = None
        self._unlinked = unlinked
        self.domain = domain = _remaining_domain(cnf, variable, lo, hi)
        self.lo, self.hi = lo, hi
        self.thresholds = {v: item for v, item in variable.thresholds.items() if lo <= v < hi}
        self.equalities = {v: item for v, item in variable.equalities.items() if v in domain}
        self.binary = variable.binary
        self._ladder: tuple[list[int], list[int]] | None = None
        self._linked_values: list[int] = []
        self._linked_equalities = 0
        self._tied_to_bits: set[int] | None = None
        self._is_queued = False
        self._touch()
        for value in {lo, hi} & self.equalities.keys():
            stale, fresh = self.equalities.pop(value), self.equals(value)
            cnf.add_chain((stale, fresh, stale))
        if domain.size < hi - lo + 1:
            for value in [value for value in self.thresholds if value not in domain]:
                stale, fresh = self.thresholds.pop(value), self.at_most(value)
                cnf.add_chain((stale, fresh, stale))

    def _touch(self) -> None:
        if not self._is_queued:
            self._is_queued = True
            self._unlinked.append(self)

    def at_most(self, value: int) -> int:
        if (literal := self.thresholds.get(value)) is not None:
            return literal
        if not self.lo <= value < self.hi:
            return FALSE if value < self.lo else TRUE
        value = self.domain.floor(value)
        if value not in self.thresholds:
            self.thresholds[value] = self._cnf.fresh()
            self._touch()
        return self.thresholds[value]

    def equals(self, value: int) -> int:
        if value not in self.equalities:
            if value not in self.domain:
                return FALSE
            if value in (self.lo, self.hi):
                return self.at_most(value) if value == self.lo else -self.at_most(value - 1)
            self.equalities[value] = self._cnf.fresh()
            self._touch()
        return self.equalities[value]

    def ladder(self) -> tuple[list[int], list[int]]:
        """Every value, and the threshold of each but the last."""
        if self._ladder is None:
            values = list(self.domain)
            missing = [value for value in values[:-1] if value not in self.thresholds]
            first = self._cnf.fresh(len(missing))
            self.thresholds.update(zip(missing, range(first, first + len(missing)), strict=True))
            self._ladder = values, [self.thresholds[value] for value in values[:-1]]
            self._touch()
        return self._ladder

    def bits(self) -> tuple[int, list[int]]:
        if self.binary is None:
            offset, width = binary_layout(self.lo, self.hi)
            first = self._cnf.fresh(width)
            self.binary = offset, list(range(first, first + width))
            self._touch()
        return self.binary

    def link(self, exclusions: _core.Exclusions) -> None:
        if self._is_only_compared_with_values():
            if self._direct is None:
                self._direct = {value: self.equals(value) for value in self.domain}
                self._cnf.add(list(self._direct.values()))
                exclusions.post(list(self._direct.values()))
        else:
            self._link_order()
        self._is_queued = False

    def _is_only_compared_with_values(self) -> bool:
        """Then an exactly-one over its values is all that it needs."""
        size = self.domain.size
        if self.binary or self._linked_values or not 2 < size <= len(self.equalities) + 2:
            return False
        return (
            self.thresholds.keys() <= {self.lo, self.domain.floor(self.hi - 1)} and not self._ladder
        )

    def _link_order(self) -> None:
        if len(self.equalities) > self._linked_equalities:
            values = list(self.equalities)[self._linked_equalities :]
            self._linked_equalities = len(self.equalities)
            self._cnf.add_conjunctions(
                [self.equalities[value] for value in values],
                [self.at_most(value) for value in values],
                [-self.at_most(value - 1) for value in values],
            )
        if self.binary is not None:
            self._link_bits(*self.binary)
        if len(self.thresholds) > len(self._linked_values):
            self._link_thresholds()

    def _link_thresholds(self) -> None:
        old = set(self._linked_values)
        self._linked_values = values = sorted(self.thresholds)
        chain = [self.thresholds[value] for value in values]
        if not old:
            self._cnf.add_chain(chain)
            return
        for value in self.thresholds.keys() - old:
            position = bisect_left(values, value)
            self._cnf.add_chain(chain[max(position - 1, 0) : position + 2])

    def _link_bits(self, offset: int, bits: list[int]) -> None:
        cnf = self._cnf
        if self._tied_to_bits is None:
            comparisons = len(self.thresholds) + len(self.domain.starts) - 1
            if 3 * self.domain.size <= comparisons * len(bits) and len(bits) < 63:
                values, thresholds = self.ladder()
                _core.channel(cnf, [value - offset for value in values], thresholds, bits)
                self._tied_to_bits = set(values)
                return
            self._tied_to_bits = set()
            _core.post_at_most(cnf, constant_bits(self.lo - offset), bits, TRUE)
            _core.post_at_most(cnf, bits, constant_bits(self.hi - offset), TRUE)
            for end in self.domain.ends[:-1]:  # a threshold at each gap excludes the gap
                self.at_most(end)
        for value in sorted(self.thresholds.keys() - self._tied_to_bits):
            self._tied_to_bits.add(value)
            literal, above = self.thresholds[value], self.domain.ceil(value + 1)
            _core.post_at_most(cnf, bits, constant_bits(value - offset), literal)
            _core.post_at_most(cnf, constant_bits(above - offset), bits, -literal)

    def value(self, truths: bytearray) -> int:
        """The value in a model of the formula as it stands."""
        if self._direct is not None:
            return next(v for v, item in self._direct.items() if truths[abs(item)] == (item > 0))
        if self.binary is not None:
            offset, bits = self.binary
            return offset + sum([truths[bit] << position for position, bit in enumerate(bits)])
        values, thresholds = self._linked_values, self.thresholds
        passed = bisect_left(values, 1, key=lambda value: truths[thresholds[value]])
        return self.domain.ceil(values[passed - 1] + 1) if passed else self.lo

    @property
    def is_read_by_thresholds(self) -> bool:
        return self._direct is None and self.binary is None

    def expansion(self) -> tuple[int, list[tuple[int, int]]]:
        """A constant and weighted literals that add up to what `value` reads."""
        if self._direct is not None:
            return self.lo, [(v - self.lo, item) for v, item in self._direct.items() if v > self.lo]
        if self.binary is not None:
            offset, bits = self.binary
            return offset, [(1 << position, bit) for position, bit in enumerate(bits)]
        limits = self._linked_values
        values = [self.lo, *[self.domain.ceil(limit + 1) for limit in limits]]
        return self.lo, [
            (above - below, -self.thresholds[limit])
            for limit, (below, above) in zip(limits, pairwise(values), strict=True)
        ]

    def literals_for(self, value: int) -> list[int]:
        """Each of the present literals, signed as the value sets it."""
        literals = [item if value <= limit else -item for limit, item in self.thresholds.items()]
        literals += [item if value == known else -item for known, item in self.equalities.items()]
        return literals + self._bits_for(value)

    def holding(self, value: int) -> list[int]:
        """A few present literals that hold the variable as close to the value as any can."""
        if value in self.equalities:
            return [self.equalities[value]]
        if self._direct is not None and value in self._direct:
            return [self._direct[value]]
        if self.binary is not None and self._ladder is None:
            return self._bits_for(value)
        values = self._linked_values
        position = bisect_left(values, value)
        near = values[max(position - 1, 0) : position + 1]
        return [self.thresholds[v] if value <= v else -self.thresholds[v] for v in near]

    def _bits_for(self, value: int) -> list[int]:
        offset, bits = self.binary or (0, [])
        return [bit if (value - offset) >> i & 1 else -bit for i, bit in enumerate(bits)]


def _remaining_domain(cnf: _core.Cnf, variable: IntVar, lo: int, hi: int) -> IntSet:
    domain = variable.domain
    if (lo, hi) != (domain.lo, domain.hi):
        domain &= IntSet.span(lo, hi)
    lost = [v for v, item in variable.equalities.items() if lo < v < hi and cnf.value(item) < 0]
    return domain - IntSet.of(lost) if lost else domain
