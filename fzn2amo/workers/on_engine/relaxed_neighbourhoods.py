"""Large neighbourhood search in which a relaxation of the neighbourhood alone leads the search.

It suits models of sums, whose amounts propagation cannot set well. Fixing what the root's point has
whole is known as RENS, and fixing what it shares with the best solution as RINS.
"""

from enum import IntEnum

from fzn2amo import parameters
from fzn2amo.native._core import Regions
from fzn2amo.workers.on_engine.arms import open_decisions
from fzn2amo.workers.on_engine.relaxed import Relaxed
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import EngineWorker, Outcome

_FIRST_SWITCHES = 30  # that a neighbourhood frees


class Kind(IntEnum):
    """As in native/relax/regions.h."""

    FRACTIONAL = 0
    DISAGREEMENT = 1
    NEARBY = 2
    RUN_OF_ROWS = 3
    SOME_ROWS = 4


class _Arm:
    def __init__(self, kind: Kind, share: float) -> None:
        self.kind = kind
        self.share = share
        self.debt = 0.0
        self.success = 0.5


class RelaxedNeighbourhoods(EngineWorker):
    name = "dives"
    can_prove = False

    def __init__(self, whole: Relaxed, searches: Searches) -> None:
        super().__init__(whole.shared)
        self._whole = whole
        self._searches = searches
        self._local = whole.relaxation.post_local()
        self._search = searches.free()
        self._search.adviser = self._local
        self._regions: Regions | None = None
        self._arms: list[_Arm] = []
        self._spent = self._spent_by_gain = 0
        self._misses = 0

    def is_ready(self, spent: int) -> bool:
        closed = self._whole.closed()
        if closed < parameters.lp.least_dive_closure or (self._regions and not self._arms):
            return False
        is_on_trial = self._spent < parameters.lp.dive_trial_work + 2 * self._spent_by_gain
        self.idle_share = 0.02 + closed**2 / 2 + is_on_trial * min(4 * closed, 1)
        self.first_share = self.idle_share
        return self.pool.best is not None or self._whole.relaxation.root_solves > 0

    def step(self, work: int) -> None:
        start, ceiling = self.native.work, self.pool.ceiling
        regions = self._regions = self._regions or self._make_regions()
        is_open = {kind: self.shared.best() is not None for kind in Kind}
        is_open[Kind.FRACTIONAL] = self._whole.relaxation.root_solves > 0
        if not (arms := [arm for arm in self._arms if is_open[arm.kind]]):
            self.native.work += work
            return
        arm = min(arms, key=lambda arm: arm.debt)
        regions.choose(arm.kind, arm.share)
        is_exhausted = self._explore(regions, arm.kind)

        has_gained = self.pool.ceiling < ceiling
        if not is_exhausted:
            arm.share *= 0.75
        elif not has_gained:
            arm.share = min(arm.share * (3 if self.pool.best is None else 1.3), 1)
        arm.success += (has_gained - arm.success) / 4
        arm.debt += (self.native.work - start) / (arm.success + 0.05)
        self._misses = self._misses // 2 if has_gained else self._misses + 1
        self._spent += self.native.work - start
        self._spent_by_gain = self._spent if has_gained else self._spent_by_gain

    def _make_regions(self) -> Regions:
        decisions = [it.variable for it in open_decisions(self.shared.engine, self._searches)]
        regions = Regions(self._whole.relaxation, decisions, self.shared.random.getrandbits(63))
        if regions.unit_count >= parameters.lns.fewest_decisions:
            share = min(max(_FIRST_SWITCHES / regions.unit_count, 0.02), 0.3)
            self._arms = [_Arm(kind, share) for kind in Kind]
        return regions

    def _explore(self, regions: Regions, kind: Kind) -> bool:
        """Whether the neighbourhood is known to hold nothing better any more."""
        native, search, local = self.native, self._search, self._local
        # Where small neighbourhoods hold nothing better, larger ones get the time that they need.
        effort = 1 + self._misses / 20
        work = effort * parameters.lp.neighbourhood_work
        if kind == Kind.FRACTIONAL:
            work += self._whole.root_work
        last_work = native.work + int(work)
        last_conflict = native.conflicts + int(effort * parameters.lp.neighbourhood_conflicts)
        fixings = regions.fixings()
        native.work += parameters.schedule.work_per_fact * len(fixings) // 8
        search.assume([], fixings, 0)
        local.refocus()
        local.dives = kind == Kind.FRACTIONAL or self.shared.random.random() < 0.2
        search.follows_best = not local.dives and self.shared.random.random() < 0.3
        outcome = Outcome.SOLVED
        while outcome == Outcome.SOLVED and not self.pool.is_settled:
            limits = last_work - native.work, last_conflict - native.conflicts
            outcome = self.shared.run(search, self.name, *limits)
            local.dives = False
        return outcome != Outcome.PAUSED
