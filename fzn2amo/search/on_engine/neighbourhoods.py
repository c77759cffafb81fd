"""Large neighbourhood search: assume most of the best solution, and ask for a better one.

Each kind of neighbourhood adapts its size, and gets work by what it has gained. They are only
assumptions, so what is learned in them stays.
"""

from itertools import chain

from fzn2amo import tuning
from fzn2amo.native._core import Relaxation
from fzn2amo.search.on_engine import selection
from fzn2amo.search.on_engine.searches import Searches
from fzn2amo.search.on_engine.session import EngineStrategy, Outcome, Session
from fzn2amo.search.portfolio import NEVER

_WORK_PER_SUM = 2_500  # to post a precedence from Python


class _Arm:
    def __init__(self, kind: selection.Kind) -> None:
        self.kind = kind
        self.share = 0.1
        self.gain = 1.0
        self.debt = 0.0


class Neighbourhoods(EngineStrategy):
    name = "neighbourhoods"
    idle_share = 0.2

    def __init__(self, session: Session, searches: Searches, relaxation: Relaxation | None) -> None:
        super().__init__(session)
        self._searches = searches
        self._search = searches.free(follows_hints=True)
        self._relaxation = relaxation
        self._arms: list[_Arm] | None = None
        self._greed = 0  # grows while steps succeed, so that a wide objective does not crawl

    def is_ready(self, spent: int) -> bool:
        return self.incumbent.best is not None and self._arms != []

    def turn(self, work: int) -> int:
        if self._arms is None:
            self._arms = list(map(_Arm, self._kinds()))
        return super().turn(work) if self._arms and self.session.best() is not None else work

    def _kinds(self) -> list[selection.Kind]:
        engine, random = self.session.engine, self.session.random
        decisions = self._decisions()
        kinds: list[selection.Kind] = []
        if len(decisions) >= tuning.FEWEST_DECISIONS:
            arrays = selection.ByArrays(decisions, random)
            kinds += arrays.scattered, arrays.in_a_run, arrays.by_value
            related = selection.ByConstraints(engine, decisions, random)
            kinds += [related] * related.is_useful
            if self._relaxation is not None:
                kinds.append(selection.ByRelaxation(self._relaxation, random))
            if engine.globals.tours:
                kinds.append(selection.ByStretches(engine.globals.tours, random))
        if len(self._searches.starts) >= tuning.FEWEST_DECISIONS:
            precedences = selection.ByPrecedences(engine, random)
            kinds += precedences.in_a_window, precedences.scattered
        return kinds

    def _decisions(self) -> list[selection.Decision]:
        cost = self.session.engine.cost
        found = {
            own[0]: selection.Decision(own[0], position, len(array))
            for array in reversed(self._searches.arrays)
            for position, own in enumerate(array)
            if len(set(self.native.bounds(own[0]))) == 2 and not (cost and own[0] == cost[0])
        }
        return list(found.values())

    def step(self, work: int) -> None:
        best, start = self.session.best(), self.native.work
        assert best is not None and self._arms is not None
        arm = min(self._arms, key=lambda arm: arm.debt)
        neighbourhood = arm.kind(best, arm.share)
        ceiling = self.incumbent.ceiling
        greed = min(self._greed, (ceiling - self.incumbent.lower) // 4)
        outcome = self._explore(neighbourhood, arm.share, greed)
        has_gained = self.incumbent.ceiling < ceiling
        if has_gained:
            self._greed = (
                2 * greed + 1 if ceiling - self.incumbent.ceiling <= 2 * greed + 1 else greed
            )
        elif greed:
            self._greed = greed // 3
        else:
            arm.share = min(
                max(arm.share * (1.1 if outcome == Outcome.REFUTED else 0.88), 1e-4), 0.95
            )
        arm.gain += (has_gained - arm.gain) / 10
        arm.debt += (self.native.work - start) / (arm.gain + 0.02)

    def _explore(self, neighbourhood: selection.Neighbourhood, share: float, greed: int) -> Outcome:
        assumed, held, sums = neighbourhood
        target = [self.session.cost_at_most(self.incumbent.ceiling - greed)] if greed else []
        self._search.assume(list(chain(target, assumed)), held, 2 + int(share * len(held) / 2))
        self._search.follows_best = self.session.random.random() < 0.5
        self.native.work += tuning.WORK_PER_FACT * len(held) + _WORK_PER_SUM * len(sums)
        outcome = self.session.run(self._search, self.name, NEVER, tuning.NEIGHBOURHOOD_CONFLICTS)
        for variable, bound in assumed:
            self.native.require((variable ^ 1, 1 - bound))
        self.native.retire_sums(sums)
        return outcome
