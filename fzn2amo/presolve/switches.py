"""Enough capacities must be in use: bins that are paid for, or colours that are counted."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from fzn2amo.engine import Terms
from fzn2amo.native._core import index_of, is_integer
from fzn2amo.presolve.groups import Group, capacity_steps
from fzn2amo.presolve.networks import Network
from fzn2amo.presolve.tallies import Tallies, Tally


class Switches:
    """A capacity's switch is a literal without which it holds nothing."""

    def __init__(self, tallies: Tallies) -> None:
        self._tallies = tallies
        priced = {
            index_of(x) for row in tallies if row.margin for x in row.cells if not is_integer(x)
        }
        self._implied: dict[int, set[int]] = defaultdict(set)
        for clause in tallies.short_clauses:
            if len(clause) == 2:
                first, second = map(tallies.representative, clause)
                if abs(second) in priced:
                    self._implied[-first].add(second)
                if abs(first) in priced:
                    self._implied[-second].add(first)

    def derive(self, network: Network) -> Iterator[Tally]:
        """One row for the number of items, and one for their weight."""
        switches = list(map(self._switch, network.capacities))
        if len(set(switches) - {None}) < 2:
            return
        weights = {x: w for capacity in network.capacities for x, w in capacity.members.items()}
        by_count, by_weight = Terms(constant=network.need - network.room), Terms()
        for members, _, count in network.demands:
            by_weight.constant += sum(sorted([weights.get(x, 0) for x in members])[:count])
        for (_, bound, count), switch in zip(network.capacities, switches, strict=True):
            room = self._tallies.engine.variables.bounds(bound)[1]
            by_weight.constant -= room
            if switch is not None:
                by_count.add_literal(count, -switch)
                by_weight.add_literal(room, -switch)
        for terms in (by_count, by_weight):
            if tally := self._tallies.derive(terms.weights, None, -terms.constant):
                yield tally

    def _switch(self, capacity: Group) -> int | None:
        variable, scale, shift = capacity.bound
        lo, hi = self._tallies.bounds[variable]
        if lo < hi and not is_integer(variable):
            steps = capacity_steps(list(capacity.members.values()))
            if not bisect_right(steps, shift + min(scale, 0)):
                return index_of(variable) if scale > 0 else -index_of(variable)
        common = set.intersection(*[self._implied.get(x, set()) for x in capacity.members])
        return min(common, default=None)
