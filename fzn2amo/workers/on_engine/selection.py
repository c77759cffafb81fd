"""The kinds of neighbourhood. Each says what to keep of the best solution, surest first."""

from collections.abc import Callable, Sequence
from itertools import chain
from random import Random
from typing import NamedTuple

from fzn2amo.engine import Engine, Fact, Operand
from fzn2amo.engine.globals import Tour
from fzn2amo.engine.scheduling import Task
from fzn2amo.engine.variables import truth
from fzn2amo.model import TRUE, Assignment
from fzn2amo.model.globals import integers_of
from fzn2amo.native._core import (
    Relaxation,
    boolean_variable,
    index_of,
    integer_variable,
    is_integer,
    upper_bound,
)


class Neighbourhood(NamedTuple):
    assumed: list[Fact]
    held: list[Fact]  # some may be let go
    guard: int | None = None  # of sums that hold only in this neighbourhood
    sum_count: int = 0


class Decision(NamedTuple):
    variable: int
    position: int  # in the model's array
    length: int  # of that array


# From the best solution, and the share of it to free.
Kind = Callable[[Assignment, float], Neighbourhood]


def value_of(variable: int, best: Assignment) -> int:
    return (best.integers if is_integer(variable) else best.truths)[index_of(variable)]


def evaluate(operand: Operand, best: Assignment) -> int:
    return operand[1] * value_of(operand[0], best) + operand[2]


def holding(variables: Sequence[int], best: Assignment) -> list[Fact]:
    facts: list[Fact] = []
    for variable in variables:
        value = value_of(variable, best)
        if is_integer(variable):
            facts += (variable, value), upper_bound(variable, value)
        else:
            facts.append((variable, 1) if value else upper_bound(variable, 0))
    return facts


class ByArrays:
    """Frees decisions at random, in a run of each array, or by closeness of value.

    Arrays of equal length tend to describe the same things, so they free the same positions.
    """

    def __init__(self, decisions: list[Decision], random: Random) -> None:
        self._decisions = decisions
        self._random = random

    def scattered(self, best: Assignment, share: float) -> Neighbourhood:
        draws: dict[tuple[int, int], float] = {}
        draw = self._random.random
        return self._farthest(lambda decision: draws.setdefault(decision[1:], draw()), best, share)

    def in_a_run(self, best: Assignment, share: float) -> Neighbourhood:
        # Two runs let rows of a table exchange things, which one run seldom does.
        first = self._random.random()
        second = self._random.choice((first, self._random.random()))

        def distance(decision: Decision) -> float:
            place = decision.position / decision.length
            return min((place - first) % 1, (place - second) % 1)

        return self._farthest(distance, best, share)

    def by_value(self, best: Assignment, share: float) -> Neighbourhood:
        one, other = (
            value_of(decision.variable, best)
            for decision in self._random.choices(self._decisions, k=2)
        )
        other = self._random.choice((one, other))
        draw = self._random.random

        def distance(decision: Decision) -> float:
            value = value_of(decision.variable, best)
            return min(abs(value - one), abs(value - other)) + draw()

        return self._farthest(distance, best, share)

    def _farthest(
        self, distance: Callable[[Decision], float], best: Assignment, share: float
    ) -> Neighbourhood:
        ordered = sorted(self._decisions, key=distance, reverse=True)
        kept = ordered[: -max(2, int(share * len(ordered)))]
        return Neighbourhood([], holding([decision.variable for decision in kept], best))


class ByConstraints:
    """Frees decisions that share sums and globals, outward from one."""

    def __init__(self, engine: Engine, decisions: list[Decision], random: Random) -> None:
        self._random = random
        self._scopes_of: dict[int, list[list[int]]] = {
            decision.variable: [] for decision in decisions
        }
        atoms = engine.model.atoms
        scopes = [
            [integer_variable(integer.index) for integer in (*total.integers, *total.tables)]
            + [
                integer_variable(atoms[literal][0].index)
                if literal in atoms
                else boolean_variable(literal)
                for literal in total.literals
            ]
            for total in [posted.total for posted in engine.sums]
        ]
        scopes += [
            [
                integer_variable(operand.base.index)
                for operand in integers_of(constraint)
                if operand.base is not None
            ]
            for constraint, _ in engine.model.globals
        ]
        for scope in scopes:
            members = [variable for variable in dict.fromkeys(scope) if variable in self._scopes_of]
            for variable in members if 1 < len(members) <= len(decisions) // 2 else ():
                self._scopes_of[variable].append(members)
        self._variables = list(self._scopes_of)
        self.is_useful = 2 * sum(map(bool, self._scopes_of.values())) > len(decisions)

    def __call__(self, best: Assignment, share: float) -> Neighbourhood:
        choice, wanted = self._random.choice, max(2, int(share * len(self._variables)))
        freed = [choice(self._variables)]
        is_freed = set(freed)
        while len(freed) < wanted:
            scope = choice(self._scopes_of[choice(freed)] or [[]])
            fresh = [variable for variable in scope if variable not in is_freed] or [
                choice(self._variables)
            ]
            fresh = self._random.sample(fresh, min(len(fresh), wanted - len(freed)))
            freed += fresh
            is_freed.update(fresh)
        kept = [variable for variable in self._variables if variable not in is_freed]
        self._random.shuffle(kept)
        return Neighbourhood([], holding(kept, best))


