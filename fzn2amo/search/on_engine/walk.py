"""Neighbourhood search that also moves to solutions that are no better, to leave a local optimum.

The run's engine admits only better solutions, so the walk has a second one that admits all.
"""

from fzn2amo import tuning
from fzn2amo.detect.grouped import Group
from fzn2amo.detect.loading import load_engine
from fzn2amo.engine import Fact
from fzn2amo.engine.variables import constant
from fzn2amo.model import Assignment
from fzn2amo.options import Options
from fzn2amo.search.on_engine.arms import Arm, make_arms, next_arm, open_decisions
from fzn2amo.search.on_engine.neighbourhoods import visiting
from fzn2amo.search.on_engine.searches import Searches
from fzn2amo.search.on_engine.selection import Neighbourhood, value_of
from fzn2amo.search.on_engine.session import Outcome, Session
from fzn2amo.search.portfolio import NEVER, Strategy

NAME = "walk"


class Walk(Strategy):
    name = NAME
    can_prove = False

    def __init__(self, session: Session, groups: list[Group], options: Options) -> None:
        self._main = session
        self._groups = groups
        self._options = options
        self._walker: _Walker | None = None

    def is_ready(self, spent: int) -> bool:
        if self._walker is None:
            return spent >= tuning.FIRST_WALK_WORK and self._main.incumbent.best is not None
        return self._walker.can_move

    def turn(self, work: int) -> int:
        main = self._main
        # Near the bound, a proof is likelier than a better solution.
        self.idle_share = 0.05 + 0.6 * main.incumbent.open_share
        if self._walker is None:
            twin = load_engine(main.engine.model, self._options.detect)
            session = Session(twin, main.incumbent, main.random.getrandbits(31))
            self._walker = _Walker(session, self._groups, self._options.uses("hints"))
            return self._walker.walk(work) + tuning.WORK_PER_FACT * twin.size // 4
        return self._walker.walk(work)


class _Walker:
    """It never lets its session catch up, which would put the ceiling on the engine."""

    def __init__(self, session: Session, groups: list[Group], uses_hints: bool) -> None:
        self._engine = engine = session.engine
        self._incumbent = session.incumbent
        self._session = session
        self._random = session.random
        searches = Searches(session, uses_hints)
        self._search = searches.free(follows_hints=True)
        self._arms = make_arms(session, searches, groups, None) if engine.is_whole else []
        self._decisions = [own.variable for own in open_decisions(engine, searches)]
        self._current: Assignment | None = None
        self._cost = 0
        self._seen_best: Assignment | None = None
        self._lowest, self._highest = engine.variables.bounds(engine.cost or constant(0))
        self._usual_gain = self._idle_steps = self._kicks = 0

    @property
    def can_move(self) -> bool:
        return bool(self._arms and self._decisions) and self._engine.native.is_consistent

    def walk(self, work: int) -> int:
        native, incumbent = self._engine.native, self._incumbent
        start = native.work
        if incumbent.best is not self._seen_best:
            self._return_to_best()
            self._kicks = 0
        while self._current and self.can_move and not incumbent.is_settled:
            if self._idle_steps < tuning.WALK_PATIENCE + len(self._decisions) // 4:
                self._step(next_arm(self._arms))
            else:
                self._kick()
            if native.work >= start + work:
                break
        return max(native.work - start, work)

    def _return_to_best(self) -> None:
        best = self._seen_best = self._incumbent.best
        if best is not None and (found := self._session.replay(self._incumbent.original(best))):
            self._current, self._cost = found, self._incumbent.ceiling + 1
        self._idle_steps = 0

    def _step(self, arm: Arm) -> None:
        """To the best other solution of a neighbourhood, if it is no worse."""
        cost, start = self._cost, self._engine.native.work
        outcome = self._move(arm, cost, tuning.WALK_DESCENTS)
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
        for _ in range(1 + self._random.randrange(min(self._kicks, tuning.LONGEST_KICK))):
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
                bound = self._session.cost_at_most(max(target, self._lowest))
                search.assume([bound, *assumed], neighbourhood.held, slips)
                native.work += tuning.WORK_PER_CALL + tuning.WORK_PER_FACT * slips
                outcome = Outcome(search.run(NEVER, tuning.WALK_CONFLICTS))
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
        self._engine.native.work += self._session.work_per_solution
        if self._cost <= self._incumbent.ceiling:
            self._incumbent.improve(self._current, NAME)
            self._seen_best, self._kicks = self._current, 0

    def _departure(self, current: Assignment, neighbourhood: Neighbourhood) -> list[Fact]:
        """A fact that gives one of the freed decisions another value."""
        held = {variable | 1 for variable, _ in neighbourhood.held}
        freed = [variable for variable in self._decisions if variable | 1 not in held]
        if not freed:
            return []
        variable = self._random.choice(freed)
        value, (lo, hi) = value_of(variable, current), self._engine.native.bounds(variable)
        rises = self._random.random() * (hi - lo) < hi - value
        return [(variable, value + 1) if rises else (variable ^ 1, 1 - value)]
