"""The engine, kept in step with the pool."""

from enum import IntEnum
from random import Random

from fzn2amo import parameters
from fzn2amo.engine import Engine, Fact
from fzn2amo.engine.variables import at_most, constant, rising_variable, truth
from fzn2amo.model import Assignment
from fzn2amo.native._core import Exchange, Search, confirm, integer_variable, upper_bound
from fzn2amo.pool import Pool
from fzn2amo.workers.worker import NEVER, Worker


class Outcome(IntEnum):
    SOLVED = 0
    EXHAUSTED = 1
    REFUTED = 2  # under the assumptions
    PAUSED = 3


class SharedEngine:
    """The engine admits only solutions within the pool's ceiling."""

    def __init__(self, engine: Engine, pool: Pool, seed: int) -> None:
        self.engine = engine
        self.native = engine.native
        self.pool = pool
        self.random = Random(seed)
        self._ceiling = pool.ceiling
        self._best: Assignment | None = None
        self._exchange: Exchange | None = None
        self._untold = 0  # the work that the pool has yet to hear of
        self.work_per_solution = 10 * engine.integer_count
        if engine.objective is not None:
            self.work_per_solution += 20 * len(engine.objective.total)

    def new_search(self) -> Search:
        return Search(self.native, self.random.getrandbits(63))

    def cost_at_most(self, cost: int) -> Fact:
        assert self.engine.cost is not None
        return at_most(self.engine.cost, cost)

    def best(self) -> Assignment | None:
        """The best solution that the engine holds, with its own variables."""
        self.catch_up()
        return self._best

    def run(self, search: Search, name: str, work: int, conflicts: int = NEVER) -> Outcome:
        """What the search finds or proves without assumptions goes to the pool."""
        self.catch_up()
        self.native.work += parameters.schedule.work_per_call
        outcome = self._run_in_slices(search, work, conflicts)
        if outcome == Outcome.SOLVED:
            self._take_solution(name)
        self.pass_on_bound(name)
        return outcome

    def _run_in_slices(self, search: Search, work: int, conflicts: int) -> Outcome:
        """A search goes on from where it paused, so slices change nothing unless there is news."""
        native, pool, slice_work = self.native, self.pool, parameters.schedule.slice_work
        last_work, last_conflict = native.work + work, native.conflicts + conflicts
        traded_at = native.conflicts
        while True:
            start = native.work
            budget = min(last_work - start, slice_work)
            outcome = Outcome(search.run(budget, last_conflict - native.conflicts))
            self._untold += native.work - start + parameters.schedule.work_per_call
            if outcome != Outcome.PAUSED:
                return outcome
            if native.work > last_work or native.conflicts > last_conflict:
                return outcome
            self.tend()
            if pool.is_settled or (pool.ceiling != self._ceiling and work < NEVER):
                return outcome
            # New clauses send the search back to the root, which must not cut off every dive.
            if native.conflicts > traded_at + parameters.schedule.fewest_turn_conflicts:
                traded_at = native.conflicts
                self.trade_clauses()

    def tend(self) -> None:
        """Tend the pool, if that is due."""
        if self._untold >= parameters.schedule.slice_work // 2:
            work, self._untold = self._untold, 0
            self.pool.tend(work)

    def join_exchange(self) -> None:
        self._exchange = Exchange(self.native, rising_variable(self.engine.cost or constant(0)))

    def trade_clauses(self) -> None:
        if self._exchange is None:
            return
        pool = self.pool
        batch, count = self._exchange.take()
        if count:
            pool.reporter.share_clauses(pool.fingerprint + batch, count)
        batches = map(pool.addressed_to_us, pool.reporter.shared_clauses())
        if sum(map(self._exchange.receive, batches)):
            self.pass_on_bound("another worker")

    def confirm(self, facts: list[Fact], name: str) -> bool:
        """Whether propagation alone completes the facts to a solution, which goes to the pool."""
        self.catch_up()
        is_solved = confirm(self.native, facts)
        if is_solved:
            self._take_solution(name)
        self.pass_on_bound(name)
        return is_solved

    def _take_solution(self, name: str) -> None:
        self.native.work += self.work_per_solution
        self._best = self.engine.best()
        self.pool.improve(self._best, name)

    def pass_on_bound(self, name: str) -> None:
        if not self.native.is_consistent:
            self.pool.exhaust(name)
        elif self.engine.cost is not None:
            self.pool.raise_lower(self.engine.variables.bounds(self.engine.cost)[0], name)

    def catch_up(self) -> None:
        pool = self.pool
        if pool.ceiling == self._ceiling or self.engine.cost is None:
            return
        if pool.best is not self._best and pool.best is not None and self.engine.is_whole:
            self._best = self.replay(pool.original(pool.best)) or self._best
        self._ceiling = pool.ceiling
        self.native.require(self.cost_at_most(pool.ceiling))

    def replay(self, assignment: Assignment) -> Assignment | None:
        """Let the engine find another's solution, so that its phases can follow that."""
        facts = [
            truth(literal if holds else -literal) for literal, holds in enumerate(assignment.truths)
        ][2:]
        for index, value in enumerate(assignment.integers):
            variable = integer_variable(index)
            facts += (variable, value), upper_bound(variable, value)
        search = self.new_search()
        search.follows_best = False
        search.assume([], facts, 0)
        self.native.work += parameters.schedule.work_per_fact * len(facts)
        is_solved = search.run(NEVER, parameters.lns.conflicts) == Outcome.SOLVED
        return self.engine.best() if is_solved else None


class EngineWorker(Worker):
    tends_pool = True

    def __init__(self, shared: SharedEngine) -> None:
        self.shared = shared
        self.pool = shared.pool
        self.native = shared.native
        self._least_turn = 0

    def turn(self, work: int) -> int:
        native, pool, work = self.native, self.pool, max(work, self._least_turn)
        start, conflicts, ceiling = native.work, native.conflicts, pool.ceiling
        self.step(work)
        while native.work < start + work and not pool.is_settled:
            self.shared.tend()
            if not pool.is_settled:
                self.step(start + work - native.work)
        is_cut_off = native.conflicts - conflicts < parameters.schedule.fewest_turn_conflicts
        if is_cut_off and pool.ceiling == ceiling:
            self._least_turn = 2 * work
        return native.work - start

    def step(self, work: int) -> None:
        """One call of the engine, or a few, for at most about this much work."""
        raise NotImplementedError
