"""Branch and bound on the linear relaxation, with learning."""

from fzn2amo import tuning
from fzn2amo.engine.choices import RESTARTS
from fzn2amo.native._core import Relaxation, Search
from fzn2amo.search.on_engine.bounds import Descent
from fzn2amo.search.on_engine.session import Session


class Relaxed(Descent):
    """Its share follows how much the relaxation knows that propagation does not."""

    first_share = 0.3

    def __init__(self, session: Session, search: Search, relaxation: Relaxation) -> None:
        super().__init__(session, search, "lp", 0.05, leaps=False)
        self.relaxation = relaxation
        search.adviser = relaxation
        search.set_restarts(RESTARTS.index("geometric"), 200, 1.5)
        self._is_cut = False  # whether the root has had its first cuts
        self._stalls = 0
        self._first_lower = self.incumbent.lower
        self._root_lower = self.incumbent.lower
        self._cut_ceiling = self.incumbent.ceiling
        self._next_cuts = 0
        self._spent = 0
        self._conflicts = 0

    def turn(self, work: int) -> int:
        start, conflicts, incumbent = self.native.work, self.native.conflicts, self.incumbent
        is_due = self._spent >= self._next_cuts and incumbent.ceiling < self._cut_ceiling
        if is_due or not self._is_cut:
            self.strengthen(max(work, tuning.FIRST_LP_WORK // 4))
        elif not incumbent.is_settled:
            # The best solution is a good guide only where it is near the relaxation's bound.
            is_near = self._closed() > tuning.GUIDED_LP_CLOSURE
            self.search.follows_best = is_near and self.session.random.random() < 0.5
            super().turn(work)
        self._spent += self.native.work - start
        self._conflicts += self.native.conflicts - conflicts
        self.idle_share = self._deserved_share()
        return self.native.work - start

    def strengthen(self, work: int) -> None:
        """Solve and cut at the root."""
        self.session.catch_up()
        start, lower = self.native.work, self.incumbent.lower
        is_done = self.relaxation.strengthen(work)
        self.native.work += tuning.WORK_PER_CALL
        self.session.pass_on_bound(self.name)
        if self.incumbent.lower > lower:
            self._root_lower = self.incumbent.lower
        else:
            self._stalls += 1
        self._is_cut = self._is_cut or is_done or self._stalls > tuning.LP_ROOT_STALLS
        self._cut_ceiling = self.incumbent.ceiling
        self._next_cuts = 2 * self._spent + 4 * (self.native.work - start)

    def _closed(self) -> float:
        """The share of the first gap that the relaxation has closed."""
        gap = self.incumbent.ceiling + 1 - self._first_lower
        return min((self._root_lower - self._first_lower) / max(gap, 1), 1)

    def _deserved_share(self) -> float:
        if self.session.engine.cost is None:
            return 0.15
        closed = self._closed()
        # Until it has dived, a poor best solution makes a good relaxation look weak.
        is_new = self._conflicts < tuning.LP_TRIAL_CONFLICTS and self._spent < tuning.LP_TRIAL_WORK
        is_on_trial = is_new and closed > 0.05
        conflicts = self._conflicts + tuning.LP_TRIAL_CONFLICTS
        pace = min(tuning.WORK_PER_LP_CONFLICT * conflicts / (self._spent + 1), 1)
        return 0.03 + 2 * closed**3 * pace + is_on_trial * min(4 * closed, 1.5)
