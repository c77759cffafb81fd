"""The groups that counting works on: those that need true literals, and those that limit them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.engine import Operand
from fzn2amo.engine.variables import constant, negative
from fzn2amo.native._core import MAGNITUDE, MutexGraph
from fzn2amo.presolve.tallies import Tallies, Tally, burdens


class Group(NamedTuple):
    """The weight of the true members is at least `bound` in a demand, and at most in a capacity.

    `quota` is how many true members that takes, or leaves room for, at the root.
    """

    members: dict[int, int]
    bound: Operand
    quota: int


def breadth(group: Group) -> float:
    """How many members it has for each that may be, or must be, true."""
    return len(group.members) / max(group.quota, 1)


def demand_steps(weights: list[int]) -> list[int]:
    """The least bound that needs one member, two, and so on."""
    return list(accumulate(sorted(weights, reverse=True), initial=1))[:-1]


def capacity_steps(weights: list[int]) -> list[int]:
    """The least bound that has room for one member, two, and so on."""
    return list(accumulate(sorted(weights)))


def _limits(tallies: Tallies, tally: Tally) -> Iterator[tuple[dict[int, int], Operand, int]]:
    """For each side: literals with weights, what limits their total, and the most that this is."""
    for sign in (1, -1):
        if (limit := tally.side(sign)) is None:
            continue
        members = burdens(tally.cells, sign)
        most = limit + max(tallies.span({x: -sign * w for x, w in tally.weights.items()}))
        room = constant(most)
        if len(tally.margin) == 1:
            ((variable, weight),) = tally.margin.items()
            scale = -sign * weight
            room = variable, scale, most - tallies.span({variable: scale})[1]
        if sum(members.values()) + abs(most) + abs(room[1]) + abs(room[2]) < MAGNITUDE // 4:
            yield members, room, most


def find_demands(tallies: Tallies) -> list[Group]:
    """One that needs most of its members is a capacity on their negations, and is left to that."""
    demands = []
    for tally in tallies:
        for members, room, most in _limits(tallies, tally):
            weights, (variable, scale, shift) = list(members.values()), negative(room)
            count = bisect_right(demand_steps(weights), sum(weights) - most)
            if 0 < 2 * count <= len(members) + (len(members) > 3):
                negations = {-literal: weight for literal, weight in members.items()}
                demands.append(Group(negations, (variable, scale, shift + sum(weights)), count))
    return demands


def find_capacities(tallies: Tallies, demands: list[Group]) -> list[Group]:
    """Each keeps only the members that some demand has."""
    demanded = {literal for demand in demands for literal in demand.members}
    capacities = []
    for tally in tallies:
        for members, room, most in _limits(tallies, tally):
            members = {x: weight for x, weight in members.items() if x in demanded}
            count = bisect_right(capacity_steps(list(members.values())), most)
            if count < len(members) or (len(members) > 1 and tally.margin):
                capacities.append(Group(members, room, count))
    return capacities


def probe_groups(tallies: Tallies, demands: list[Group], work: int) -> bool:
    """Note the cliques of mutexes among the members of demands, and merge equivalent literals.

    Gives whether there is a new clique.
    """
    found = []
    demanded: dict[int, float] = {}  # each with the least breadth of its demands
    for demand in sorted(demands, key=breadth, reverse=True):
        demanded |= dict.fromkeys(demand.members, breadth(demand))
    variables = sorted(set(map(abs, demanded)))
    graph = MutexGraph(tallies.engine.native, [variables], [], work)
    cliques = graph.cliques(sorted(demanded, key=abs), work // 4)
    tallies.refresh(graph.equivalences(variables))
    enough = parameters.presolve.cliques_per_literal
    memberships: Counter[int] = Counter()
    for clique in sorted(cliques, key=len, reverse=True):
        # Capacities far smaller than the demands cannot be tight, and a few for a literal suffice.
        if 3 * len(clique) >= demanded[clique[0]]:
            crowded = [x for x in clique if memberships[x] >= enough]
            if 2 * len(crowded) <= len(clique):
                memberships.update(clique)
                # A member with a twin in the clique would count twice.
                found.append(tallies.add_count(set(map(tallies.representative, clique)), None, 1))
    for clause in tallies.short_clauses:
        if len(clause) == 2 and clause[0] in demanded and clause[1] in demanded:
            tallies.add_count(clause, 1, None)
    return any(found)
