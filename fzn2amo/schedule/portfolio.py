"""Shares the work among the workers, by what each has gained of late."""

from collections.abc import Callable
from math import sqrt

from fzn2amo import parameters
from fzn2amo.pool import Pool
from fzn2amo.workers.worker import NEVER, Worker


class _Runner:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.debt = 0.0
        self.promise = 0.5
        self.spent = 0


class Portfolio:
    """The one owner of effort."""

    def __init__(self, pool: Pool, size: int, after_turn: Callable[[], None]) -> None:
        self.spent = 0
        self._after_turn = after_turn
        self._pool = pool
        self._size = size
        self._runners: list[_Runner] = []
        self._clock = 0.0  # the least debt, at which a worker joins
        self._improved_at = 0
        pool.check_work = parameters.schedule.work_per_checked_term * size
        self._latest = pool.best
        self._best_rate = 0.0  # of gain for each unit of work, of late

    def add(self, *workers: Worker) -> None:
        self._runners += map(_Runner, workers)

    def keep(self, workers: list[Worker]) -> None:
        self._runners = [runner for runner in self._runners if runner.worker in workers]

    @property
    def workers(self) -> list[Worker]:
        return [runner.worker for runner in self._runners]

    def shares(self) -> dict[str, int]:
        """The work of each worker that has had a turn."""
        return {runner.worker.name: runner.spent for runner in self._runners if runner.spent}

    def run(self, work: int = NEVER) -> None:
        """Run for this much work, or until the pool is settled or no worker is left."""
        pool, stop = self._pool, self.spent + work
        while self.spent < stop:
            pool.tend(0)
            ready = [runner for runner in self._runners if runner.worker.is_ready(self.spent)]
            if pool.is_settled or not ready:
                break
            self._give_turn(min(ready, key=lambda runner: runner.debt))
            pool.log()
            self._after_turn()
        pool.flush()

    def _give_turn(self, runner: _Runner) -> None:
        pool = self._pool
        self._clock = runner.debt = max(runner.debt, self._clock)
        gained, proved, gap = pool.gained, pool.proved, pool.ceiling - pool.lower + 1
        length = max(
            parameters.schedule.shortest_turn,
            parameters.schedule.turn_per_term * self._size,
            self.spent // parameters.schedule.turns_per_run,
        )
        if length > pool.check_work or not runner.spent:  # a first turn may build much
            pool.flush()
        spent = self._take_turn(runner.worker, length)
        self.spent += spent
        runner.spent += spent
        closed = (pool.proved - proved) / max(gap, 1)
        reward = max(self._reward(pool.gained - gained, spent), min(4 * closed, 1.0))
        runner.promise = max(parameters.schedule.fade * runner.promise, reward)
        if pool.best is not self._latest:
            self._latest, self._improved_at = pool.best, self.spent
        runner.debt += spent / max(runner.promise, self._least_share(runner.worker))

    def _take_turn(self, worker: Worker, length: int) -> int:
        pool, spent = self._pool, 0
        piece = length if worker.tends_pool else min(length, parameters.schedule.slice_work)
        while spent == 0 or (spent + piece <= length and worker.is_ready(self.spent)):
            told = pool.work
            work = max(worker.turn(piece), 1)
            spent += work
            pool.tend(max(work - (pool.work - told), 0))
            if pool.is_settled or work <= piece // 8:
                break
        # An empty turn costs too, or a worker with nothing to do would never give way.
        return max(spent, length // 8)

    def _least_share(self, worker: Worker) -> float:
        if self._pool.best is None:
            return max(worker.idle_share, worker.first_share)
        if worker.can_prove:
            return worker.idle_share
        patience = parameters.schedule.patience * max(
            self._improved_at, parameters.lns.first_walk_work
        )
        stalest = max(parameters.schedule.stalest_share, self._pool.open_share**2)
        return worker.idle_share * min(max(patience / self.spent, stalest), 1)

    def _reward(self, gain: int, spent: int) -> float:
        """A worker that crawls earns little while another leaps."""
        rate = min(gain, NEVER) / spent
        self._best_rate = max(parameters.schedule.fade * self._best_rate, rate)
        return parameters.schedule.largest_share * sqrt(rate / self._best_rate) if rate else 0.0
