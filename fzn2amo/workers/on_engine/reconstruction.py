"""The neighbourhood that a model asks for with `relax_and_reconstruct`.

Its size is the model's, and the model's own search explores it. The kept values are assumptions,
so a neighbourhood without a better solution proves nothing beyond itself.
"""

from fzn2amo import parameters
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.selection import holding
from fzn2amo.workers.on_engine.shared import EngineWorker, SharedEngine
from fzn2amo.workers.worker import NEVER

# A step runs to its end, and the other workers wait for it.
_MOST_CONFLICTS = 10_000


class Reconstruction(EngineWorker):
    name = "reconstruction"
    idle_share = 0.2

    def __init__(self, shared: SharedEngine, searches: Searches) -> None:
        super().__init__(shared)
        self._search = searches.annotated()
        self._arrays = searches.hints.reconstructions
        kind, scale, _ = searches.hints.restarts
        conflicts = parameters.lns.conflicts if kind == "none" else scale
        self._conflicts = min(max(conflicts, 1), _MOST_CONFLICTS)

    def is_ready(self, spent: int) -> bool:
        return self.pool.best is not None

    def turn(self, work: int) -> int:
        return work if self.shared.best() is None else super().turn(work)

    def step(self, work: int) -> None:
        best, random = self.shared.best(), self.shared.random
        assert best is not None
        operands, percentage = random.choice(self._arrays)
        kept = [operand[0] for operand in operands if 100 * random.random() < percentage]
        self._search.assume(holding(kept, best), [], 0)
        self.native.work += parameters.schedule.work_per_fact * len(operands)
        self.shared.run(self._search, self.name, NEVER, self._conflicts)
