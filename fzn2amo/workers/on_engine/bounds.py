"""Branch and bound with learning, from above and from below, in steps that grow while they pay."""

from fzn2amo import parameters
from fzn2amo.native._core import Search
from fzn2amo.workers.on_engine.shared import EngineWorker, Outcome, SharedEngine
from fzn2amo.workers.worker import NEVER


class Descent(EngineWorker):
    """Asks for a better solution. A leap is an assumption, so what is learned under it stays."""

    def __init__(
        self, shared: SharedEngine, search: Search, name: str, idle_share: float, leaps: bool = True
    ) -> None:
        super().__init__(shared)
        self.name = name
        self.idle_share = idle_share
        self.search = search
        self._leaps = leaps
        self._streak = 0  # of solutions that came without a pause
        self._leap = 0
        self._target: int | None = None

    def turn(self, work: int) -> int:
        conflicts, spent = self.native.conflicts, 0
        for _ in range(parameters.schedule.longest_dive):
            spent += super().turn(work)
            if self.pool.best or self.pool.is_settled or self.native.conflicts > conflicts:
                break
        return spent

    def step(self, work: int) -> None:
        pool = self.pool
        leap = min(self._leap, (pool.ceiling - pool.lower + 1) // 2)
        target = pool.ceiling - leap if leap else None
        if target != self._target:
            self._target = target
            self.search.assume([] if target is None else [self.shared.cost_at_most(target)], [], 0)
        ceiling, conflicts = pool.ceiling, self.native.conflicts
        limit = parameters.search.leap_conflicts if leap else NEVER
        outcome = self.shared.run(self.search, self.name, work, limit)
        is_quick = self.native.conflicts - conflicts <= parameters.search.leap_conflicts
        if outcome == Outcome.SOLVED:
            self._streak = self._streak + 1 if is_quick else 0
            if self._leaps and self._streak > 2:
                self._leap = max(2 * leap + 1, min(ceiling - pool.ceiling, 4 * leap + 1))
        elif outcome == Outcome.REFUTED:
            assert target is not None
            pool.raise_lower(target + 1, self.name)
        elif not is_quick:
            self._leap = leap // 4


class Ascent(EngineWorker):
    """Near the lower bound the problem is tighter, and its solutions are optimal or nearly so."""

    name = "ascent"
    idle_share = 0.05

    def __init__(self, shared: SharedEngine, search: Search) -> None:
        super().__init__(shared)
        self._search = search
        self._rise = 0

    def step(self, work: int) -> None:
        pool = self.pool
        rise = min(self._rise, (pool.ceiling - pool.lower) // 2)
        target = pool.lower + rise
        self._search.assume([self.shared.cost_at_most(target)], [], 0)
        if self.shared.run(self._search, self.name, work) == Outcome.REFUTED:
            pool.raise_lower(target + 1, self.name)
            self._rise = 2 * rise + 1
        else:
            self._rise = rise // 2
