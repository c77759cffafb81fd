"""Gives turns to the neighbourhood search on the propagation engine."""

from collections.abc import Iterator

from fzn2amo.search.dive import WORK_PER_EFFORT
from fzn2amo.search.strategies.base import Strategy

_WORK_PER_STEP = 500_000


class Repairs(Strategy):
    name = "repairs"
    idle_share = 0.05
    can_prove = False

    def is_useful(self) -> bool:
        return self.session.repair is not None

    def steps(self) -> Iterator[None]:
        repair = self.session.repair
        assert repair is not None
        engine = repair.ceilings.propagation.engine
        while True:
            start = engine.work
            repair.run(_WORK_PER_STEP)
            self.solver.effort += (engine.work - start) // WORK_PER_EFFORT
            self.session.publish_if_due()
            yield
