"""Hands the rows to the engine, over its variables."""

from fzn2amo import parameters
from fzn2amo.detect.grouped import Group
from fzn2amo.engine import Engine, Terms
from fzn2amo.engine.variables import constant
from fzn2amo.model import IntVar, Sum
from fzn2amo.native._core import MAGNITUDE, Relaxation
from fzn2amo.relax.rows import inequalities

# An integer with at most this many values may have a column for each.
_EXPANDED_SIZE = 100
# A short sum is worth a relaxation too if it is this wide.
_WIDE = 100_000
_WORK_PER_ENTRY = 200  # in Python


def relax(engine: Engine, groups: list[Group], joins_mutexes: bool) -> Relaxation | None:
    """None if the model is not made of sums, or is too large."""
    objective = Sum() if engine.objective is None else engine.objective.total
    totals = [objective, *[own.total for own in engine.sums if engine.native.value(own.guard) > 0]]
    entries = sum([len(total) + sum(map(len, total.tables.values())) for total in totals])
    if entries > parameters.lp.most_entries or not any(map(_is_long, totals)):
        return None
    rows = inequalities(engine, groups, joins_mutexes)
    columns = _Columns(engine, [objective, *[row.total for row in rows]])
    costs, cost = columns.terms(objective), engine.cost or constant(0)
    if not _fits(costs):
        return None
    relaxation = Relaxation.post(engine.native, *_lists(costs), costs.constant, cost)
    relaxation.probes = joins_mutexes
    entries = 0
    for terms, is_equality in (
        *[(columns.terms(total), is_equality) for total, is_equality in rows],
        *[(terms, True) for terms in columns.links()],
    ):
        if _fits(terms):
            relaxation.add_row(*_lists(terms), -terms.constant, is_equality)
        entries += len(terms.weights)
    for tour in engine.globals.tours:
        if tour.is_whole:
            relaxation.add_tour(tour.arcs)
    engine.native.work += _WORK_PER_ENTRY * entries
    return relaxation


def _is_long(total: Sum) -> bool:
    lo, hi = total.bounds()
    return len(total) >= parameters.lp.fewest_terms or (len(total) > 2 and hi - lo >= _WIDE)


def _lists(terms: Terms) -> tuple[list[int], list[int]]:
    return list(terms.weights), list(terms.weights.values())


def _fits(terms: Terms) -> bool:
    return max(map(abs, (terms.constant, *terms.weights.values()))) < MAGNITUDE


class _Columns:
    """An integer that some row does not use linearly gets a column for each value."""

    def __init__(self, engine: Engine, totals: list[Sum]) -> None:
        self._atoms = atoms = engine.model.atoms
        self._values: dict[IntVar, dict[int, int]] = {}
        for total in totals:
            owners = [atoms[item][0] for item in total.literals if item in atoms]
            for variable in (*total.tables, *[x for x in owners if x.size <= _EXPANDED_SIZE]):
                if variable not in self._values:
                    values = list(variable.domain)
                    literals = engine.native.equalities(~(2 * variable.index), values)
                    self._values[variable] = dict(zip(values, literals, strict=True))

    def terms(self, total: Sum) -> Terms:
        terms = Terms(constant=total.constant)
        for literal, weight in total.literals.items():
            atom = self._atoms.get(literal)
            if atom is None or atom[2] or atom[0] not in self._values:
                terms.add_literal(weight, literal)
                continue
            for value, own in self._values[atom[0]].items():
                if value <= atom[1]:
                    terms.add_literal(weight, own)
        for variable, weight in total.integers.items():
            if variable not in self._values:
                terms.add(weight, (~(2 * variable.index), 1, 0))
            for value, own in self._values.get(variable, {}).items():
                terms.add_literal(weight * value, own)
        for variable, table in total.tables.items():
            for value, own in self._values[variable].items():
                terms.add_literal(table[value], own)
        return terms

    def links(self) -> list[Terms]:
        """Each such integer takes one value."""
        rows = []
        for literals in self._values.values():
            rows.append(Terms(constant=-1))
            for literal in literals.values():
                rows[-1].add_literal(1, literal)
        return rows
