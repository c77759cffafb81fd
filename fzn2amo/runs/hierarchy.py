"""Optimises goals in order, in rounds that each keep the earlier goals at their best so far.

A goal that is not settled in its share of the time gives way to the next, and is taken up again
after the last one.
"""

import math
import time

from fzn2amo import parameters
from fzn2amo.errors import InputError
from fzn2amo.events import RANKED, News, Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.problem import Start
from fzn2amo.runs.extension import Extension, value_of
from fzn2amo.runs.goals import Goal
from fzn2amo.runs.ranks import Costs, Ranks
from fzn2amo.runs.rounds import Round, later, seconds_left
from fzn2amo.stopping import StopRule


class Hierarchy:
    def __init__(
        self, flat: FlatModel, goals: list[Goal], options: Options, reporter: Reporter
    ) -> None:
        if options.wcnf is not None and len(goals) > 1:
            raise InputError("--wcnf writes one objective, but there are several", flat.source)
        self.goals = goals
        self.ranks = Ranks(len(goals))
        self._flat = flat
        self._options = options
        self._reporter = reporter
        self._start: Start | None = None
        self._good_enough: set[Costs] = set()  # by `--gap` or `--stall`, for the last of each
        self._turns = [0] * len(goals)
        self._needs = [math.inf] * len(goals)  # the seconds in which each was last finished

    def solve(self, start: Start | None) -> None:
        """The start's bound is a rank."""
        reporter, ranks, count = self._reporter, self.ranks, len(self.goals)
        reporter.sense(RANKED)
        if start is not None and start.bound is not None:
            ranks.add_bound(start.bound)
        self._start, place = start and start._replace(bound=None), 0
        while waiting := [k for k in range(count) if not self._is_done(k)]:
            place = next((k for k in waiting if k >= place), waiting[0])
            if not self._take_turn(place):
                return
            place += 1
        if all(map(ranks.is_settled, range(count))):
            reporter.exhausted()

    def _is_done(self, place: int) -> bool:
        return self.ranks.is_settled(place) or self.ranks.best[: place + 1] in self._good_enough

    def _take_turn(self, place: int) -> bool:
        """Tell whether the run can go on."""
        options, goal, started = self._options, self.goals[place], time.monotonic()
        self._reporter.log(f"goal {place + 1} of {len(self.goals)}")
        extension = Extension(self._flat)
        for number, (value, sign, *_) in enumerate(self.goals[: place + 1]):
            if self.ranks.best:
                extension.limit(sign, value, self.ranks.best[number])
            if number < place and all(map(self.ranks.is_settled, range(number + 1))):
                extension.limit(-sign, value, -self.ranks.best[number])
        rule = StopRule(None if goal.is_exact else options.gap, options.stall, goal.scale)
        turn = _Turn(self, place, self._reporter, self._share(place), rule)
        start = self._start
        if start is not None and (floor := self.ranks.floor(turn.limits)) is not None:
            start = start._replace(bound=goal.sign * floor)
        turn.solve(extension.solving(goal.sense, goal.value), options, start)
        self._options, self._start = later(options), self._start or Start()
        self._turns[place] += 1
        if turn.is_exhausted and not self.ranks.best:
            self._reporter.exhausted()
            return False
        if turn.is_good_enough and not turn.is_exhausted:
            self._good_enough.add(self.ranks.best[: place + 1])
        self._needs[place] = time.monotonic() - started if self._is_done(place) else math.inf
        return turn.is_exhausted or turn.was_cut_short

    def _share(self, place: int) -> float:
        """Half of the time that is left, or more if the later goals are known to need less."""
        is_last = place + 1 == len(self.goals)
        if is_last and all(map(self._is_done, range(place))):
            return math.inf
        if (left := seconds_left(self._options)) == math.inf:
            return parameters.rounds.first_goal_ms / 1000 * float(2 ** self._turns[place])
        return left - min(left / 2, 2 * sum(self._needs[place + 1 :]))

    def add_solution(self, solution: Solution) -> Costs:
        costs = tuple(goal.sign * value_of(goal.value, solution.values) for goal in self.goals)
        if self.ranks.improve(costs):
            self._start = Start() if self._options.fixed_search else Start.at(solution.values)
            self._reporter.solution(solution._replace(objective=self.ranks.rank(costs)))
            self._reporter.bound(self.ranks.bound())
        return costs


class _Turn(Round):
    """Translates between the objective of one goal and the ranks of the run."""

    def __init__(
        self, hierarchy: Hierarchy, place: int, reporter: Reporter, seconds: float, rule: StopRule
    ) -> None:
        self._hierarchy, self._ranks, self._place = hierarchy, hierarchy.ranks, place
        super().__init__(reporter, seconds, rule)
        self.limits = self._ranks.best[:place]
        self._least = self._ranks.best[place : place + 1]  # of all the solutions that it knows

    @property
    def can_move_on(self) -> bool:
        return bool(self._ranks.best)

    def solution(self, solution: Solution) -> None:
        self._note(self._hierarchy.add_solution(solution))

    def bound(self, bound: int) -> None:
        self._ranks.add_floor(self.limits, self._sign * bound)
        self._reporter.bound(self._ranks.bound())

    def exhausted(self) -> None:
        super().exhausted()
        for least in self._least:
            self.bound(self._sign * least)

    def news(self) -> News | None:
        if (news := self._reporter.news()) is None:
            return None
        objective = None
        if news.objective is not None:
            self._ranks.improve(costs := self._ranks.costs(news.objective))
            self._note(costs)
            objective = self._sign * costs[self._place]
        if news.bound is not None:
            self._ranks.add_bound(news.bound)
        floor = self._ranks.floor(self.limits)
        return News(objective, news.packed_assignment, floor and self._sign * floor)

    def is_stopping(self) -> bool:
        if best := self._ranks.best:
            self._objective, self._bound = best[self._place], self._ranks.floor(self.limits)
        return super().is_stopping() or self._ranks.is_settled(self._place)

    def _note(self, costs: Costs) -> None:
        self._least = (min((costs[self._place], *self._least)),)
