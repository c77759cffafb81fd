"""Demands on conjunctions, which follow from the demands on their two sides.

A guest sits at some table, and every table seats four, so three others sit with that guest. A talk
has a room and a slot, so it has one of their pairs.
"""

from collections import Counter, defaultdict
from itertools import permutations

from fzn2amo.presolve.groups import Group
from fzn2amo.presolve.tallies import Tallies, burdens


def add_product_demands(tallies: Tallies, demands: list[Group]) -> list[tuple[set[int], int]]:
    """Gives the literals and the count of each new demand."""
    demands_with = defaultdict(list)
    for place, demand in enumerate(demands):
        for literal in demand.members:
            demands_with[literal].append(place)
    products = _products(tallies, set(demands_with))

    def demands_under(literal: int) -> list[tuple[set[int], int]]:
        """For each demand that is multiplied by the literal: the results, and how many hold."""
        results = products.get(literal, {})
        partners = Counter([place for other in results for place in demands_with[other]])
        found = []
        for place, count in sorted(partners.items()):
            members, _, need = demands[place]
            is_member = literal in members
            if count + is_member == len(members) and need > is_member:
                implied = {results[other] for other in members if other != literal}
                if len(implied) == count:
                    found.append((implied, need - is_member))
        return found

    added = []
    for demand in demands:
        if all(literal in products for literal in demand.members):
            for cases in zip(*map(demands_under, demand.members), strict=False):
                literals = set[int]().union(*[implied for implied, _ in cases])
                need = min(count for _, count in cases)
                if tallies.add_count(literals, need, None):
                    added.append((literals, need))
    return added


def _products(tallies: Tallies, factors: set[int]) -> dict[int, dict[int, int]]:
    """For two literals, one that they imply together. A step further is taken if a row has it."""
    rows = [tally for tally in tallies if len(tally.cells) == 2 or not tally.is_clause]
    counted = {abs(literal) for tally in rows for literal in burdens(tally.cells, 1)}
    consequences = defaultdict(set)
    for clause in tallies.short_clauses:
        if len(clause) == 2:
            for premise, consequence in permutations(clause):
                if abs(premise) not in counted and consequence not in factors:
                    consequences[-premise].add(consequence)
    products: dict[int, dict[int, int]] = defaultdict(dict)
    for clause in tallies.short_clauses:
        if len(clause) == 3 and len(sides := [-x for x in clause if -x in factors]) == 2:
            first, second = sides
            result = sum(clause) + first + second
            if len(further := consequences.get(result, set())) == 1:
                (result,) = further
            if first != second and (abs(result) in counted or second not in products[first]):
                products[first][second] = products[second][first] = result
    return products
