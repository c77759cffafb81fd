"""One more sum, implied by the model, from the duals of its linear relaxation.

Floating point only proposes the multipliers. They are rounded, and the constraints are combined in
exact integers, so the sum is implied whatever the error was. Its least value bounds the objective,
and propagating it is reduced-cost fixing.
"""

from math import inf
from typing import NamedTuple

from fzn2amo.detect.detector import Detector
from fzn2amo.model import IntVar, Sum
from fzn2amo.search.dive import Item
from fzn2amo.search.highs import Row, minimise
from fzn2amo.search.lp_rows import Constraint, constraints

# A sum that is both shorter and narrower than this is not worth loading HiGHS for.
_FEWEST_TERMS, _WIDE = 5, 100_000
_MOST_ENTRIES = 100_000
_LARGEST_NUMBER = 10**12
# An integer with at most this many values may have a column for each.
_EXPANDED_SIZE = 100
# A multiple of the small denominators, so that duals such as 1/3 come out exact.
_SCALE = 5040 * 1024


class Relaxation(NamedTuple):
    """`total <= scale * cost` in every solution. `targets` is the LP's point, surest first."""

    total: Sum
    scale: int
    targets: list[Item]


class _Columns:
    def __init__(self, detector: Detector) -> None:
        self.atoms = detector.model.atoms
        self.value = detector.propagation.engine.value
        self.integer_bounds = detector.propagation.bounds()
        self.bounds: list[tuple[float, float]] = []
        self.literals: dict[int, int] = {}
        self.integers: dict[IntVar, int] = {}
        self.values: dict[IntVar, dict[int, int]] = {}

    def new(self, lo: float, hi: float) -> int:
        self.bounds.append((lo, hi))
        return len(self.bounds) - 1

    def expand(self, total: Sum) -> None:
        """Give a column to each value of the variables that this sum does not use linearly."""
        owners = [self.atoms[item][0] for item in total.literals if item in self.atoms]
        for variable in (*total.tables, *[x for x in owners if x.size <= _EXPANDED_SIZE]):
            if variable not in self.values:
                lo, hi = self.integer_bounds[variable.index]
                lost = {v for v, item in variable.equalities.items() if self.value(item) < 0}
                self.values[variable] = {
                    v: self.new(0, 1) for v in variable.domain if lo <= v <= hi and v not in lost
                }

    def weights(self, total: Sum) -> dict[int, int]:
        weights: dict[int, int] = {}
        for column, weight in self._entries(total):
            weights[column] = weights.get(column, 0) + weight
        return weights

    def _entries(self, total: Sum) -> list[tuple[int, int]]:
        entries = []
        for literal, weight in total.literals.items():
            atom = self.atoms.get(literal)
            if atom is not None and (columns := self.values.get(atom[0])) is not None:
                _, limit, is_equality = atom
                values = [limit] if is_equality else [v for v in columns if v <= limit]
                entries += [(columns[v], weight) for v in values if v in columns]
                continue
            if literal not in self.literals:
                self.literals[literal] = self.new(self.value(literal) > 0, self.value(literal) >= 0)
            entries.append((self.literals[literal], weight))
        for variable, weight in total.integers.items():
            if variable in self.values:
                entries += [(column, weight * v) for v, column in self.values[variable].items()]
                continue
            if variable not in self.integers:
                self.integers[variable] = self.new(*self.integer_bounds[variable.index])
            entries.append((self.integers[variable], weight))
        for variable, table in total.tables.items():
            entries += [(column, table[v]) for v, column in self.values[variable].items()]
        return entries

    def targets(self, point: list[float]) -> list[Item]:
        ranked: list[tuple[float, Item]] = []
        for variable, columns in self.values.items():
            share, value = max((point[column], v) for v, column in columns.items())
            ranked.append((share, (variable.index, 0, False, value)))
        for literal, column in self.literals.items():
            ranked.append((point[column], (-1, literal, False, int(point[column] > 1e-6))))
        for variable, column in self.integers.items():
            ranked.append((-1, (variable.index, 0, False, round(point[column]))))
        return [item for _, item in sorted(ranked, key=lambda entry: -round(entry[0], 6))]


def relax(detector: Detector) -> Relaxation | None:
    """None if the model is not made of sums, or its relaxation is too large or too hard."""
    model = detector.model
    objective = model.objective
    is_small = sum([len(linear.total) for linear in model.linears]) <= _MOST_ENTRIES
    leaders = [linear.total for linear in model.linears] if objective is None else [objective]
    if not (is_small and any(_is_long(total) for total in leaders)):
        return None
    rows = [row for row in constraints(detector) if _magnitude(row.total) <= _LARGEST_NUMBER]
    columns = _Columns(detector)
    for total in (objective or Sum(), *[row.total for row in rows]):
        columns.expand(total)
    program = [
        Row(columns.weights(total), -total.constant if is_equality else -inf, -total.constant)
        for total, is_equality, _ in rows
    ]
    if objective is None:
        costs = _loosen(rows, program, columns)
    else:
        costs = columns.weights(objective) if _magnitude(objective) <= _LARGEST_NUMBER else {}
    program += [Row(dict.fromkeys(own.values(), 1), 1, 1) for own in columns.values.values()]
    if not costs or sum([len(row.weights) for row in program]) > _MOST_ENTRIES:
        return None
    optimum = minimise(costs, columns.bounds, program)
    if optimum is None:
        return None
    implied = _combine(detector, rows, optimum.duals)
    return None if implied is None else Relaxation(implied, _SCALE, columns.targets(optimum.values))


def _is_long(total: Sum) -> bool:
    return len(total) >= _FEWEST_TERMS or (len(total) > 1 and _magnitude(total) >= _WIDE)


def _magnitude(total: Sum) -> int:
    lo, hi = total.bounds()
    return max(-lo, hi, abs(total.constant))


def _loosen(rows: list[Constraint], program: list[Row], columns: _Columns) -> dict[int, int]:
    """With no objective, look for the point that leaves the weighted sums the most room."""
    room = columns.new(-1, 1)
    costs: dict[int, int] = {}
    for row, own in zip(rows, program, strict=True):
        sizes = {abs(weight) for weight in own.weights.values()} - {0}
        if not row.is_equality and _is_long(row.total) and len(sizes) > 1:
            lo, hi = row.total.bounds()
            own.weights[room] = hi - lo
            costs[room] = min(costs.get(room, 0), lo - hi)
    return costs


def _combine(detector: Detector, rows: list[Constraint], duals: list[float]) -> Sum | None:
    model = detector.model
    total = (model.objective or Sum()).scaled(_SCALE)
    known = len(model.definitions)
    used = 0
    for row, dual in zip(rows, duals, strict=False):
        multiplier = round(-dual * _SCALE)
        if multiplier > 0 or (multiplier < 0 and row.is_equality):
            used += 1
            total.add_sum(multiplier, row.total)
            if row.clique is not None:  # with its slack, an at-most-one is an equality
                total.add_literal(multiplier, -model.any_of(row.clique))
    engine = detector.propagation.engine
    engine.grow(model.variable_count)
    engine.add_clauses(model.definitions[known:])
    return total if used else None
