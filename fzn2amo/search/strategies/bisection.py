"""Halves the objective's range and the decisions' domains, on the propagation engine.

It is for models of a few wide integers. They have no neighbourhoods, and the SAT solver sees only
their bits, where the engine reasons on intervals.
"""

from collections.abc import Iterator

from fzn2amo.search import dive
from fzn2amo.search.selection import FEWEST_DECISIONS
from fzn2amo.search.strategies.base import Strategy

_FIRST_WORK = 500_000


class Bisection(Strategy):
    name = "bisection"
    idle_share = 0.25

    def is_useful(self) -> bool:
        has_few = len(self.session.decisions) < FEWEST_DECISIONS
        return has_few and self.solver.is_incremental and self.session.ceilings is not None

    def steps(self) -> Iterator[None]:
        ceilings, incumbent = self.session.ceilings, self.incumbent
        assert ceilings is not None
        propagation = ceilings.propagation
        search = dive.Search(ceilings, dive.halving_phases(propagation.model))
        work, is_greedy = _FIRST_WORK, True
        while True:
            start, best = propagation.engine.work, incumbent.best
            ceilings.update()
            ceilings.lift_lower()
            greed = max(incumbent.ceiling - incumbent.lower, 0) // 2 if is_greedy else 0
            propagation.allow(work)
            if not incumbent.is_settled and search.run_within([], dive.NEVER, greed):
                incumbent.raise_lower(incumbent.ceiling - greed + 1)
                is_greedy = incumbent.best is not best
            else:
                work += work // 2
                is_greedy = incumbent.best is not best or not is_greedy
            self.solver.effort += 1 + (propagation.engine.work - start) // dive.WORK_PER_EFFORT
            self.session.publish_if_due()
            yield
