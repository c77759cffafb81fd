"""Sums a matrix both ways: the loads of all the rows add up to what the columns ask for.

A family of rows over disjoint cells is added up. The rows that cross it then cancel the cells, each
with the multiplier that gives the best bound, and a short row over the margins is left.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import gcd, lcm

from fzn2amo import parameters
from fzn2amo.engine import Terms
from fzn2amo.native._core import boolean_variable, integer_variable
from fzn2amo.presolve.tallies import Tallies, Tally, Weights

# Rows, each with its multiplier.
Family = dict[Tally, int]


class Totals:
    def __init__(self, tallies: Tallies) -> None:
        self._tallies = tallies
        self._negated = tallies.negated_values()
        self._rows_with: dict[int, list[Tally]] = defaultdict(list)
        for tally in tallies:
            for cell in tally.cells:
                self._rows_with[cell].append(tally)

    def derive(self) -> Iterator[Tally]:
        """The new rows, which the engine has been given."""
        for layer in self._layers():
            for sign in (1, -1):
                family = {row: sign * self._orientation(row) for row in layer}
                for part in self._parts(family):
                    yield from self._derive(_rescaled(part))
            yield from self._derive_by_value(layer)

    def _layers(self) -> list[list[Tally]]:
        """Each row joins the first family of its kind that has none of its cells."""
        layers: list[tuple[bool, set[int], list[Tally]]] = []
        for tally in self._tallies:
            if len(tally.cells) < 2 or tally.is_count:
                continue
            for has_margins, cells, rows in layers:
                if has_margins == bool(tally.margin) and cells.isdisjoint(tally.cells):
                    cells.update(tally.cells)
                    rows.append(tally)
                    break
            else:
                if len(layers) < parameters.presolve.most_families:
                    layers.append((bool(tally.margin), set(tally.cells), [tally]))
        return [rows for _, _, rows in layers if len(rows) > 1]

    def _orientation(self, row: Tally) -> int:
        """The sign with which most cells add to the row when they are chosen."""
        rising = sum(
            [(weight > 0) != (cell in self._negated) for cell, weight in row.cells.items()]
        )
        return 1 if 2 * rising >= len(row.cells) else -1

    def _crossing(self, family: Family) -> dict[Tally, set[Tally]]:
        """The other rows on the family's cells, with the members that each meets. Most first."""
        crossing = defaultdict(set)
        for member in family:
            for row in {row: 0 for cell in member.cells for row in self._rows_with[cell]}:
                if row not in family:
                    crossing[row].add(member)
        return dict(sorted(crossing.items(), key=lambda item: -len(item[1])))

    def _parts(self, family: Family) -> list[Family]:
        """Those that no useful row joins have a total each."""
        crossing = self._crossing(family)
        part_of = {row: {row: multiplier} for row, multiplier in family.items()}
        for row in self._cancel(self._sum(_rescaled(family)), list(crossing)):
            parts = {id(part_of[member]): part_of[member] for member in crossing[row]}
            *others, largest = sorted(parts.values(), key=len)
            for part in others:
                largest |= part
                part_of |= dict.fromkeys(part, largest)
        parts = {id(part): part for part in part_of.values() if len(part) > 1}
        return list(parts.values())

    def _sum(self, family: Family) -> Terms:
        """Terms that are at most 0."""
        total = Terms()
        for row, multiplier in family.items():
            self._add(total, row, multiplier)
        return total

    def _add(self, total: Terms, row: Tally, multiplier: int) -> None:
        if (limit := row.side(multiplier)) is None:
            least, most = self._tallies.span(row.weights)
            limit = most if multiplier > 0 else -least
        total.constant -= abs(multiplier) * limit
        weights = total.weights
        for variable, weight in row.weights.items():
            weights[variable] = weights.get(variable, 0) + multiplier * weight

    def _cancel(self, total: Terms, rows: list[Tally]) -> list[Tally]:
        """Adds multiples of the rows to the total, and gives those that it used."""
        used = []
        for row in rows:
            if multiplier := self._best_multiplier(total.weights, row):
                self._add(total, row, multiplier)
                used.append(row)
        return used

    def _best_multiplier(self, weights: Weights, row: Tally) -> int:
        """A weighted median: the least value of the total is concave in the multiplier."""
        ratios: Counter[int] = Counter()
        for cell, weight in row.cells.items():
            lo, hi = self._tallies.bounds[cell]
            ratios[-weights.get(cell, 0) // weight] += abs(weight) * (hi - lo)
        if len(ratios) == 1 or row.margin:
            multiplier = min(ratios, key=abs)
            return multiplier if row.side(multiplier) is not None else 0
        least, most = self._tallies.span(row.cells)
        for sign, activity in ((1, most), (-1, -least)):
            if (limit := row.side(sign)) is not None:
                for ratio in sorted(ratios, reverse=sign < 0):
                    activity -= ratios[ratio]
                    if activity <= limit:
                        break
                if sign * ratio > 0:
                    return ratio
        return 0

    def _derive(self, family: Family, rows: list[Tally] | None = None) -> Iterator[Tally]:
        total = self._sum(family)
        used = self._cancel(total, list(self._crossing(family)) if rows is None else rows)
        margins = {variable for row in (*family, *used) for variable in row.margin}
        kept = {x: weight for x, weight in total.weights.items() if x in margins}
        left = {x: weight for x, weight in total.weights.items() if weight and x not in margins}
        limit = -total.constant - self._tallies.span(left)[0]
        if used and (tally := self._tallies.derive(kept, None, limit)):
            yield tally

    def _derive_by_value(self, layer: list[Tally]) -> Iterator[Tally]:
        """If rows count the integers that take each value, values times counts add up to these."""
        tallies = self._tallies
        summed = {variable for tally in tallies for variable in tally.weights}
        integers = {
            x: row for x, row in tallies.values.items() if integer_variable(x.index) in summed
        }
        value_of = {
            boolean_variable(x): value for row in integers.values() for value, x in row.items()
        }
        family = {}
        for row in layer:
            values = set(map(value_of.get, row.cells))
            if row.margin and len(values) == 1 and (value := values.pop()):
                family[row] = value * self._orientation(row)
        if len(family) < 2:
            return
        links = []
        for variable, literals in integers.items():
            terms = Terms()
            for value, literal in literals.items():
                terms.add_literal(value, literal)
            cells, constant = tallies.simplified(terms.weights)
            if cells:
                links.append(link := Tally(cells, {integer_variable(variable.index): -1}))
                link.lo = link.hi = -terms.constant - constant
        for sign in (1, -1):
            yield from self._derive({row: sign * value for row, value in family.items()}, links)


def _rescaled(family: Family) -> Family:
    """Rows that measure the same cells in different units are brought to one."""
    units = {row: gcd(*row.cells.values()) for row in family}
    if len({min(map(abs, row.cells.values())) // unit for row, unit in units.items()}) > 1:
        return family
    common = lcm(*units.values())
    return {row: multiplier * common // units[row] for row, multiplier in family.items()}
