"""Branch and bound with learning, from above and from below, in steps that grow while they pay."""

from fzn2amo import tuning
from fzn2amo.native._core import Search
from fzn2amo.search.on_engine.session import EngineStrategy, Outcome, Session
from fzn2amo.search.portfolio import NEVER


class Descent(EngineStrategy):
    """Asks for a better solution. A leap is an assumption, so what is learned under it stays."""

    def __init__(
        self, session: Session, search: Search, name: str, idle_share: float, leaps: bool = True
    ) -> None:
        super().__init__(session)
        self.name = name
        self.idle_share = idle_share
        self.search = search
        self._leaps = leaps
        self._streak = 0  # of solutions that came without a pause
        self._leap = 0
        self._target: int | None = None

    def step(self, work: int) -> None:
        incumbent = self.incumbent
        leap = min(self._leap, (incumbent.ceiling - incumbent.lower + 1) // 2)
        target = incumbent.ceiling - leap if leap else None
        if target != self._target:
            self._target = target
            self.search.assume([] if target is None else [self.session.cost_at_most(target)], [], 0)
        ceiling, conflicts = incumbent.ceiling, self.native.conflicts
        limit = tuning.LEAP_CONFLICTS if leap else NEVER
        outcome = self.session.run(self.search, self.name, work, limit)
        is_quick = self.native.conflicts - conflicts <= tuning.LEAP_CONFLICTS
        if outcome == Outcome.SOLVED:
            self._streak = self._streak + 1 if is_quick else 0
            if self._leaps and self._streak > 2:
                self._leap = max(2 * leap + 1, min(ceiling - incumbent.ceiling, 4 * leap + 1))
        elif outcome == Outcome.REFUTED:
            assert target is not None
            incumbent.raise_lower(target + 1, self.name)
        elif not is_quick:
            self._leap = leap // 4


class Ascent(EngineStrategy):
    """Near the lower bound the problem is tighter, and its solutions are optimal or nearly so."""

    name = "ascent"
    idle_share = 0.05

    def __init__(self, session: Session, search: Search) -> None:
        super().__init__(session)
        self._search = search
        self._rise = 0

    def step(self, work: int) -> None:
        incumbent = self.incumbent
        rise = min(self._rise, (incumbent.ceiling - incumbent.lower) // 2)
        target = incumbent.lower + rise
        self._search.assume([self.session.cost_at_most(target)], [], 0)
        if self.session.run(self._search, self.name, work) == Outcome.REFUTED:
            incumbent.raise_lower(target + 1, self.name)
            self._rise = 2 * rise + 1
        else:
            self._rise = rise // 2
