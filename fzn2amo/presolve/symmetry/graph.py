"""The model as a coloured graph, each of whose automorphisms maps solutions to solutions.

There is a vertex for each literal, each integer, each value of a palette and each constraint.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import count
from typing import assert_never

from fzn2amo.model import FALSE, TRUE, Int, IntVar, Model, Sum
from fzn2amo.model import globals as records
from fzn2amo.native import _core
from fzn2amo.presolve.symmetry.labels import Labels, compared_pair, is_redundant

# The image of each vertex that moves.
Swap = dict[int, int]


def vertex_of(literal: int) -> int:
    return 2 * abs(literal) + (literal < 0)


def literal_at(vertex: int) -> int:
    return -(vertex // 2) if vertex % 2 else vertex // 2


class ModelGraph:
    """It gives each label of the model a literal for every value."""

    def __init__(self, model: Model, labels: Labels) -> None:
        self.model = model
        self.values = {
            variable: dict(zip(variable.domain, variable.equals_each(variable.domain), strict=True))
            for palette in labels.palettes
            for variable in palette
        }
        self.first_integer = 2 * model.variable_count + 2
        self.palette_values: dict[int, tuple[list[IntVar], int]] = {}  # by vertex
        self._numbers: dict[Hashable, int] = defaultdict(count().__next__)
        self._colours = [self._numbers["literal"]] * self.first_integer
        self._edges: list[int] = []
        self._operands: dict[Int, int] = {}
        for vertex in range(vertex_of(FALSE) + 1):
            self._colours[vertex] = self._numbers["constant", vertex]
        self._add_integers(labels)
        self._shown = len(self._colours)
        self._add_constraints()

    def swaps(self, work: int) -> tuple[list[Swap], int]:
        """Also gives the work that it took."""
        model = self.model
        clauses = model.clauses + model.definitions
        swaps, work = _core.find_swaps(
            model.variable_count, clauses, self._colours, self._edges, self._shown, work
        )
        return list(map(dict, swaps)), work

    def vertex(self, variable: IntVar) -> int:
        return self.first_integer + variable.index

    def _add(self, colour: Hashable, edges: Iterable[tuple[int, Hashable]] = ()) -> int:
        vertex, numbers = len(self._colours), self._numbers
        self._colours.append(numbers[colour])
        for head, label in edges:
            self._edges += vertex, head, numbers[label]
        return vertex

    def _add_integers(self, labels: Labels) -> None:
        for variable in self.model.integers:
            if variable in self.values:
                self._add("label", _each(self.values[variable].values(), "value"))
                continue
            offset, bits = variable.binary or (0, [])
            atoms = (
                ("=", variable.equalities),
                ("<=", variable.thresholds),
                ("bit", dict(enumerate(bits))),
            )
            edges = [(vertex_of(x), (kind, key)) for kind, xs in atoms for key, x in xs.items()]
            self._add(("number", variable.domain, offset), edges)
        for palette in labels.palettes:
            takers = defaultdict(list)
            for variable in palette:
                for value, literal in self.values[variable].items():
                    takers[value].append(literal)
            if len(palette) > 1:
                colour = "value", palette[0] in labels.capped
                vertices = {self._add(colour, _each(takers[v], "takes")): v for v in sorted(takers)}
                self.palette_values |= {x: (palette, value) for x, value in vertices.items()}
                self._add("palette", [(vertex, "has") for vertex in vertices])

    def _add_constraints(self) -> None:
        model = self.model
        for members in dict.fromkeys(tuple(sorted(members)) for members in model.at_most_ones):
            self._add("at most one", _each(members, "member"))
        for linear in model.linears:
            guard = [(vertex_of(linear.guard), "guard")] * (linear.guard != TRUE)
            if pair := compared_pair(linear):
                self._add("equal", [(self.vertex(variable), "member") for variable in pair] + guard)
                continue
            self._add_sum("at most 0", linear.total, guard)
            if linear.is_equality:
                self._add_sum("at most 0", linear.total.scaled(-1), guard)
        if model.objective is not None:
            self._add_sum("objective", model.objective, [])
        for number, (constraint, _) in enumerate(model.globals):
            if not is_redundant(constraint):
                self._add_global(constraint, number)

    def _add_sum(self, kind: str, total: Sum, edges: list[tuple[int, str]]) -> int:
        """In a form that does not depend on which literals are the negative ones."""
        spelt = Sum(constant=total.constant)
        spelt.literals = dict(total.literals)
        terms: list[tuple[int, Hashable]] = [(self.vertex(x), w) for x, w in total.integers.items()]
        for variable, table in total.tables.items():
            weights = [table[value] for value in variable.domain]
            if variable not in self.values:
                terms.append((self.vertex(variable), tuple(weights)))
                continue
            spelt.constant += (least := min(weights))
            for weight, literal in zip(weights, self.values[variable].values(), strict=True):
                spelt.add_literal(weight - least, literal)
        terms += [(vertex_of(x if w > 0 else -x), abs(w)) for x, w in spelt.literals.items()]
        constant = spelt.constant + sum([w for w in spelt.literals.values() if w < 0])
        return self._add((kind, constant), [*terms, *edges])

    def _operand(self, term: Int) -> int:
        if isinstance(term, IntVar):
            return self.vertex(term)
        if term not in self._operands:
            self._operands[term] = self._add_sum("view", Sum(((1, term),)), [])
        return self._operands[term]

    def _add_global(self, constraint: records.Global, number: int) -> None:
        """The parts may come in any order. Within one, each operand has its place."""
        fixed: list[Int] = []
        colour: Hashable = type(constraint).__name__
        match constraint:
            case records.AllDifferent(members, _):
                parts = [[self._operand(member)] for member in members]
            case records.DifferentFrom(members, floor):
                colour, parts = (colour, floor), [[self._operand(member)] for member in members]
            case records.Reachability(arcs, nodes, roots):
                literals = [*nodes, *roots, *[literal for row in arcs for _, literal in row]]
                colour, parts = (colour, number), [list(map(vertex_of, literals))]
            case records.Maximum(result, members):
                fixed, parts = [result], [[self._operand(member)] for member in members]
            case records.Product(left, right, result):
                fixed, parts = [result], [[self._operand(left)], [self._operand(right)]]
            case records.Element(cases, result):
                fixed, parts = [result], [[vertex_of(x), self._operand(y)] for x, y in cases]
            case records.Cumulative(tasks, capacity):
                fixed, parts = [capacity], [list(map(self._operand, task)) for task in tasks]
            case records.Disjunctive(starts, durations, strict):
                colour = colour, strict
                parts = [list(map(self._operand, x)) for x in zip(starts, durations, strict=True)]
            case records.Diffn(boxes, strict):
                colour = colour, strict
                parts = [[self._operand(x) for side in box for x in side] for box in boxes]
            case records.Circuit(fixed, _, visited):
                colour, parts = (colour, number), [list(map(vertex_of, visited))]
            case records.Inverse(forth, _, back, _):
                colour, fixed, parts = (colour, number), forth + back, []
            case _:
                assert_never(constraint)
        edges = [(self._add("part", _placed(part)), "part") for part in parts]
        self._add(colour, [*_placed(list(map(self._operand, fixed))), *edges])


def _each(literals: Iterable[int], label: str) -> list[tuple[int, str]]:
    return [(vertex_of(literal), label) for literal in literals]


def _placed(vertices: Iterable[int]) -> list[tuple[int, Hashable]]:
    return [(vertex, ("place", place)) for place, vertex in enumerate(vertices)]
