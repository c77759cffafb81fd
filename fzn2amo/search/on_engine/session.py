"""The engine, kept in step with the incumbent."""

from enum import IntEnum
from random import Random

from fzn2amo import tuning
from fzn2amo.engine import Engine, Fact
from fzn2amo.engine.variables import at_most, truth
from fzn2amo.model import Assignment
from fzn2amo.native._core import Search
from fzn2amo.search.incumbent import Incumbent
from fzn2amo.search.portfolio import NEVER, Strategy


class Outcome(IntEnum):
    SOLVED = 0
    EXHAUSTED = 1
    REFUTED = 2  # under the assumptions
    PAUSED = 3


class Session:
    """The engine admits only solutions within the incumbent's ceiling."""

    def __init__(self, engine: Engine, incumbent: Incumbent, seed: int) -> None:
        self.engine = engine
        self.native = engine.native
        self.incumbent = incumbent
        self.random = Random(seed)
        self._ceiling = incumbent.ceiling
        self._best: Assignment | None = None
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
        """What the search finds or proves without assumptions goes to the incumbent."""
        self.catch_up()
        self.native.work += tuning.WORK_PER_CALL
        outcome = Outcome(search.run(work, conflicts))
        if outcome == Outcome.SOLVED:
            self.native.work += self.work_per_solution
            self._best = self.engine.best()
            self.incumbent.improve(self._best, name)
        self.pass_on_bound(name)
        return outcome

    def pass_on_bound(self, name: str) -> None:
        if not self.native.is_consistent:
            self.incumbent.exhaust(name)
        elif self.engine.cost is not None:
            self.incumbent.raise_lower(self.engine.variables.bounds(self.engine.cost)[0], name)

    def catch_up(self) -> None:
        incumbent = self.incumbent
        if incumbent.ceiling == self._ceiling or self.engine.cost is None:
            return
        if incumbent.best is not self._best and incumbent.best is not None and self.engine.is_whole:
            self._best = self.replay(incumbent.original(incumbent.best)) or self._best
        self._ceiling = incumbent.ceiling
        self.native.require(self.cost_at_most(incumbent.ceiling))

    def replay(self, assignment: Assignment) -> Assignment | None:
        """Let the engine find another's solution, so that its phases can follow that."""
        facts = [truth(own if holds else -own) for own, holds in enumerate(assignment.truths)][2:]
        for index, value in enumerate(assignment.integers):
            facts += (~(2 * index), value), (~(2 * index + 1), -value)
        search = self.new_search()
        search.follows_best = False
        search.assume([], facts, 0)
        self.native.work += tuning.WORK_PER_FACT * len(facts)
        is_solved = search.run(NEVER, tuning.NEIGHBOURHOOD_CONFLICTS) == Outcome.SOLVED
        return self.engine.best() if is_solved else None


class EngineStrategy(Strategy):
    def __init__(self, session: Session) -> None:
        self.session = session
        self.incumbent = session.incumbent
        self.native = session.native
        self._least_turn = 0

    def turn(self, work: int) -> int:
        native, incumbent, work = self.native, self.incumbent, max(work, self._least_turn)
        start, conflicts, ceiling = native.work, native.conflicts, incumbent.ceiling
        self.step(work)
        while native.work < start + work and not incumbent.is_settled:
            self.step(start + work - native.work)
        is_cut_off = native.conflicts - conflicts < tuning.FEWEST_TURN_CONFLICTS
        if is_cut_off and incumbent.ceiling == ceiling:
            self._least_turn = 2 * work
        return native.work - start

    def step(self, work: int) -> None:
        """One call of the engine, or a few, for at most about this much work."""
        raise NotImplementedError
