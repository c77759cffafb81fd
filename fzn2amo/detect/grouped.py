"""Sums in a canonical form, so that constraints over the same terms share one."""

from math import gcd
from typing import NamedTuple

from fzn2amo.model import Sum


class Group(NamedTuple):
    """At most one literal holds, and adds its weight, which may be negative."""

    literals: list[int]
    weights: list[int]
    is_exactly_one: bool = False


class GroupedSum:
    """`constant` plus the groups, plus the integer terms and tables of `terms`."""

    __slots__ = ("constant", "groups", "terms")

    def __init__(self, terms: Sum) -> None:
        self.terms = terms
        self.constant = 0
        self.groups = [Group([literal], [weight]) for literal, weight in terms.literals.items()]

    def regroup(self, cliques: list[list[int]]) -> None:
        """Use cliques that cover the literals. `w * x` is `w - w * (not x)`."""
        weights = self.terms.literals
        self.constant = sum([weights[-item] for clique in cliques for item in clique if item < 0])
        self.groups = [
            Group(clique, [weights[item] if item > 0 else -weights[-item] for item in clique])
            for clique in cliques
        ]


class Scaled(NamedTuple):
    """`scale * grouped + offset`."""

    grouped: GroupedSum
    scale: int
    offset: int


class SumPool:
    def __init__(self) -> None:
        self.sums: dict[tuple[object, ...], GroupedSum] = {}

    def intern(self, total: Sum) -> Scaled:
        """Divide by the gcd, fix the sign, and share the result with every equal sum."""
        literals, integers, tables = total.literals, total.integers, total.tables
        weights = [*literals.values(), *integers.values()]
        for table in tables.values():
            weights += table.values()
        scale = gcd(*weights) or 1
        if next(filter(None, weights), 0) < 0:
            scale = -scale
        terms = Sum()
        terms.literals = {literal: weight // scale for literal, weight in literals.items()}
        terms.integers = {variable: weight // scale for variable, weight in integers.items()}
        key: list[object] = [*terms.literals.items(), *terms.integers.items()]
        for variable, table in tables.items():
            terms.tables[variable] = {value: weight // scale for value, weight in table.items()}
            key.append((variable, *terms.tables[variable].values()))
        grouped = self.sums.get(tuple(key))
        if grouped is None:
            grouped = self.sums[tuple(key)] = GroupedSum(terms)
        return Scaled(grouped, scale, total.constant)