class ByGroups:
    """Frees whole groups of Boolean decisions, since one member cannot change alone."""

    def __init__(self, groups: list[list[int]], decisions: list[Decision], random: Random) -> None:
        self._random = random
        self._variables = [decision.variable for decision in decisions]
        known = set(self._variables)
        members = (
            list(filter(known.__contains__, map(boolean_variable, group))) for group in groups
        )
        self._groups = [group for group in members if len(group) > 1]
        self.is_useful = 2 * len(set(chain(*self._groups))) > len(decisions)

    def __call__(self, best: Assignment, share: float) -> Neighbourhood:
        count = min(max(2, int(share * len(self._groups))), len(self._groups))
        freed = set(chain(*self._random.sample(self._groups, count)))
        kept = [variable for variable in self._variables if variable not in freed]
        # A member that holds decides its whole group.
        kept.sort(key=lambda variable: not is_integer(variable) and not value_of(variable, best))
        return Neighbourhood([], holding(kept, best))


class ByRelaxation:
    """Keeps what the best solution and the relaxation's latest point agree on."""

    def __init__(self, relaxation: Relaxation, random: Random) -> None:
        self._relaxation = relaxation
        self._random = random

    def __call__(self, best: Assignment, share: float) -> Neighbourhood:
        draw = self._random.random
        ranked = sorted(
            (abs(value - value_of(variable, best)) + draw() / 4, variable)
            for variable, value in self._relaxation.point()
            # The relaxation may have added the literal.
            if is_integer(variable) or index_of(variable) < len(best.truths)
        )
        kept = ranked[: -max(2, int(share * len(ranked)))]
        return Neighbourhood([], holding([variable for _, variable in kept], best))


class ByStretches:
    """Frees the successors in a few stretches of a tour."""

    def __init__(self, tours: list[Tour], random: Random) -> None:
        self._tours = tours
        self._random = random

    def __call__(self, best: Assignment, share: float) -> Neighbourhood:
        kept = []
        for tour in self._tours:
            size, count = len(tour.successors), self._random.randint(1, 4)
            freed = set()
            for node in self._random.choices(range(size), k=count):
                for _ in range(2 + int(share * size / count)):
                    freed.add(node)
                    node = evaluate(tour.successors[node], best) - tour.first
            kept += [
                successor[0] for node, successor in enumerate(tour.successors) if node not in freed
            ]
        self._random.shuffle(kept)
        return Neighbourhood([], holding(kept, best))


class ByPrecedences:
    """Frees some tasks. The others keep their order and their modes, but not their times."""

    def __init__(self, engine: Engine, random: Random) -> None:
        self._engine = engine
        self._scheduling = engine.globals.scheduling
        self._random = random
        resources = self._scheduling.resources
        self._starts = list(dict.fromkeys(task.start for tasks in resources for task in tasks))

    def in_a_window(self, best: Assignment, share: float) -> Neighbourhood:
        ordered = sorted(self._starts, key=lambda start: evaluate(start, best))
        count = self._count(share)
        first = max(self._random.randrange(-count // 2, len(ordered) - count // 2), 0)
        return self._without(set(ordered[first : first + count]), best)

    def scattered(self, best: Assignment, share: float) -> Neighbourhood:
        return self._without(set(self._random.sample(self._starts, self._count(share))), best)

    def _count(self, share: float) -> int:
        return min(max(2, int(share * len(self._starts))), len(self._starts))

    def _without(self, freed: set[Operand], best: Assignment) -> Neighbourhood:
        guard = self._engine.native.new_guard()
        held, pairs = [], set()
        for tasks in self._scheduling.resources:
            kept = [task for task in tasks if task.start not in freed]
            present = [task for task in kept if best.holds(task.present)]
            modes = [operand[0] for task in present for operand in (task.duration, task.usage)]
            held += holding([mode for mode in modes if mode != boolean_variable(TRUE)], best)
            held += [truth(task.present) for task in present if task.present != TRUE]
            pairs.update(_chained(present, best))
        for pair in sorted(pairs):
            self._scheduling.precede(*pair, guard)
        return Neighbourhood([truth(guard)], held, guard, len(pairs))


def _chained(tasks: list[Task], best: Assignment) -> list[tuple[Operand, Operand, Operand]]:
    """Precedences that keep a resource within its peak: each task takes over from ended ones."""
    timed = sorted(
        (evaluate(task.start, best), evaluate(task.duration, best), task) for task in tasks
    )
    holders: list[tuple[int, int, Task]] = []  # by end, with the amount that each has left
    pairs = []
    for start, length, task in timed:
        usage = wanted = evaluate(task.usage, best)
        if length <= 0 or usage <= 0:
            continue
        for place in reversed(range(len(holders))):
            end, amount, earlier = holders[place]
            if end <= start and wanted > 0:
                pairs.append((earlier.start, earlier.duration, task.start))
                holders[place : place + 1] = [(end, amount - wanted, earlier)] * (amount > wanted)
                wanted -= amount
        holders.append((start + length, usage, task))
        holders.sort()
    return pairs
