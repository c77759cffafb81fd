"""Large neighbourhood search: assume most of the best solution, and ask for a better one.

A neighbourhood is only assumptions, so what is learned in it stays.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from fzn2amo import tuning
from fzn2amo.detect.grouped import Group
from fzn2amo.native._core import Engine, Relaxation
from fzn2amo.search.on_engine.arms import Arm, make_arms, next_arm
from fzn2amo.search.on_engine.searches import Searches
from fzn2amo.search.on_engine.selection import Neighbourhood
from fzn2amo.search.on_engine.session import EngineStrategy, Outcome, Session
from fzn2amo.search.portfolio import NEVER

_WORK_PER_SUM = 2_500  # to post a precedence from Python


@contextmanager
def visiting(native: Engine, neighbourhood: Neighbourhood, share: float) -> Iterator[int]:
    """Gives the number of held facts that may slip, and takes the temporary sums out again."""
    assumed, held, sums = neighbourhood
    native.work += tuning.WORK_PER_FACT * len(held) + _WORK_PER_SUM * len(sums)
    yield 2 + int(share * len(held) / 2)
    for variable, bound in assumed:
        native.require((variable ^ 1, 1 - bound))
    native.retire_sums(sums)


class Neighbourhoods(EngineStrategy):
    name = "neighbourhoods"
    idle_share = 0.2
    can_prove = False

    def __init__(
        self,
        session: Session,
        searches: Searches,
        groups: list[Group],
        relaxation: Relaxation | None,
    ) -> None:
        super().__init__(session)
        self._searches = searches
        self._search = searches.free(follows_hints=True)
        self._groups = groups
        self._relaxation = relaxation
        self._arms: list[Arm] | None = None
        self._greed = 0  # grows while steps succeed, so that a wide objective does not crawl
        self._misses = 0

    def is_ready(self, spent: int) -> bool:
        return self.incumbent.best is not None and self._arms != []

    def turn(self, work: int) -> int:
        if self._arms is None:
            self._arms = make_arms(self.session, self._searches, self._groups, self._relaxation)
        return super().turn(work) if self._arms and self.session.best() is not None else work

    def step(self, work: int) -> None:
        best, start = self.session.best(), self.native.work
        assert best is not None and self._arms is not None
        arm, ceiling = next_arm(self._arms), self.incumbent.ceiling
        greed = min(self._greed, (ceiling - self.incumbent.lower) // 4)
        outcome = self._explore(arm.kind(best, arm.share), arm.share, greed)
        gain = ceiling - self.incumbent.ceiling
        if gain:
            self._greed = 2 * greed + 1 if gain <= 2 * greed + 1 else greed
        elif greed:
            self._greed = greed // 3
        else:
            arm.resize(outcome == Outcome.REFUTED)
        self._misses = self._misses // 2 if gain else self._misses + 1
        arm.charge(self.native.work - start, gain > 0)

    def _explore(self, neighbourhood: Neighbourhood, share: float, greed: int) -> Outcome:
        target = [self.session.cost_at_most(self.incumbent.ceiling - greed)] if greed else []
        # Where small neighbourhoods hold nothing better, larger ones get the time that they need.
        conflicts = tuning.NEIGHBOURHOOD_CONFLICTS + self._misses
        self._search.follows_best = self.session.random.random() < 0.5
        with visiting(self.native, neighbourhood, share) as slips:
            self._search.assume(target + neighbourhood.assumed, neighbourhood.held, slips)
            return self.session.run(self._search, self.name, NEVER, conflicts)
