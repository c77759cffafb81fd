"""Searches a copy of the model in which interchangeable things are put in order.

That shortens a proof, but hides most solutions from the workers that improve one step by step. So
it has an engine of its own, and its share grows while no better solution turns up.
"""

from fzn2amo import parameters
from fzn2amo.detect.loading import load_engine
from fzn2amo.detect.regrouping import Regrouping
from fzn2amo.options import Options
from fzn2amo.presolve.reduction import Reduction
from fzn2amo.workers.on_engine.bounds import Descent
from fzn2amo.workers.on_engine.presolving import Presolving
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import SharedEngine
from fzn2amo.workers.stall import Stall
from fzn2amo.workers.worker import NEVER, Worker

NAME = "symmetry"


class Ordered(Worker):
    name = NAME

    def __init__(self, main: SharedEngine, reduction: Reduction, options: Options) -> None:
        self._main = main
        self._reduction = reduction
        self._options = options
        self._due = parameters.presolve.first_symmetry_work(main.engine.size)
        self._search: _Search | None = None
        self._stall = Stall(main.pool)
        self._worth = 1.0

    def is_ready(self, spent: int) -> bool:
        staleness = self._stall.length(spent) / max(spent, 1)
        self.idle_share = parameters.presolve.ordered_share * self._worth * (0.05 + staleness**2)
        is_due = self._search is not None or self._stall.justifies(self._due, spent)
        return is_due and self._reduction.detects

    def turn(self, work: int) -> int:
        if self._search is not None:
            return self._search.turn(work)
        reduction = self._reduction
        swaps = len(reduction.symmetry.swaps)
        self._worth = min(swaps / max(parameters.presolve.plenty_of_swaps, 1), 1)
        if swaps < max(parameters.presolve.fewest_swaps, 1):
            self._due = NEVER
            return reduction.work
        engine = load_engine(reduction.model, self._options.detect)
        shared = SharedEngine(engine, self._main.pool, self._main.random.getrandbits(31))
        self._search = _Search(shared, self._options)
        return reduction.work + parameters.schedule.work_per_fact * engine.size // 4


class _Search:
    """Conflict-driven search, with the detection and the presolve that the main engine has."""

    def __init__(self, shared: SharedEngine, options: Options) -> None:
        self._shared = shared
        self._descent = Descent(shared, Searches(shared, False).free(), NAME, 1.0)
        self._presolving = Presolving(shared, detects=True)
        self._regrouping = Regrouping(shared.engine, options.detect)
        self._next_regrouping = parameters.schedule.first_search_budget(shared.engine.size)

    def turn(self, work: int) -> int:
        native = self._shared.native
        start = native.work
        if start >= self._next_regrouping:
            self._next_regrouping = parameters.detect.regrouping_growth * start
            self._shared.catch_up()
            self._regrouping.step(int(parameters.detect.regrouping_share * start))
            self._shared.pass_on_bound(NAME)
        elif self._presolving.is_ready(start):
            self._presolving.turn(work)
        else:
            self._descent.turn(work)
        return native.work - start
