"""Large neighbourhood search: assume most of the best solution, and ask for a better one.

A neighbourhood is only assumptions, so what is learned in it stays.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from fzn2amo import parameters
from fzn2amo.detect.grouped import Group
from fzn2amo.native._core import Engine, Relaxation
from fzn2amo.workers.on_engine.arms import Arm, make_arms, next_arm
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.selection import Neighbourhood
from fzn2amo.workers.on_engine.shared import EngineWorker, Outcome, SharedEngine
from fzn2amo.workers.worker import NEVER

_WORK_PER_SUM = 2_500  # to post a precedence from Python


@contextmanager
def visiting(native: Engine, neighbourhood: Neighbourhood, share: float) -> Iterator[int]:
    """Gives the number of held facts that may slip, and takes the temporary sums out again."""
    _, held, guard, sum_count = neighbourhood
    native.work += parameters.schedule.work_per_fact * len(held) + _WORK_PER_SUM * sum_count
    yield 2 + int(share * len(held) / 2)
    if guard is not None:
        native.retire_guard(guard)


class Neighbourhoods(EngineWorker):
    name = "neighbourhoods"
    idle_share = 0.2
    can_prove = False

    def __init__(
        self,
        shared: SharedEngine,
        searches: Searches,
        groups: list[Group],
        relaxation: Relaxation | None,
    ) -> None:
        super().__init__(shared)
        self._searches = searches
        self._search = searches.free(follows_hints=True)
        self._groups = groups
        self._relaxation = relaxation
        self._arms: list[Arm] | None = None
        self._greed = 0  # grows while steps succeed, so that a wide objective does not crawl
        self._misses = 0

    def is_ready(self, spent: int) -> bool:
        return self.pool.best is not None and self._arms != []

    def turn(self, work: int) -> int:
        if self._arms is None:
            self._arms = make_arms(self.shared, self._searches, self._groups, self._relaxation)
        return super().turn(work) if self._arms and self.shared.best() is not None else work

    def step(self, work: int) -> None:
        best, start = self.shared.best(), self.native.work
        assert best is not None and self._arms is not None
        arm, ceiling = next_arm(self._arms), self.pool.ceiling
        greed = min(self._greed, (ceiling - self.pool.lower) // 4)
        outcome = self._explore(arm.kind(best, arm.share), arm.share, greed)
        gain = ceiling - self.pool.ceiling
        if gain:
            self._greed = 2 * greed + 1 if gain <= 2 * greed + 1 else greed
        elif greed:
            self._greed = greed // 3
        else:
            arm.resize(outcome == Outcome.REFUTED)
        self._misses = self._misses // 2 if gain else self._misses + 1
        arm.charge(self.native.work - start, gain > 0)

    def _explore(self, neighbourhood: Neighbourhood, share: float, greed: int) -> Outcome:
        target = [self.shared.cost_at_most(self.pool.ceiling - greed)] if greed else []
        # Where small neighbourhoods hold nothing better, larger ones get the time that they need.
        conflicts = parameters.lns.conflicts + self._misses
        self._search.follows_best = self.shared.random.random() < 0.5
        with visiting(self.native, neighbourhood, share) as slips:
            self._search.assume(target + neighbourhood.assumed, neighbourhood.held, slips)
            return self.shared.run(self._search, self.name, NEVER, conflicts)
