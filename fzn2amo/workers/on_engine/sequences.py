"""Local search on routes and machines. It sees part of the model, and the engine confirms."""

from fzn2amo import parameters
from fzn2amo.model import Assignment
from fzn2amo.native._core import Planner, Search
from fzn2amo.workers.on_engine.planners import find_planners, signed_cost
from fzn2amo.workers.on_engine.shared import Outcome, SharedEngine
from fzn2amo.workers.worker import NEVER, Worker


class Sequences(Worker):
    """It retires when it has no reading of the model left whose plans the engine takes."""

    name = "sequences"
    can_prove = False

    def __init__(self, shared: SharedEngine, search: Search) -> None:
        self._shared, self._pool, self._native = shared, shared.pool, shared.native
        self._search = search
        self._planners = find_planners(shared.engine, shared.random)
        self._planner: Planner | None = None
        self._is_retired = False
        self._patience = 0
        self._known: Assignment | None = None  # the best solution that the planner has seen
        self._proposed: float | None = None  # the cost of the last proposal
        self._owed = 0  # the search that is due before the next proposal
        self._spent = self._spent_at_gain = 0

    def is_ready(self, spent: int) -> bool:
        return not self._is_retired

    def head_start(self, work: int) -> None:
        """On a large model the other workers take long to build, so the first plans come before."""
        pool, slice_work = self._pool, parameters.schedule.slice_work
        pool.tend(self.turn(0))
        pool.flush()
        while self._spent < work and self._is_paying and not (self._is_retired or pool.is_settled):
            pool.tend(self.turn(min(slice_work, work - self._spent)))
            pool.log()
        self._owed = 0
        if self._planner is not None and not pool.is_settled:
            self._propose(self._planner)
        pool.flush()

    def turn(self, work: int) -> int:
        start = self._native.work
        if self._planner is None:
            self._read()
        else:
            self._adopt_best(self._planner)
            self._planner.improve(work)
            self._owed -= work
            self._spent += work
        if self._planner is not None and self._owed <= 0:
            self._propose(self._planner)
        self._update_share()
        return self._native.work - start

    def _read(self) -> None:
        self._planner = next(self._planners, None)
        self._is_retired = self._planner is None
        self._patience = parameters.local.rejected_proposals
        self._known = self._proposed = None
        self._spent = self._spent_at_gain = 0

    def _cost_of(self, planner: Planner) -> float:
        _, scale, shift = signed_cost(self._shared.engine)
        return scale * planner.cost + shift

    def _adopt_best(self, planner: Planner) -> None:
        best = self._shared.best()
        if best is not None and best is not self._known:
            self._known = best
            planner.adopt_best()
            self._proposed = planner.cost

    def _propose(self, planner: Planner) -> None:
        shared, start = self._shared, self._native.work
        is_new = planner.excess == 0 and planner.cost != self._proposed
        if not is_new or self._cost_of(planner) > self._pool.ceiling:
            return
        self._proposed, facts = planner.cost, planner.facts()
        self._native.work += parameters.schedule.work_per_fact * len(facts) // 8
        if shared.confirm(facts, self.name) or self._repair(facts):
            self._patience = parameters.local.rejected_proposals
            self._known, self._spent_at_gain = shared.best(), self._spent
        else:
            self._patience -= 1
        self._owed = parameters.sequences.work_per_confirmation * (self._native.work - start)
        if self._patience == 0:
            self._planner = None

    def _repair(self, facts: list[tuple[int, int]]) -> bool:
        """The model may have constraints and decisions that the planner has not read."""
        self._search.assume([], facts, len(facts) // 4)
        outcome = self._shared.run(self._search, self.name, NEVER, parameters.lns.conflicts)
        return outcome == Outcome.SOLVED

    @property
    def _fruitful_work(self) -> float:
        """A round of cooling gains only toward its end, and is as long as all before it."""
        sequences = parameters.sequences
        return max(self._spent_at_gain * sequences.patience, sequences.trial_work)

    @property
    def _is_paying(self) -> bool:
        return self._spent < self._fruitful_work

    def _update_share(self) -> None:
        sequences = parameters.sequences
        fade = min(self._fruitful_work / max(self._spent, 1), 1) ** 4
        self.idle_share = max(sequences.largest_share * fade, sequences.least_share)
        self.first_share = self.idle_share
