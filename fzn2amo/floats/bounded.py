"""Finds floats that are only bounded, as by `peak >= load[i]`, and may as well be tight.

If lowering a float can break nothing but its lower bounds, and cannot worsen the objective, then
any solution stays one when the float is set to the greatest of those bounds. Likewise upward.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from math import fabs, inf
from typing import Any

from fzn2amo.flatzinc.constants import Rational
from fzn2amo.flatzinc.model import Constraint, Solve, Variable
from fzn2amo.floats.evaluation import Tightest
from fzn2amo.floats.relations import BESIDE_ZERO, Relation
from fzn2amo.floats.sums import Sum

_DERIVED_ERROR = 1e-9  # relative, of a bound that MiniZinc computed from those of the operands
# Raising an operand never lowers their result, which is the argument at this position.
_RISING = {"float_max": 2, "float_min": 2, "array_float_maximum": 0, "array_float_minimum": 0}


def tight_floats(
    pending: list[tuple[Constraint, Relation | None]], known: Mapping[Variable, Sum], solve: Solve
) -> list[tuple[Variable, Tightest]]:
    """`pending` holds the constraints that still have a float that is not determined."""
    return list(_Pressures(pending, known, solve).tight())


class _Pressures:
    """A float is `blocked` in a direction if moving it so may do harm that no limit describes."""

    def __init__(
        self,
        pending: list[tuple[Constraint, Relation | None]],
        known: Mapping[Variable, Sum],
        solve: Solve,
    ) -> None:
        self._known = known
        self._limits: defaultdict[tuple[Variable, int], list[Relation]] = defaultdict(list)
        self._blocked: set[tuple[Variable, int]] = set()
        # For a defined float, its operands, each with the sign of its effect.
        self._operands: dict[Variable, list[tuple[Variable, int]]] = {}
        self._sums: dict[Variable, Relation] = {}
        self._extremes: dict[Variable, tuple[bool, list[Any]]] = {}
        self._domains: dict[Variable, list[Any]] = {}
        goal: Any = solve.objective
        for constraint, relation in pending:
            if relation is not None:
                self._add_relation(constraint, relation, goal)
            else:
                self._add_function(constraint)
        for variable, ends in self._domains.items():
            self._add_domain(variable, ends)
        if self._is_open(goal):
            self._blocked.add((goal, 1 if solve.sense == "minimize" else -1))
        self._spread()

    def tight(self) -> Iterator[tuple[Variable, Tightest]]:
        """A limit's other floats are all determined, so these floats do not affect each other."""
        chosen = set()
        for (variable, direction), limits in sorted(self._limits.items(), key=_most_limits_first):
            if variable in chosen or variable in self._operands:
                continue
            has_floor = any(not limit.control for limit in limits)
            if has_floor and (variable, direction) not in self._blocked:
                chosen.add(variable)
                yield variable, Tightest(limits, -direction)

    def _is_open(self, atom: Any) -> bool:
        return isinstance(atom, Variable) and atom.kind == "float" and atom not in self._known

    def _block(self, variables: list[Variable]) -> None:
        self._blocked.update((x, direction) for x in variables for direction in (-1, 1))

    def _add_relation(self, constraint: Constraint, relation: Relation, goal: Any) -> None:
        variables = list(filter(self._is_open, relation.weights))
        if relation.name == "eq" and not relation.control:
            result = constraint.defines if constraint.defines in variables else goal
            if result in variables and result not in self._operands:
                sign = -_sign(relation.weights[result])
                others = [x for x in variables if x is not result]
                self._operands[result] = [(x, sign * _sign(relation.weights[x])) for x in others]
                self._sums[result] = relation
                return
        if relation.name in ("eq", "ne"):
            self._block(variables)
            return
        for variable in variables:
            harmful = _sign(relation.weights[variable])
            if len(variables) == 1 and relation.name == "le":
                self._limits[variable, harmful].append(relation)
            else:
                self._blocked.add((variable, harmful))
            if relation.suffix == "_reif" and relation.control[0] is not True:
                self._blocked.add((variable, -harmful))  # if it is false, it must stay so

    def _add_function(self, constraint: Constraint) -> None:
        name, arguments = constraint[:2]
        atoms = [x for each in arguments for x in (each if isinstance(each, list) else [each])]
        if name == "float_dom" and len(arguments[1]) == 2 and atoms[0] not in self._domains:
            self._domains[atoms[0]] = arguments[1]
            return
        if name in _RISING:
            result = arguments[_RISING[name]]
            if self._is_open(result) and result not in self._operands:
                atoms.pop(-1 if _RISING[name] else 0)
                self._operands[result] = [(x, 1) for x in atoms if self._is_open(x)]
                self._extremes[result] = "max" in name, atoms
                return
        self._block(list(filter(self._is_open, atoms)))

    def _add_domain(self, variable: Variable, ends: list[Any]) -> None:
        for direction, end in zip((-1, 1), ends, strict=True):
            if fabs(end) == inf:
                continue
            if variable in self._operands:
                derived = self._derived_end(variable, direction)
                if direction * (derived - end) > _DERIVED_ERROR * max(1, fabs(end)):
                    self._blocked.add((variable, direction))
            elif 0 < fabs(end) < BESIDE_ZERO:
                self._blocked.add((variable, direction))
            else:
                constant = Sum.of(end, -direction).as_constant()
                limit = Relation({variable: direction}, constant, "le", "", ())
                self._limits[variable, direction].append(limit)

    def _derived_end(self, variable: Variable, direction: int) -> float:
        """How far the bounds of its operands let a defined float go."""
        if variable in self._extremes:
            is_maximum, atoms = self._extremes[variable]
            return (max if is_maximum else min)(self._end(atom, direction) for atom in atoms)
        return self._solved_end(self._sums[variable], variable, direction)

    def _solved_end(self, relation: Relation, variable: Variable, direction: int) -> float:
        factor = -1 / Fraction(relation.weights[variable])
        terms = [(factor * w, x) for x, w in relation.weights.items() if x is not variable]
        ends = [w * self._end(x, direction * _sign(w)) for w, x in terms]
        return float(factor * relation.constant) + sum(ends)

    def _end(self, atom: Any, direction: int) -> float:
        if not isinstance(atom, Variable):
            return float(atom)
        if self._is_open(atom):
            ends = [float(self._domains.get(atom, (-inf, inf))[direction > 0])]
            for limit in self._limits.get((atom, direction), ()):
                if not limit.control:
                    ends.append(self._solved_end(limit, atom, direction))
            return min(ends) if direction > 0 else max(ends)
        value = self._known.get(atom) or Sum.of(atom)
        return float(value.bounds[direction > 0]) if value.is_bounded else direction * inf

    def _spread(self) -> None:
        """What holds a defined float back also holds its operands back."""
        self._blocked |= {key for key in self._limits if key[0] in self._operands}
        self._block(self._on_cycles())
        pending = list(self._blocked)
        for variable, direction in pending:
            for operand, sign in self._operands.get(variable, ()):
                if (operand, sign * direction) not in self._blocked:
                    self._blocked.add((operand, sign * direction))
                    pending.append((operand, sign * direction))

    def _on_cycles(self) -> list[Variable]:
        try:
            graph = {x: [operand for operand, _ in each] for x, each in self._operands.items()}
            TopologicalSorter(graph).prepare()
        except CycleError:
            return list(self._operands)
        return []


def _most_limits_first(item: tuple[Any, list[Relation]]) -> int:
    return -len(item[1])


def _sign(number: Rational) -> int:
    return 1 if number > 0 else -1
