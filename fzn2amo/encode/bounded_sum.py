"""Bounds on a sum that tighten as the search goes on, with the sum encoded once."""

from fzn2amo.detect.grouped import Scaled
from fzn2amo.encode.choice import cheapest
from fzn2amo.encode.formula import Formula
from fzn2amo.encode.sums.base import Demand, SumEncoding
from fzn2amo.model import FALSE, TRUE

# The number of bounds that an encoding is chosen for.
_EXPECTED_BOUNDS = 30


class BoundedSum:
    """`offset + scale * (sum of terms)`, which lies in `lo..hi`."""

    def __init__(self, formula: Formula, scaled: Scaled) -> None:
        self.formula = formula
        self.scale = abs(scaled.scale)
        constant, self.terms = formula.normaliser.terms(scaled.grouped, scaled.scale // self.scale)
        self.total = sum([term.span for term in self.terms])
        self.lo = self.offset = scaled.offset + self.scale * constant
        self.hi = self.lo + self.scale * self.total
        self.encoding: SumEncoding | None = None
        self._guards: dict[int, int] = {}

    def _inner(self, value: int) -> int:
        return (value - self.offset) // self.scale

    def prepare(self, lo: int, hi: int) -> None:
        """Encode the sum for bounds in `lo..hi`, unless it is encoded for them already."""
        lo, hi = max(self._inner(lo), 0), min(self._inner(hi), self.total - 1)
        if lo > hi or (self.encoding is not None and hi <= self.encoding.demand.hi):
            return
        demand = Demand(self.terms, self.total, lo, hi, min(hi - lo + 1, _EXPECTED_BOUNDS))
        choice = cheapest(self.formula.chooser.candidates(demand), self.formula.fussiness)
        self.encoding = choice.encoding(self.formula.cnf, demand, self.formula.shared)

    def at_most(self, value: int) -> int:
        """A literal that implies the bound, which `prepare` must have been told of."""
        bound = self._inner(value)
        if not 0 <= bound < self.total:
            return FALSE if bound < 0 else TRUE
        assert self.encoding is not None
        assert self.encoding.demand.lo <= bound <= self.encoding.demand.hi
        if bound not in self._guards:
            self._guards[bound] = self.formula.cnf.fresh()
            self.encoding.at_most(bound, self._guards[bound])
        return self._guards[bound]

    def focus(self, value: int) -> list[int]:
        """Assumptions for a search under this bound, when no tighter one is in force."""
        guard = self.at_most(value)
        if abs(guard) == TRUE or self.encoding is None:
            return [guard]
        return [guard, *self.encoding.focus(self._inner(value))]
