"""Neighbourhood search that also moves to solutions that are no better, to leave a local optimum.

The run's engine admits only better solutions, so the walk has a second one that admits all.
"""

from fzn2amo import parameters
from fzn2amo.detect.grouped import Group
from fzn2amo.detect.loading import load_engine
from fzn2amo.engine import Fact
from fzn2amo.engine.variables import constant
from fzn2amo.model import Assignment
from fzn2amo.native._core import negation, upper_bound
from fzn2amo.options import Options
from fzn2amo.workers.on_engine.arms import Arm, make_arms, next_arm, open_decisions
from fzn2amo.workers.on_engine.neighbourhoods import visiting
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.selection import Neighbourhood, value_of
from fzn2amo.workers.on_engine.shared import Outcome, SharedEngine
from fzn2amo.workers.worker import NEVER, Worker

NAME = "walk"


class Walk(Worker):
    name = NAME
    can_prove = False

    def __init__(self, shared: SharedEngine, groups: list[Group], options: Options) -> None:
        self._main = shared
        self._groups = groups
        self._options = options
        self._walker: _Walker | None = None

    def is_ready(self, spent: int) -> bool:
        if self._walker is None:
            return spent >= parameters.lns.first_walk_work and self._main.pool.best is not None
        return self._walker.can_move

    def turn(self, work: int) -> int:
        main = self._main
        # Near the bound, a proof is likelier than a better solution.
        self.idle_share = 0.05 + 0.6 * main.pool.open_share
        if self._walker is None:
            twin = load_engine(main.engine.model, self._options.detect)
            shared = SharedEngine(twin, main.pool, main.random.getrandbits(31))
            self._walker = _Walker(shared, self._groups, self._options.uses("hints"))
            return self._walker.walk(work) + parameters.schedule.work_per_fact * twin.size // 4
        return self._walker.walk(work)


class _Walker:
    """It never lets its shared catch up, which would put the ceiling on the engine."""

    def __init__(self, shared: SharedEngine, groups: list[Group], uses_hints: bool) -> None:
        self._engine = engine = shared.engine
        self._pool = shared.pool
        self._shared = shared
        self._random = shared.random
        searches = Searches(shared, uses_hints)
        self._search = searches.free(follows_hints=True)
        self._arms = make_arms(shared, searches, groups, None) if engine.is_whole else []
        self._decisions = [decision.variable for decision in open_decisions(engine, searches)]
        self._current: Assignment | None = None
        self._cost = 0
        self._seen_best: Assignment | None = None
        self._lowest, self._highest = engine.variables.bounds(engine.cost or constant(0))
        self._usual_gain = self._idle_steps = self._kicks = 0

    @property
    def can_move(self) -> bool:
        return bool(self._arms and self._decisions) and self._engine.native.is_consistent

    def walk(self, work: int) -> int:
        native, pool = self._engine.native, self._pool
        start = native.work
        if pool.best is not self._seen_best:
            self._return_to_best()
            self._kicks = 0
        while self._current and self.can_move and not pool.is_settled:
            if self._idle_steps < parameters.lns.walk_patience + len(self._decisions) // 4:
                self._step(next_arm(self._arms))
            else:
                self._kick()
            if native.work >= start + work:
                break
        return max(native.work - start, work)

    def _return_to_best(self) -> None:
        best = self._seen_best = self._pool.best
        if best is not None and (found := self._shared.replay(self._pool.original(best))):
            self._current, self._cost = found, self._pool.ceiling + 1
        self._idle_steps = 0

    def _step(self, arm: Arm) -> None:
        """To the best other solution of a neighbourhood, if it is no worse."""
        cost, start = self._cost, self._engine.native.work
        outcome = self._move(arm, cost, parameters.lns.walk_descents)
        if gain := cost - self._cost:
            self._usual_gain += (gain - self._usual_gain) // 4
        self._idle_steps = 0 if gain else self._idle_steps + 1
        arm.resize(outcome != Outcome.PAUSED)
        arm.charge(self._engine.native.work - start, gain > 0)

    def _kick(self) -> None:
        """Some moves at any cost. There are more of them for each kick that led to nothing."""
        if self._random.random() < 0.5:
            self._return_to_best()
        self._idle_steps = 0
        self._kicks += 1
        for _ in range(1 + self._random.randrange(min(self._kicks, parameters.lns.longest_kick))):
            self._move(self._random.choice(self._arms), self._highest, 1)

    def _move(self, arm: Arm, target: int, descents: int) -> Outcome:
        assert self._current is not None
        native, search = self._engine.native, self._search
        neighbourhood = arm.kind(self._current, arm.share)
        assumed = neighbourhood.assumed + self._departure(self._current, neighbourhood)
        leap = 1 + self._usual_gain // 4
        search.follows_best = self._random.random() < 0.5
        with visiting(native, neighbourhood, arm.share) as slips:
            for _ in range(descents):
                bound = self._shared.cost_at_most(max(target, self._lowest))
                search.assume([bound, *assumed], neighbourhood.held, slips)
                native.work += (
                    parameters.schedule.work_per_call + parameters.schedule.work_per_fact * slips
                )
                outcome = Outcome(search.run(NEVER, parameters.lns.walk_conflicts))
                if outcome != Outcome.SOLVED:
                    break
                self._arrive()
                target, leap = self._cost - leap, 3 * leap
        return outcome

    def _arrive(self) -> None:
        objective = self._engine.model.objective
        assert objective is not None
        self._current = self._engine.best()
        self._cost = objective.evaluate(self._current)
        self._engine.native.work += self._shared.work_per_solution
        if self._cost <= self._pool.ceiling:
            self._pool.improve(self._current, NAME)
            self._seen_best, self._kicks = self._current, 0

    def _departure(self, current: Assignment, neighbourhood: Neighbourhood) -> list[Fact]:
        """A fact that gives one of the freed decisions another value."""
        held = {variable for variable, _ in neighbourhood.held}
        held.update(negation(fact)[0] for fact in neighbourhood.held)
        freed = [variable for variable in self._decisions if variable not in held]
        if not freed:
            return []
        variable = self._random.choice(freed)
        value, (lo, hi) = value_of(variable, current), self._engine.native.bounds(variable)
        rises = self._random.random() * (hi - lo) < hi - value
        return [(variable, value + 1) if rises else upper_bound(variable, value - 1)]
