"""Optimises the independent parts of a model one by one, so that their proofs add up.

A bound on the whole objective would tie them together again, so it has an engine without one.
"""

from collections import deque

from fzn2amo import parameters
from fzn2amo.detect.loading import load_engine
from fzn2amo.engine import Engine, Operand
from fzn2amo.engine.variables import TooWideError, at_least, at_most
from fzn2amo.model import Assignment, Sum
from fzn2amo.native._core import Search
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.presolve.components import split_objective
from fzn2amo.workers.on_engine.shared import Outcome, SharedEngine
from fzn2amo.workers.stall import Stall
from fzn2amo.workers.worker import NEVER, Worker

NAME = "components"


class Components(Worker):
    name = NAME
    idle_share = 1.0

    def __init__(self, main: SharedEngine, options: Options) -> None:
        self._main = main
        self._options = options
        self._due = parameters.presolve.first_symmetry_work(main.engine.size)
        self._stall = Stall(main.pool)
        self._parts: _Parts | None = None

    def is_ready(self, spent: int) -> bool:
        is_due = self._parts is not None or self._stall.justifies(self._due, spent)
        return is_due and self._main.pool.best is not None

    def turn(self, work: int) -> int:
        if self._parts is not None:
            return self._parts.turn(work)
        main, work = self._main, parameters.presolve.work_per_visit * self._main.engine.size
        totals = split_objective(main.engine.model)
        # A part of one term is seldom a problem of its own.
        if sum([len(total) > 1 or bool(total.integers) for total in totals]) < 2:
            self._due = NEVER
            return work
        try:
            engine = load_engine(main.engine.model, self._options.detect)
            self._parts = _Parts(engine, totals, main.pool, main.random.getrandbits(63))
        except TooWideError:
            self._due = NEVER
        return 2 * work


class _Parts:
    """No part may cost more than it does in some solution, since the parts can be mixed."""

    def __init__(self, engine: Engine, totals: list[Sum], pool: Pool, seed: int) -> None:
        assert engine.model.objective is not None
        self._engine = engine
        self._pool = pool
        self._constant = engine.model.objective.constant
        self._totals = totals
        self._costs = list(map(self._cost_of, totals))
        self._best = [total.bounds()[1] for total in totals]
        self._open = deque(range(len(totals)))
        self._search = Search(engine.native, seed)
        self._seen: Assignment | None = None

    def _cost_of(self, total: Sum) -> Operand:
        variables = self._engine.variables
        cost, terms = variables.new_integer(*total.bounds()), variables.terms(total)
        terms.add(-1, cost)
        variables.post(terms, is_equality=True)
        return cost

    def turn(self, work: int) -> int:
        native, pool = self._engine.native, self._pool
        start = native.work
        if pool.best is not self._seen and pool.best is not None:
            self._take(pool.best)
        while native.work < start + work and not pool.is_settled:
            # Once the parts promise more than the pool has, any solution is a gain.
            is_behind = self._constant + sum(self._best) <= pool.ceiling
            part = None if is_behind else self._open[0]
            goal = [] if part is None else [at_most(self._costs[part], self._best[part] - 1)]
            self._search.assume(goal, [], 0)
            native.work += parameters.schedule.work_per_call + 20 * len(self._totals)
            outcome = self._search.run(max(work, parameters.presolve.part_work), NEVER)
            if outcome == Outcome.SOLVED:
                pool.improve(found := self._engine.best(), NAME)
                self._take(found)
            elif outcome == Outcome.PAUSED:
                self._open.rotate(-1)
            else:
                assert part is not None
                native.require(at_least(self._costs[part], self._best[part]))
                self._open.popleft()
            bounds = map(self._engine.variables.bounds, self._costs)
            pool.raise_lower(self._constant + sum([lo for lo, _ in bounds]), NAME)
        return native.work - start

    def _take(self, solution: Assignment) -> None:
        self._seen = solution
        for part, total in enumerate(self._totals):
            self._best[part] = min(self._best[part], total.evaluate(solution))
            self._engine.native.require(at_most(self._costs[part], self._best[part]))
            self._engine.native.work += 20 * len(total)
