"""Which propagators and sums each global constraint gets."""

from typing import assert_never

from fzn2amo import parameters
from fzn2amo.engine.scheduling import Scheduling
from fzn2amo.engine.variables import (
    Operand,
    Terms,
    TooWideError,
    Variables,
    at_least,
    at_most,
    fit_a_propagator,
)
from fzn2amo.model import FALSE, TRUE, Int
from fzn2amo.model import globals as records


class Tour:
    """A circuit's successors, and for each node the head and the literal of each arc."""

    def __init__(self, variables: Variables, circuit: records.Circuit) -> None:
        self.first = circuit.first
        self.is_whole = all(literal == TRUE for literal in circuit.visited)
        self.successors = list(map(variables.operand, circuit.successors))
        nodes = range(circuit.first, circuit.first + len(self.successors))
        self.arcs: list[list[tuple[int, int]]] = []
        for tail, term, successor in zip(nodes, circuit.successors, self.successors, strict=True):
            heads = [v for v in term.values() if v in nodes] if term.size < len(nodes) else nodes
            arcs = zip(heads, variables.equalities(successor, heads), strict=True)
            self.arcs.append(
                [(head - self.first, arc) for head, arc in arcs if head != tail and arc != FALSE]
            )


class GlobalLoader:
    """`scheduling` and `tours` keep the structure that neighbourhoods and cuts can use."""

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._native = variables.native
        self.scheduling = Scheduling(variables)
        self.tours: list[Tour] = []
        self.size = 0

    def post(self, constraint: records.Global) -> None:
        integers = records.integers_of(constraint)
        if not fit_a_propagator(integers):
            raise TooWideError
        self.size += 6 * len(integers)
        operand, operands = self._variables.operand, self._variables.operands
        match constraint:
            case records.Cumulative(tasks, capacity):
                self.scheduling.post_cumulative(tasks, capacity)
            case records.Disjunctive(starts, durations, strict):
                self.scheduling.post_disjunctive(starts, durations, strict)
            case records.Diffn(boxes, strict):
                self.scheduling.post_diffn(boxes, strict)
            case records.Circuit():
                self._post_circuit(constraint)
            case records.Inverse(forth, forth_first, back, back_first):
                sides = self._places(forth, back_first), self._places(back, forth_first)
                self._native.add_inverse(*sides)
                for side in sides:
                    self._native.add_all_different(side, False)
            case records.Reachability(arcs, nodes, roots):
                self._native.add_reachability(arcs, nodes, roots)
                self.size += 3 * sum(map(len, arcs))
            case records.AllDifferent(members, is_listed):
                self._native.add_all_different(operands(members), is_listed)
            case records.DifferentFrom(members, floor):
                self._native.add_all_different_from(operands(members), floor)
            case records.Element(cases, result):
                entries = operands([entry for _, entry in cases])
                if cases:
                    selectors = [selector for selector, _ in cases]
                    self._native.add_element(selectors, entries, operand(result))
            case records.Maximum(result, members):
                self._post_maximum(operand(result), operands(members))
            case records.Product(left, right, result):
                self._native.add_product(operand(left), operand(right), operand(result))
            case _:
                assert_never(constraint)

    def _post_circuit(self, circuit: records.Circuit) -> None:
        count = len(circuit.successors)
        missing = [min(self._variables.missing_equalities(x), count) for x in circuit.successors]
        if self._variables.has_room(sum(missing), parameters.engine.most_value_literals):
            self.tours.append(Tour(self._variables, circuit))
            self._native.add_circuit(self.tours[-1].arcs, circuit.visited)
        else:
            successors = self._places(circuit.successors, circuit.first)
            self._native.add_long_circuit(successors, circuit.visited)

    def _places(self, permutation: list[Int], first: int) -> list[Operand]:
        """Its members, counted from 0 and kept within its length."""
        operands = self._variables.operands(permutation)
        places = [(variable, scale, shift - first) for variable, scale, shift in operands]
        for place in places:
            self._native.require(at_least(place, 0))
            self._native.require(at_most(place, len(places) - 1))
        return places

    def _post_maximum(self, result: Operand, operands: list[Operand]) -> None:
        for operand in operands:
            self._variables.post(Terms(((1, operand), (-1, result))))
        self._native.add_maximum(result, operands)
