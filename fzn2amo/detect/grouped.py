"""Sums in a canonical form, so that constraints over the same terms share one."""

from math import gcd
from typing import NamedTuple

from fzn2amo.model import IntVar, Model, Sum

# A variable's literals merge into a table if that lists at most this many values for each.
_VALUES_PER_ATOM = 16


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
    def __init__(self, model: Model, merge_atoms: bool) -> None:
        self.atoms = model.atoms if merge_atoms else {}
        self.sums: dict[tuple[object, ...], GroupedSum] = {}

    def intern(self, total: Sum) -> Scaled:
        """Divide by the gcd, fix the sign, and share the result with every equal sum."""
        literals, integers, tables = total.literals, total.integers, total.tables
        if tables or (literals and not self.atoms.keys().isdisjoint(literals)):
            literals, integers, tables = self._merge_by_variable(total)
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

    def _merge_by_variable(
        self, total: Sum
    ) -> tuple[dict[int, int], dict[IntVar, int], dict[IntVar, dict[int, int]]]:
        """Turn all the terms that depend on one variable into one table."""
        literals, integers = dict(total.literals), dict(total.integers)
        tables = {
            x: {value: table[value] for value in x.domain} for x, table in total.tables.items()
        }
        atoms_of: dict[IntVar, list[int]] = {variable: [] for variable in tables}
        for literal in literals:
            if (atom := self.atoms.get(literal)) is not None:
                atoms_of.setdefault(atom[0], []).append(literal)
        for variable, own in atoms_of.items():
            if variable not in tables:
                count = len(own) + (variable in integers)
                if count < 2 or variable.size > _VALUES_PER_ATOM * count:
                    continue
                tables[variable] = dict.fromkeys(variable.domain, 0)
            table = tables[variable]
            if coefficient := integers.pop(variable, 0):
                for value in table:
                    table[value] += coefficient * value
            for literal in own:
                _, limit, is_equality = self.atoms[literal]
                weight = literals.pop(literal)
                for value in [limit] if is_equality else [v for v in table if v <= limit]:
                    if value in table:
                        table[value] += weight
        return literals, integers, tables
