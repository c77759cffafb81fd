"""Solves a `goal_hierarchy` in rounds: each optimises one goal, with those before it at their best.

No goal is weighted against another, so their ranges do not multiply. The supervisor sees one
objective to minimise, the rank, whose digits are the costs of the goals.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.events import RANKED, News, Reporter, Scalar, Solution
from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.model import Annotation, Constraint, FlatModel, Solve, Variable
from fzn2amo.flatzinc.sources import MADE_UP, printable
from fzn2amo.intset import IntSet
from fzn2amo.lower.domains.box import UNBOUNDED
from fzn2amo.options import Options

_SIGNS = {"sat_goal": -1} | {
    f"{kind}{sense}_goal": sign
    for kind in ("", "int_", "float_")
    for sense, sign in (("min", 1), ("max", -1))
}


class Goal(NamedTuple):
    """Its cost is `sign * value`."""

    value: Variable | int
    sign: int


def hierarchy_of(flat: FlatModel, options: Options, reporter: Reporter) -> "Hierarchy | None":
    annotations = list(leaves(flat.solve.annotations))
    found = [own for own in annotations if own.name == "goal_hierarchy"]
    for name in [own.name for own in annotations if own.name in _SIGNS]:
        raise InputError(f"{name} has a meaning only within goal_hierarchy([...])", flat.source)
    if not found:
        return None
    if len(found) > 1 or flat.solve.sense != "satisfy":
        cause = "a model may have one goal_hierarchy, on `solve satisfy`; list every goal in it"
        raise InputError(cause, flat.source)
    others = tuple(own for own in annotations if own.name != "goal_hierarchy")
    flat = flat._replace(
        variables=flat.variables[:],
        constraints=flat.constraints[:],
        solve=flat.solve._replace(annotations=others),
    )
    match found[0].arguments:
        case (list(items),):
            goals = [_goal(item, flat) for item in items]
        case _:
            raise InputError("goal_hierarchy needs an array of goals", flat.source)
    if options.wcnf is not None and len(goals) > 1:
        raise InputError("--wcnf writes one objective, but goal_hierarchy has several", flat.source)
    return Hierarchy(flat, goals or [Goal(0, 1)], options, reporter)


def _goal(item: object, flat: FlatModel) -> Goal:
    """A Boolean goal adds its integer to the model."""
    match item:
        case Annotation(name, (int(value) | (Variable(kind="int") as value),)) if name in _SIGNS:
            return Goal(value if isinstance(value, Variable) else int(value), _SIGNS[name])
        case Annotation(name, (Variable(kind="bool") as truth,)) if name in _SIGNS:
            index = len(flat.variables)
            own = Variable(index, f"{MADE_UP}_GOAL_{index}_", "int", IntSet.span(0, 1), truth.line)
            flat.variables.append(own)
            flat.constraints.append(Constraint("bool2int", (truth, own), truth.line, own))
            return Goal(own, _SIGNS[name])
        case Annotation(name, (float() | Variable(kind="float"),)) if name in _SIGNS:
            cause = "takes no float goal; state it over integers, such as cents in place of euros"
        case Annotation(name):
            cause = (
                f"takes min_goal, max_goal and sat_goal of one value, not this {printable(name)}"
            )
        case _:
            cause = "takes min_goal, max_goal and sat_goal"
    raise InputError(f"goal_hierarchy {cause}", flat.source)


class Hierarchy:
    """Gives the model of each round, and is the `Reporter` of that round."""

    def __init__(
        self, flat: FlatModel, goals: list[Goal], options: Options, reporter: Reporter
    ) -> None:
        self.is_due = True  # whether a round waits to begin
        self.options = options  # of the round
        self._flat = flat
        self._goals = goals
        self._reporter = reporter
        self._round = -1
        self._best: list[int] | None = None  # the costs of the best solution of any worker
        self._values: Sequence[Scalar] = ()  # of that solution, if this worker found it
        reporter.sense(RANKED)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def next_round(self) -> FlatModel:
        self.is_due = False
        self._round = now = self._round + 1
        if now:
            self.options = self.options._replace(explain=False, dot=None)
        self._reporter.log(f"goal {now + 1} of {len(self._goals)}")
        flat, (objective, sign) = self._flat, self._goals[now]
        limits = [
            Constraint("int_lin_le", ([goal.sign], [goal.value], cost), 0)
            for goal, cost in zip(self._goals[: now + 1], self._best or (), strict=False)
        ]
        limits += [
            Constraint("int_lin_le", ([-goal.sign], [goal.value], -cost), 0)
            for goal, cost in zip(self._goals[:now], self._best or (), strict=False)
        ]
        sense = "minimize" if sign > 0 else "maximize"
        solve = Solve(sense, objective, self._annotations())
        return flat._replace(constraints=flat.constraints + limits, solve=solve)

    def _annotations(self) -> tuple[Annotation, ...]:
        """The best solution so far takes the place of the model's own warm start."""
        own = self._flat.solve.annotations
        if not self._values or self.options.fixed_search:
            return own
        defined = {constraint.defines for constraint in self._flat.constraints}
        free = [variable for variable in self._flat.variables if variable not in defined]
        start = Annotation("warm_start", (free, [self._values[x.index] for x in free]))
        return start, *(annotation for annotation in own if annotation.name != "warm_start")

    def solution(self, solution: Solution) -> None:
        values: Any = solution.values
        costs = [sign * (x if isinstance(x, int) else values[x.index]) for x, sign in self._goals]
        if self._best is None or costs < self._best:
            self._best, self._values = costs, values
            self._reporter.solution(solution._replace(objective=self._rank(costs)))

    def bound(self, bound: int) -> None:
        settled = (self._best or [])[: self._round]
        self._reporter.bound(self._rank([*settled, self._goals[self._round].sign * bound]))

    def exhausted(self) -> None:
        if self._best is None or self._round + 1 == len(self._goals):
            self._reporter.exhausted()
        else:
            self._reporter.bound(self._rank(self._best[: self._round + 1]))
            self.is_due = True

    def news(self) -> News | None:
        if (news := self._reporter.news()) is None:
            return None
        now, sign = self._round, self._goals[self._round].sign
        objective, packed, bound = None, b"", None
        if news.objective is not None:
            costs = self._costs(news.objective)
            if self._best is None or costs < self._best:
                self._best, self._values = costs, ()
            objective, packed = sign * costs[now], news.packed_assignment
        if news.bound is not None:
            costs = self._costs(news.bound)
            if costs[:now] == (self._best or [])[:now]:
                bound = sign * costs[now]
        return News(objective, packed, bound)

    def _rank(self, costs: list[int]) -> int:
        """The least rank of a solution whose costs begin with these."""
        rank = 0
        for place in range(len(self._goals)):
            rank = rank * 2 * UNBOUNDED + (costs[place] + UNBOUNDED if place < len(costs) else 0)
        return rank

    def _costs(self, rank: int) -> list[int]:
        costs = []
        for _ in self._goals:
            rank, digit = divmod(rank, 2 * UNBOUNDED)
            costs.append(digit - UNBOUNDED)
        return costs[::-1]
