"""The model as linear rows over the engine's variables, however it spelt them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import gcd
from typing import TypeVar

from fzn2amo import parameters
from fzn2amo.engine import Engine, Terms
from fzn2amo.engine.variables import TooWideError
from fzn2amo.model import Int, IntVar, Sum
from fzn2amo.model.core import split_clauses
from fzn2amo.native._core import boolean_variable, index_of, integer_variable, is_integer
from fzn2amo.presolve.spellings import long_disjunctions, switched_integers

Weights = dict[int, int]  # by variable of the engine
_Bound = TypeVar("_Bound", int, int | None)


class Tally:
    """`lo <= cells + margin <= hi`, where a side that says nothing is None.

    The margin is what the cells are compared with, such as the load of a machine.
    """

    __slots__ = ("cells", "hi", "lo", "margin")

    def __init__(self, cells: Weights, margin: Weights) -> None:
        self.cells = cells
        self.margin = margin
        self.lo: int | None = None
        self.hi: int | None = None

    @property
    def weights(self) -> Weights:
        return self.cells | self.margin if self.margin else self.cells

    @property
    def is_equality(self) -> bool:
        return self.lo == self.hi

    @property
    def is_count(self) -> bool:
        return not self.margin and all(
            abs(weight) == 1 and not is_integer(cell) for cell, weight in self.cells.items()
        )

    @property
    def is_clause(self) -> bool:
        """Whether it rules out no more than one assignment of its cells."""
        rising = sum([weight > 0 for weight in self.cells.values()])
        falling = len(self.cells) - rising
        sides = (self.lo, self.hi)
        return self.is_count and sides in ((1 - falling, None), (None, rising - 1))

    def side(self, sign: int) -> int | None:
        """The most that `sign` times the row may be."""
        return self.hi if sign > 0 else None if self.lo is None else -self.lo


class _RootBounds(dict[int, tuple[int, int]]):
    def __init__(self, engine: Engine) -> None:
        self._bounds = engine.native.bounds

    def __missing__(self, variable: int) -> tuple[int, int]:
        bounds = self[variable] = self._bounds(variable)
        return bounds


class Tallies:
    """Fixed variables are left out, equivalent literals are one, and so are parallel rows."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.bounds = _RootBounds(engine)
        self.values: dict[IntVar, dict[int, int]] = {}  # the literal of each
        self.short_clauses: list[list[int]] = []  # of two or three open literals
        self._rows: dict[frozenset[tuple[int, int]], Tally] = {}
        self._switched: dict[IntVar, Int] = {}
        self._representatives: dict[int, int] = {}

    def __iter__(self) -> Iterator[Tally]:
        return iter(list(self._rows.values()))

    def read_clauses(self) -> None:
        model = self.engine.model
        fixed = set(self.engine.fixed())
        false = {-literal for literal in fixed}
        pairs = []
        for buffer in (model.clauses, model.definitions):
            for clause in split_clauses(buffer):
                if fixed.isdisjoint(clause):
                    literals = [literal for literal in clause if literal not in false]
                    if len(literals) <= 3:
                        self.short_clauses.append(literals)
                    # Most short definitions are gates, which no count runs through.
                    is_gate = buffer is model.definitions and clause[0] not in false
                    if len(literals) == 2 and not is_gate:
                        pairs.append(literals)
                    elif len(literals) > 2 + 2 * is_gate:
                        self.add_count(literals, 1, None)
        for members in model.at_most_ones:
            self.add_count(members, None, 1)
        for literals in long_disjunctions(model, pairs):
            self.add_count(literals, 1, None)
        self._switched = switched_integers(model, self.short_clauses)

    def read_sums(self) -> None:
        engine = self.engine
        linears = [
            linear
            for linear, posted in zip(engine.model.linears, engine.sums, strict=False)
            if posted.indices and engine.native.value(linear.guard) > 0
        ]
        counted = {
            x for linear in linears if not linear.total.tables for x in linear.total.literals
        }
        counted.update(abs(x) for members in engine.model.at_most_ones for x in members)
        for variable in engine.model.integers[: engine.integer_count]:
            atoms = len(variable.equalities) + len(variable.thresholds)
            if 2 * atoms >= variable.size and (variable.equalities or variable.size == 3):
                self.values_of(variable)
        for linear in linears:
            terms = self._terms(linear.total, counted)
            limit = -terms.constant
            self.add(terms.weights, limit if linear.is_equality else None, limit)
        objective = engine.objective
        if objective is not None and objective.indices and engine.cost is not None:
            terms = self._terms(engine.model.objective or Sum(), counted)
            terms.add(-1, engine.cost)
            self.add(terms.weights, None, -terms.constant)

    def values_of(self, variable: IntVar) -> dict[int, int]:
        if variable not in self.values:
            values = list(variable.domain)
            literals = self.engine.native.equalities(integer_variable(variable.index), values)
            self.values[variable] = dict(zip(values, literals, strict=True))
            self.add_count(literals, 1, 1)
        return self.values[variable]

    def _terms(self, total: Sum, counted: set[int]) -> Terms:
        """A table is spelt by its values, without one that no other row counts."""
        if not self._switched.keys().isdisjoint(total.integers):
            total = total.scaled(1)
            for variable in [x for x in total.integers if x in self._switched]:
                self._switched[variable].add_to(total, total.integers.pop(variable))
        terms = Terms(constant=total.constant)
        terms.weights = {boolean_variable(literal): w for literal, w in total.literals.items()}
        tables = list(total.tables.items())
        for variable, weight in total.integers.items():
            is_small = variable.size <= parameters.presolve.most_spelt_values
            literals = self.values.get(variable, {}) if is_small else {}
            if len(total.integers) > 2 and not counted.isdisjoint(map(abs, literals.values())):
                tables.append((variable, {value: weight * value for value in literals}))
            else:
                terms.weights[integer_variable(variable.index)] = weight
        for variable, table in tables:
            literals, frequency = self.values_of(variable), Counter(table.values())
            *_, base = min(
                (abs(literal) in counted, -frequency[table[value]], abs(table[value]), table[value])
                for value, literal in literals.items()
            )
            terms.constant += base
            for value, literal in literals.items():
                if table[value] != base:
                    terms.add_literal(table[value] - base, literal)
        return terms

    def add_count(
        self, literals: Iterable[int], least: int | None, most: int | None
    ) -> Tally | None:
        weights: Weights = {}
        negatives = 0
        for literal in literals:
            cell = boolean_variable(literal)
            weights[cell] = weights.get(cell, 0) + (1 if literal > 0 else -1)
            negatives += literal < 0
        return self.add(weights, _shifted(least, -negatives), _shifted(most, -negatives))

    def add(self, weights: Weights, lo: int | None, hi: int | None) -> Tally | None:
        """Note a row that the engine already enforces. Gives it, unless it says nothing new."""
        weights, constant = self.simplified(weights)
        lo, hi = _shifted(lo, -constant), _shifted(hi, -constant)
        unit = gcd(*weights.values()) or 1
        if weights and weights[min(weights)] < 0:
            unit, lo, hi = -unit, hi, lo
        if unit != 1:
            weights = {variable: weight // unit for variable, weight in weights.items()}
            lo, hi = None if lo is None else -(-lo // unit), None if hi is None else hi // unit
        key = frozenset(weights.items())
        tally = self._rows.get(key)
        least, most = self.span(weights)
        if tally is not None:
            least, most = _or(tally.lo, least), _or(tally.hi, most)
        lo = lo if lo is not None and lo > least else None
        hi = hi if hi is not None and hi < most else None
        if lo is None and hi is None:
            return None
        if _or(lo, least) > _or(hi, most):
            self.engine.native.add_clause(())
            return None
        if tally is None:
            tally = self._rows[key] = self._split(weights, lo, hi, least, most)
        tally.lo, tally.hi = _or(lo, tally.lo), _or(hi, tally.hi)
        return tally

    def derive(self, weights: Weights, lo: int | None, hi: int | None) -> Tally | None:
        """Note a row that follows from the others, and give it to the engine too."""
        tally = self.add(weights, lo, hi)
        if tally is not None:
            with suppress(TooWideError):
                self.post(tally.weights, tally.lo, tally.hi)
        return tally

    def post(self, weights: Weights, lo: int | None, hi: int | None) -> None:
        """Give a row to the engine alone."""
        for sign, limit in ((1, hi), (-1, lo)):
            if limit is not None:
                terms = Terms(constant=-sign * limit)
                terms.weights = {variable: sign * weight for variable, weight in weights.items()}
                self.engine.variables.post(terms, is_equality=lo == hi)
                if lo == hi:
                    return

    def remove(self, tally: Tally) -> None:
        del self._rows[frozenset(tally.weights.items())]

    def simplified(self, weights: Weights) -> tuple[Weights, int]:
        """Equal terms over open representatives, and a constant."""
        bounds, representatives = self.bounds, self._representatives
        result: Weights = {}
        constant = 0
        for variable, weight in weights.items():
            if representatives and (literal := representatives.get(variable)):
                variable = boolean_variable(literal)
                if literal < 0:
                    constant, weight = constant + weight, -weight
            lo, hi = bounds[variable]
            if lo == hi:
                constant += weight * lo
            elif weight := weight + result.pop(variable, 0):
                result[variable] = weight
        return result, constant

    def span(self, weights: Weights) -> tuple[int, int]:
        least = most = 0
        for variable, weight in weights.items():
            lo, hi = self.bounds[variable]
            least += weight * (lo if weight > 0 else hi)
            most += weight * (hi if weight > 0 else lo)
        return least, most

    def _split(
        self, weights: Weights, lo: int | None, hi: int | None, least: int, most: int
    ) -> Tally:
        margin = [variable for variable in weights if is_integer(variable)]
        if len(margin) > 2 or len(margin) == len(weights):
            rising = [variable for variable in margin if weights[variable] > 0]
            falling = [variable for variable in margin if weights[variable] < 0]
            margin = min(rising, falling, key=len)
            margin = margin if len(margin) == 1 and len(weights) > 2 else []
        elif not margin and len(weights) > 2:
            # A switch leaves no room for the others, as that of a bin which is not in use.
            second, first = sorted(map(abs, weights.values()))[-2:]
            if first > second and first >= min(_or(hi, most) - least, most - _or(lo, least)):
                margin = [variable for variable in weights if abs(weights[variable]) == first]
        if not margin:
            return Tally(weights, {})
        cells = {variable: w for variable, w in weights.items() if variable not in margin}
        return Tally(cells, {variable: weights[variable] for variable in margin})

    def representative(self, literal: int) -> int:
        return self._representatives.get(boolean_variable(literal), abs(literal)) * (
            literal // abs(literal)
        )

    def refresh(self, equivalences: Iterable[tuple[int, int]] = ()) -> None:
        """Restate every row with what the root has fixed since, and with these literals merged."""
        pairs = sorted(equivalences, key=lambda pair: (abs(pair[0]), -abs(pair[1])))
        for newer, older in pairs:
            sign = 1 if newer > 0 else -1
            self._representatives[boolean_variable(newer)] = sign * self.representative(older)
        old_bounds, self.bounds = self.bounds, _RootBounds(self.engine)
        changed = {variable for variable, old in old_bounds.items() if self.bounds[variable] != old}
        changed.update(boolean_variable(newer) for newer, _ in pairs)
        stale = [tally for tally in self if not changed.isdisjoint(tally.weights)]
        for tally in stale:
            self.remove(tally)
        for tally in stale:
            self.add(tally.weights, tally.lo, tally.hi)

    def negated_values(self) -> set[int]:
        """The Booleans that stand for a value of an integer when they are false."""
        literals = (self.representative(x) for row in self.values.values() for x in row.values())
        return {boolean_variable(literal) for literal in literals if literal < 0}


def burdens(cells: Weights, sign: int) -> dict[int, int]:
    """What each literal adds to the least value of `sign` times the Boolean cells."""
    return {
        index_of(cell) if sign * weight > 0 else -index_of(cell): abs(weight)
        for cell, weight in cells.items()
        if not is_integer(cell)
    }


def _shifted(bound: int | None, shift: int) -> int | None:
    return None if bound is None else bound + shift


def _or(bound: int | None, otherwise: _Bound) -> int | _Bound:
    return otherwise if bound is None else bound
