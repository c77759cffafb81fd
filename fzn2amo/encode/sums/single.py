"""A sum of one term needs no encoding: each bound is a literal of the term."""

from bisect import bisect_right

from fzn2amo.encode.sums.base import SumEncoding, rung
from fzn2amo.encode.terms import IntegerTerm


class Single(SumEncoding):
    name = "literal"

    def _at_most(self, bound: int) -> int:
        (term,) = self.demand.terms
        if isinstance(term, IntegerTerm):
            return term.at_most(bound)
        weights, literals = term.ladder()
        return -rung(literals, bisect_right(weights, bound) + 1)

    def at_most(self, bound: int, guard: int) -> None:
        self.cnf.add((-guard, self._at_most(bound)))

    def exceeds(self, bound: int, guard: int) -> None:
        self.cnf.add((-guard, -self._at_most(bound)))
