"""Branch and bound on the linear relaxation, with learning."""

from fzn2amo import parameters
from fzn2amo.engine.choices import RESTARTS
from fzn2amo.native._core import Relaxation, Search
from fzn2amo.workers.on_engine.bounds import Descent
from fzn2amo.workers.on_engine.shared import SharedEngine


class Relaxed(Descent):
    """Its share follows how much the relaxation knows that propagation does not."""

    first_share = 0.3

    def __init__(self, shared: SharedEngine, search: Search, relaxation: Relaxation) -> None:
        super().__init__(shared, search, "lp", 0.05, leaps=False)
        self.relaxation = relaxation
        search.adviser = relaxation
        search.set_restarts(RESTARTS.index("geometric"), 200, 1.5)
        self._is_cut = False  # whether the root has had its first cuts
        self._stalls = 0
        self._first_lower = self.pool.lower
        self._root_lower = self.pool.lower
        self._cut_ceiling = self.pool.ceiling
        self._next_cuts = 0
        self.root_work = 0  # until the root was first solved
        self._spent = 0
        self._conflicts = 0

    def turn(self, work: int) -> int:
        start, conflicts, pool = self.native.work, self.native.conflicts, self.pool
        # Without a better solution, what the search has fixed since may still give new cuts.
        is_due = self._spent >= self._next_cuts * (1 if pool.ceiling < self._cut_ceiling else 4)
        if is_due or not self._is_cut:
            self.strengthen(max(work, parameters.lp.first_work // 4))
        elif not pool.is_settled:
            # The best solution is a good guide only where it is near the relaxation's bound.
            is_near = self.closed() > parameters.lp.guided_closure
            self.search.follows_best = is_near and self.shared.random.random() < 0.5
            super().turn(work)
        self._spent += self.native.work - start
        self._conflicts += self.native.conflicts - conflicts
        self.idle_share = self._deserved_share()
        return self.native.work - start

    def strengthen(self, work: int) -> None:
        """Solve and cut at the root."""
        self.shared.catch_up()
        start, lower = self.native.work, self.pool.lower
        is_first = self.relaxation.root_solves == 0
        is_done = self.relaxation.strengthen(work)
        self.root_work += is_first * (self.native.work - start)
        self.native.work += parameters.schedule.work_per_call
        self.shared.pass_on_bound(self.name)
        if self.pool.lower > lower:
            self._root_lower = self.pool.lower
        else:
            self._stalls += 1
        self._is_cut = self._is_cut or is_done or self._stalls > parameters.lp.root_stalls
        self._cut_ceiling = self.pool.ceiling
        self._next_cuts = 2 * self._spent + 4 * (self.native.work - start)

    def closed(self) -> float:
        """The share of the first gap that the relaxation has closed."""
        gap = self.pool.ceiling + 1 - self._first_lower
        return min((self._root_lower - self._first_lower) / max(gap, 1), 1)

    def _deserved_share(self) -> float:
        if self.shared.engine.cost is None:
            return 0.15
        closed = self.closed()
        # Until it has dived, a poor best solution makes a good relaxation look weak.
        is_new = (
            self._conflicts < parameters.lp.trial_conflicts
            and self._spent < parameters.lp.trial_work + self.root_work
        )
        is_on_trial = is_new and closed > 0.05
        conflicts = self._conflicts + parameters.lp.trial_conflicts
        pace = min(parameters.lp.work_per_conflict * conflicts / (self._spent + 1), 1)
        return 0.03 + 2 * closed**3 * pace + is_on_trial * min(4 * closed, 1.5)
