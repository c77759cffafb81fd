"""Neighbourhood search on the propagation engine.

It learns nothing, but a step costs far less than a SAT call and wide integers cost nothing, so it
makes the quick early gains. It needs no formula.
"""

from random import Random

from fzn2amo.model import Assignment, Int, TwoValued
from fzn2amo.search import dive
from fzn2amo.search.selection import Decision, Neighbours

_CONFLICTS = 60
_WORK_PER_DECISION = 120  # the Python that chooses a neighbourhood, in the engine's units
_WORK_PER_STEP = 3_000


class Repair:
    def __init__(
        self, ceilings: dive.Ceilings, decisions: list[Decision], random: Random, hinted: bool
    ) -> None:
        self.ceilings = ceilings
        self.random = random
        self.neighbours = Neighbours(decisions, random)
        self._greed = 0  # grows while steps succeed, so that a wide objective does not crawl
        model = ceilings.propagation.model
        orders = [dive.default_phases(model)]
        if hinted and model.branchings:
            orders.append(dive.annotated_phases(model))
        self._searches = [dive.Search(ceilings, phases) for phases in orders]

    def run(self, work: int) -> None:
        """Try neighbourhoods for about this much of the engine's work."""
        propagation, incumbent = self.ceilings.propagation, self.ceilings.incumbent
        engine = propagation.engine
        stop = engine.work + work
        self.ceilings.update()
        while engine.work < stop and not incumbent.is_settled:
            best = incumbent.best
            assert best is not None
            engine.work += _WORK_PER_STEP + _WORK_PER_DECISION * len(self.neighbours.decisions)
            if not propagation.settle():
                incumbent.exhaust()
                return
            propagation.allow(dive.work_budget(propagation.size))
            search = self.random.choice(self._searches)
            held = [_item(term, best) for term in self.neighbours.kept(best)]
            greed = min(self._greed, (incumbent.ceiling - incumbent.lower) // 4)
            was_exhausted = search.run_within(held, _CONFLICTS, greed)
            if incumbent.best is not best:
                self._greed = 2 * greed + 1
            elif greed:
                self._greed = greed // 3
            else:
                self.neighbours.adapt(was_exhausted)


def _item(term: Int, best: Assignment) -> dive.Item:
    if isinstance(term, TwoValued):
        return -1, term.literal, False, int(best.holds(term.literal))
    assert term.base is not None
    return term.base.index, 0, False, term.evaluate(best)
