"""Branch and bound on the linear relaxation, with learning."""

from fzn2amo import tuning
from fzn2amo.engine.choices import RESTARTS
from fzn2amo.native._core import Relaxation, Search
from fzn2amo.search.on_engine.bounds import Descent
from fzn2amo.search.on_engine.session import Session


class Relaxed(Descent):
    """Its share follows how much the relaxation knows that propagation does not."""

    def __init__(self, session: Session, search: Search, relaxation: Relaxation) -> None:
        super().__init__(session, search, "lp", 0.05, leaps=False)
        self.relaxation = relaxation
        search.adviser = relaxation
        search.set_restarts(RESTARTS.index("geometric"), 200, 1.5)
        self._is_solved = False
        self._first_lower = self.incumbent.lower
        self._root_lower = self.incumbent.lower
        self._cut_ceiling = self.incumbent.ceiling
        self._next_cuts = 0
        self._spent = 0

    def is_ready(self, spent: int) -> bool:
        return not self.relaxation.is_too_large

    def turn(self, work: int) -> int:
        start, incumbent = self.native.work, self.incumbent
        is_due = self._spent >= self._next_cuts and incumbent.ceiling < self._cut_ceiling
        if is_due or not self._is_solved:
            self.strengthen(max(work, tuning.FIRST_LP_WORK // 4))
        elif not incumbent.is_settled:
            super().turn(work)
        self._spent += self.native.work - start
        if self.session.engine.cost is None:
            self.idle_share = 0.15
        else:
            closed = (self._root_lower - self._first_lower) / max(
                incumbent.ceiling + 1 - self._first_lower, 1
            )
            self.idle_share = 0.03 + 2 * closed**4
        return self.native.work - start

    def strengthen(self, work: int) -> None:
        """Solve and cut at the root."""
        self.session.catch_up()
        start, lower = self.native.work, self.incumbent.lower
        self._is_solved = self.relaxation.strengthen(work) or self._is_solved
        self.native.work += tuning.WORK_PER_CALL
        self.session.pass_on_bound(self.name)
        if self.incumbent.lower > lower:
            self._root_lower = self.incumbent.lower
        self._cut_ceiling = self.incumbent.ceiling
        self._next_cuts = 2 * self._spent + 4 * (self.native.work - start)
