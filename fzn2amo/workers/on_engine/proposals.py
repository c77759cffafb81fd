"""Local searches. They see part of the model, so the engine completes what they propose."""

from fzn2amo import parameters
from fzn2amo.engine.globals import Tour
from fzn2amo.model import Assignment
from fzn2amo.native._core import MAGNITUDE, Proposer, Search, Tours, integer_variable
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import EngineWorker, Outcome, SharedEngine
from fzn2amo.workers.worker import NEVER


class Proposals(EngineWorker):
    """It retires once the engine has turned down several proposals in a row."""

    can_prove = tends_pool = False

    def __init__(self, shared: SharedEngine, search: Search) -> None:
        super().__init__(shared)
        self._search = search
        self._proposer: Proposer | None = None
        self._adopted: Assignment | None = None
        self._patience = parameters.local.rejected_proposals

    def _make_proposer(self) -> Proposer | None:
        raise NotImplementedError

    def is_ready(self, spent: int) -> bool:
        return self._patience > 0

    def turn(self, work: int) -> int:
        start = self.native.work
        self.shared.catch_up()
        self._proposer = self._proposer or self._make_proposer()
        if self._proposer is None:
            self._patience = 0
        else:
            self._try(self._proposer, work)
        return self.native.work - start

    def _try(self, proposer: Proposer, work: int) -> None:
        shared = self.shared
        if shared.best() is not self._adopted:
            proposer.adopt_best()
        if facts := proposer.propose(work, self.pool.ceiling):
            self._search.assume([], facts, len(facts) // 10)
            self.native.work += parameters.schedule.work_per_fact * len(facts) // 4
            outcome = shared.run(self._search, self.name, NEVER, parameters.lns.conflicts)
            is_taken = outcome == Outcome.SOLVED
            self._patience = parameters.local.rejected_proposals if is_taken else self._patience - 1
        self._adopted = shared.best()


class TourProposals(Proposals):
    name = "tours"
    idle_share = 0.03

    def __init__(self, shared: SharedEngine, search: Search, tour: Tour) -> None:
        super().__init__(shared, search)
        self._tour = tour

    def _make_proposer(self) -> Proposer | None:
        """Only if the objective gives most nodes a cost for each successor."""
        tour, objective = self._tour, self.shared.engine.spelled_objective()
        tables = {
            integer_variable(variable.index): table for variable, table in objective.tables.items()
        }
        if 2 * sum(successor[0] in tables for successor in tour.successors) < len(tour.successors):
            return None
        costs = []
        for (variable, scale, shift), arcs in zip(tour.successors, tour.arcs, strict=True):
            table = tables.get(variable, {})
            costs.append([table.get((head + tour.first - shift) // scale, 0) for head, _ in arcs])
        if any(abs(cost) >= MAGNITUDE for row in costs for cost in row):
            return None
        return Tours(self.native, tour.arcs, costs, self.shared.random.getrandbits(31))


def tour_proposals(shared: SharedEngine, searches: Searches) -> list[TourProposals]:
    return [
        TourProposals(shared, searches.free(), tour)
        for tour in shared.engine.globals.tours
        if tour.is_whole and len(tour.arcs) >= Tours.FEWEST_NODES
    ]
