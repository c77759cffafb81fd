"""States the core model's constraints as linear ones, over the engine's variables."""

from contextlib import suppress

from fzn2amo import parameters
from fzn2amo.detect.grouped import Group
from fzn2amo.engine import Engine, Operand, Terms
from fzn2amo.engine.variables import TooWideError, constant, negative
from fzn2amo.model import TRUE, Int, IntVar, Sum
from fzn2amo.model.globals import Element, Maximum, Product
from fzn2amo.model.linear import difference
from fzn2amo.native._core import (
    MAGNITUDE,
    Linearisation,
    Relaxation,
    boolean_variable,
    integer_variable,
)
from fzn2amo.relax.hulls import below_square, is_convex, lower_hull

_WORK_PER_ROW, _WORK_PER_ENTRY = 400, 25  # in Python
_LINES_PER_SQUARE = 32


def entry_count(total: Sum) -> int:
    return len(total) + sum(map(len, total.tables.values()))


class Rows:
    """Each row holds in every solution. A constraint with no linear form is left out."""

    def __init__(self, engine: Engine, probes: bool) -> None:
        self._engine = engine
        self._native = engine.native
        self._rows = Linearisation(engine.native, probes)
        self._value_literals: dict[IntVar, list[int]] = {}
        self._hulls: set[int] = set()
        self._room = parameters.lp.most_guarded_entries

    def post(self) -> Relaxation:
        return self._rows.post()

    def add_objective(self) -> None:
        engine = self._engine
        terms = Terms() if engine.objective is None else self._terms(engine.objective.total)
        cost = engine.cost or constant(0)
        if not _fits(terms):
            terms = Terms(((1, cost),))
        self._rows.minimise(list(terms.weights), list(terms.weights.values()), terms.constant, cost)

    def add_sums(self) -> None:
        linears, value = self._engine.model.linears, self._native.value
        guarded = sum([entry_count(linear.total) for linear in linears if not value(linear.guard)])
        has_room = self._take_room(guarded)
        for linear in linears:
            if value(linear.guard) > (-1 if has_room else 0):
                terms = self._terms(linear.total)
                self._add(terms, linear.is_equality, linear.guard, linear.defining)

    def add_clauses(self, groups: list[Group]) -> None:
        """Where clauses far outnumber the sums, they only slow down the way to the first cuts."""
        model, lp = self._engine.model, parameters.lp
        entries = sum([entry_count(linear.total) for linear in model.linears])
        room = min(
            lp.few_clause_entries + lp.clause_entries_per_term * entries, lp.most_clause_entries
        )
        for members in model.at_most_ones:
            self._rows.add_group(members, False)
        for group in groups:
            self._rows.add_group(group.literals, group.is_exactly_one)
        for clauses in (model.clauses, model.definitions):
            if len(clauses) <= room:
                room -= len(clauses)
                self._rows.add_clauses(clauses, clauses is model.definitions)

    def add_globals(self) -> None:
        constraints = [constraint for constraint, _ in self._engine.model.globals]
        cases = sum([len(element.cases) for element in constraints if isinstance(element, Element)])
        has_room = self._take_room(4 * cases)
        for constraint in constraints:
            match constraint:
                case Maximum(result, operands):
                    for operand in operands:
                        self._add(self._terms(difference(operand, result)))
                case Element(_, result):
                    self._add_element(constraint, has_room)
                case Product(_, _, result):
                    self._add_product(constraint)
                case _:
                    continue
            if result.base is not None:
                self._rows.mark_defined(integer_variable(result.base.index))
        for tour in self._engine.globals.tours:
            if tour.is_whole:
                self._rows.add_tour(tour.arcs)

    def _take_room(self, entries: int) -> bool:
        has_room = entries <= self._room
        self._room -= entries * has_room
        return has_room

    def _add(
        self, terms: Terms, is_equality: bool = False, guard: int = TRUE, defines: bool = False
    ) -> None:
        """`guard -> terms <= 0`, or `= 0`."""
        self._native.work += _WORK_PER_ROW + _WORK_PER_ENTRY * len(terms.weights)
        if _fits(terms):
            variables, weights = list(terms.weights), list(terms.weights.values())
            self._rows.add_sum(variables, weights, -terms.constant, is_equality, guard, defines)

    def _terms(self, total: Sum) -> Terms:
        terms = Terms(constant=total.constant)
        terms.weights = {
            boolean_variable(literal): weight for literal, weight in total.literals.items()
        }
        for variable, weight in total.integers.items():
            terms.weights[integer_variable(variable.index)] = weight
        for variable, table in total.tables.items():
            points = [(value, table[value]) for value in variable.domain]
            if (curve := self._curve(variable, points)) is not None:
                terms.add(1, curve)
                continue
            for (_, weight), literal in zip(points, self._literals_of(variable), strict=True):
                terms.add_literal(weight, literal)
        return terms

    def _literals_of(self, variable: IntVar) -> list[int]:
        if variable not in self._value_literals:
            values = list(variable.domain)
            self._value_literals[variable] = self._native.equalities(
                integer_variable(variable.index), values
            )
        return self._value_literals[variable]

    def _curve(self, variable: IntVar, points: list[tuple[int, int]]) -> Operand | None:
        """A long convex or concave table is one column within its hull, and not one for each value.

        An integer with literals for its values is likely to have those columns anyway.
        """
        mirrored = [(x, -y) for x, y in points]
        is_long = len(points) >= parameters.lp.fewest_hull_values
        if not is_long or variable.equalities or not (is_convex(points) or is_convex(mirrored)):
            return None
        table, variables = Sum(), self._engine.variables
        table.tables[variable] = dict(points)
        with suppress(TooWideError):
            curve = variables.single(variables.terms(table))
            if curve[0] not in self._hulls:
                self._hulls.add(curve[0])
                self._rows.mark_defined(curve[0])
                for side, y in ((points, curve), (mirrored, negative(curve))):
                    for run, rise, offset in lower_hull(side):
                        self._add(Terms(((rise, variables.operand(variable)), (-run, y)), offset))
            return curve
        return None

    def _add_element(self, element: Element, has_room: bool) -> None:
        cases, result = element
        self._rows.add_group([literal for literal, _ in cases], True)
        floor, ceiling = Sum(((-1, result),)), Sum(((1, result),))
        for literal, entry in cases:
            floor.add_literal(entry.lo, literal)
            ceiling.add_literal(-entry.hi, literal)
            if has_room and entry.lo < entry.hi:
                self._add(self._terms(difference(result, entry)), True, literal)
        self._add(self._terms(floor))
        self._add(self._terms(ceiling))

    def _add_product(self, product: Product) -> None:
        """McCormick's envelope: the distances of the factors from their bounds are not negative."""
        left, right, result = product
        for left_end, left_sign in self._ends(left):
            for right_end, right_sign in self._ends(right):
                terms = (1, result), (-right_end, left), (-left_end, right)
                distances = Sum(terms, left_end * right_end)
                self._add(self._terms(distances.scaled(-left_sign * right_sign)))
        variables = self._engine.variables
        if (factor := variables.operand(left)) == variables.operand(right):
            for _, rise, offset in below_square(*variables.bounds(factor), _LINES_PER_SQUARE):
                self._add(self._terms(Sum(((rise, left), (-1, result)), offset)))

    def _ends(self, factor: Int) -> list[tuple[int, int]]:
        variables = self._engine.variables
        return list(zip(variables.bounds(variables.operand(factor)), (1, -1), strict=True))


def _fits(terms: Terms) -> bool:
    return max(map(abs, (terms.constant, *terms.weights.values()))) < MAGNITUDE
