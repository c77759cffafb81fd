"""Keeps the LP's implied sum in the formula as the ceiling falls.

Its weights are huge and it is redundant, so a rounded copy is encoded: a small diagram, built
again whenever the room in the sum has shrunk by a good part.
"""

from fzn2amo.encode.bounded_sum import BoundedSum
from fzn2amo.encode.formula import Formula
from fzn2amo.encode.sums.base import Demand
from fzn2amo.encode.sums.mdd import DecisionDiagram
from fzn2amo.encode.sums.single import Single
from fzn2amo.model import TRUE
from fzn2amo.search.opening import ImpliedSum

_RESOLUTIONS = (400, 200, 100, 50)
_LARGEST_DIAGRAM = 60_000


class ImpliedBound:
    def __init__(self, formula: Formula, implied: ImpliedSum) -> None:
        self.formula = formula
        self.scale = implied.scale
        self.sum = BoundedSum(formula, implied.grouped)
        self._encoded_room: int | None = None

    def tighten(self, ceiling: int) -> None:
        cnf, shared = self.formula.cnf, self.formula.shared
        room = (self.scale * ceiling - self.sum.offset) // self.sum.scale
        if room < 0:
            cnf.add(())
            return
        if self._encoded_room is not None and 4 * room >= 3 * self._encoded_room:
            return
        self._encoded_room = room
        for term in self.sum.terms:
            if term.span > room:  # reduced-cost fixing, with the exact weights
                Single(cnf, Demand([term], term.span, room, room), shared).at_most(room, TRUE)
        live = [term for term in self.sum.terms if term.steps > 1 or term.span <= room]
        for resolution in _RESOLUTIONS:
            divisor = room // resolution + 1
            terms = [term for term in (own.divided(divisor) for own in live) if term.span]
            total, bound = sum([term.span for term in terms]), room // divisor
            if total <= bound:
                return
            demand = Demand(terms, total, bound, bound)
            if DecisionDiagram.estimate(demand) <= _LARGEST_DIAGRAM:
                DecisionDiagram(cnf, demand, shared).at_most(bound, TRUE)
                return
