"""Finds flow networks: disjoint demands whose literals meet in disjoint capacities.

A matrix with a rule for each row and each column is one, and so are the values of an
`all_different`, and the black and white cells of a board that dominoes must cover.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import constant
from fzn2amo.presolve.groups import Group, breadth, capacity_steps, demand_steps


class Network(NamedTuple):
    """Each member of a capacity is in one demand. A member of a demand is in at most one."""

    demands: list[Group]
    capacities: list[Group]

    @property
    def size(self) -> int:
        return sum([len(demand.members) for demand in self.demands])

    @property
    def need(self) -> int:
        return sum([demand.quota for demand in self.demands])

    @property
    def room(self) -> int:
        limited = sum([len(capacity.members) - capacity.quota for capacity in self.capacities])
        return self.size - limited

    @property
    def is_weighted(self) -> bool:
        return any(len(set(capacity.members.values())) > 1 for capacity in self.capacities)


def _index(groups: list[Group]) -> dict[int, list[int]]:
    containing = defaultdict(list)
    for place, group in enumerate(groups):
        for literal in group.members:
            containing[literal].append(place)
    return containing


class NetworkFinder:
    def __init__(self, engine: Engine, demands: list[Group], capacities: list[Group]) -> None:
        self._engine = engine
        self._demands = sorted(demands, key=breadth)
        self._capacities = sorted(capacities, key=breadth, reverse=True)
        self._demands_with = _index(self._demands)
        self._capacities_with = _index(self._capacities)
        self._visits = 0

    def networks(self, most_visits: int) -> Iterator[Network]:
        """One grows from each capacity that no earlier network has."""
        used: set[int] = set()
        for seed in range(len(self._capacities)):
            if seed not in used and self._visits < most_visits:
                demands, capacities = self._grow(seed)
                used.update(capacities)
                if len(demands) > 2 and len(capacities) > 1:
                    yield restricted(self._engine, demands, list(capacities.values()))

    def _grow(self, seed: int) -> tuple[list[Group], dict[int, Group]]:
        demands: list[Group] = []
        capacities = {seed: self._capacities[seed]}
        demand_of: dict[int, int] = {}
        capacity_of = dict.fromkeys(capacities[seed].members, seed)
        tried_demands: set[int] = set()
        tried_capacities = {seed}
        frontier = list(capacity_of)
        while frontier:
            demanded: list[int] = []
            for place in self._untried(frontier, demand_of, self._demands_with, tried_demands):
                members = self._demands[place].members
                self._visits += len(members)
                if demand_of.keys().isdisjoint(members) and _crosses(members, capacity_of):
                    demands.append(self._demands[place])
                    demand_of |= dict.fromkeys(members, place)
                    demanded += members
            frontier = []
            overlaps = self._untried(demanded, capacity_of, self._capacities_with, tried_capacities)
            for place in sorted(overlaps, key=lambda c: self._capacities[c].quota / overlaps[c]):
                members = self._capacities[place].members
                self._visits += len(members)
                if capacity_of.keys().isdisjoint(members) and _crosses(members, demand_of):
                    capacities[place] = self._capacities[place]
                    capacity_of |= dict.fromkeys(members, place)
                    frontier += members
        return demands, capacities

    def _untried(
        self,
        literals: list[int],
        placed: dict[int, int],
        containing: dict[int, list[int]],
        tried: set[int],
    ) -> dict[int, int]:
        """In order, the new groups of those literals that have none, with how many each holds."""
        counts = Counter([group for x in literals if x not in placed for group in containing[x]])
        self._visits += len(literals) + counts.total()
        untried = {group: counts[group] for group in sorted(counts) if group not in tried}
        tried.update(untried)
        return untried


def _crosses(members: dict[int, int], group_of: dict[int, int]) -> bool:
    """Whether no one group of the other kind has most of the members."""
    groups = Counter([group_of[x] for x in members if x in group_of])
    return 2 * max(groups.values(), default=0) <= len(members)


def restricted(engine: Engine, demands: list[Group], capacities: list[Group]) -> Network:
    """The network of these demands, with the room that the root leaves now."""
    value = engine.native.value
    demands = [
        Group({x: weight for x, weight in members.items() if value(x) >= 0}, bound, count)
        for members, bound, count in demands
    ]
    demanded = {literal for demand in demands for literal in demand.members}
    kept = []
    for members, bound, _ in capacities:
        if members := {x: weight for x, weight in members.items() if x in demanded}:
            steps = capacity_steps(list(members.values()))
            kept.append(
                Group(members, bound, bisect_right(steps, engine.variables.bounds(bound)[1]))
            )
    return Network(demands, kept)


def heaviest_part(engine: Engine, network: Network) -> Network:
    """Light items hide how few heavy ones fit. This keeps those that are the tightest together."""
    if not network.is_weighted:
        return network
    weights = {x: w for capacity in network.capacities for x, w in capacity.members.items()}
    least = [
        min([weights.get(x, 0) for x in demand.members], default=0) for demand in network.demands
    ]
    order = sorted(range(len(least)), key=lambda place: -least[place])
    room = max(engine.variables.bounds(capacity.bound)[1] for capacity in network.capacities)
    # How many of the heaviest items there are of which no `count + 1` share a capacity.
    ends = {}
    for count in range(1, parameters.presolve.most_items_in_a_bin + 1):
        for end in range(count + 1, len(order) + 1):
            if sum([least[place] for place in order[end - count - 1 : end]]) <= room:
                break
            ends[count] = end
    if not ends:
        return network
    end = ends[max(ends, key=lambda count: ends[count] / count)]
    demands = [network.demands[place] for place in sorted(order[:end])]
    part = restricted(engine, demands, network.capacities)
    return part if part.need * network.room > network.need * part.room else network


def post_network(engine: Engine, network: Network, share: float) -> None:
    """It may take this share of a search's work. With none, it acts once, at the root."""
    demands, capacities = network
    capacity_of = {x: place for place, group in enumerate(capacities) for x in group.members}
    edges = [
        (literal, place, capacity_of.get(literal, len(capacities)))
        for place, demand in enumerate(demands)
        for literal in demand.members
    ]
    unlimited = constant(0), [0] * (len(edges) - len(capacity_of))
    engine.native.add_flow(
        [(bound, demand_steps(list(members.values()))) for members, bound, _ in demands],
        [*[(bound, capacity_steps(list(xs.values()))) for xs, bound, _ in capacities], unlimited],
        edges,
        share,
    )
