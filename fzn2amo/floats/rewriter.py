"""Finds what determines each float, and rewrites a constraint once its operands are determined."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, inf, lcm
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.limits import MAX_INTEGER, MIN_INTEGER
from fzn2amo.flatzinc.model import Constraint, FlatModel, Output, Unscaled, Variable
from fzn2amo.flatzinc.skeleton import Skeleton, literal_of
from fzn2amo.flatzinc.sources import VariableNames, error_at, named_outputs
from fzn2amo.floats.functions import FUNCTIONS, on_one_scale
from fzn2amo.floats.integer_model import IntegerModel, bounds_of, hull
from fzn2amo.floats.relations import Relation, as_relation
from fzn2amo.floats.sums import Rational, Scaled, Sum
from fzn2amo.intset import IntSet

# MiniZinc writes `x < 0` as `x <= -4.9e-324`. No scale could make that constant whole.
_BESIDE_ZERO = Fraction(1, 10**300)


class _Task:
    """A float constraint, and those of its floats that are not yet determined."""

    def __init__(self, constraint: Constraint) -> None:
        self.constraint = constraint
        self.relation: Relation | None = None
        atoms = [x for a in constraint.arguments for x in (a if isinstance(a, list) else [a])]
        if constraint.name in FUNCTIONS:  # it waits for its operands, not for its result
            atoms.pop(-1 if FUNCTIONS[constraint.name][0] else 0)
        elif constraint.name != "float_dom":
            self.relation = as_relation(constraint)
            atoms = list(self.relation.weights)
        self.unknown = dict.fromkeys(filter(_is_float, atoms))
        self.is_done = False


class Rewriter:
    def __init__(self, flat: FlatModel) -> None:
        self._flat = flat
        self._model = IntegerModel(flat)
        self._known: dict[Variable, Scaled] = {}
        self._watchers: defaultdict[Variable, list[_Task]] = defaultdict(list)
        self._queue: deque[_Task] = deque()
        # For each float, the equations that give its value, by the literal under which they hold.
        self._cases: defaultdict[Variable, dict[int, _Task]] = defaultdict(dict)
        self._has_new_cases: dict[Variable, None] = {}

    def rewrite(self) -> FlatModel:
        flat, model = self._flat, self._model
        for constraint in flat.constraints:
            if "float" in constraint.name:
                self._queue.append(task := _Task(constraint))
                for variable in task.unknown:
                    self._watchers[variable].append(task)
            else:
                model.constraints.append(constraint)
        try:
            self._work()
        except InputError as error:
            raise error_at(flat, model.origin, error.cause) from None
        if unknown := [x for x in flat.variables if _is_float(x) and x not in self._known]:
            raise self._refusal(unknown)
        objective, scale = self._objective()
        return flat._replace(
            variables=model.variables,
            constraints=model.constraints,
            outputs=list(self._outputs()),
            solve=flat.solve._replace(objective=objective),
            has_floats=False,
            unscaled=Unscaled(flat, self._original_values, scale),
        )

    def _original_values(self, values: Sequence[Any]) -> list[Any]:
        restored = list(values[: len(self._flat.variables)])
        for variable, (units, scale, divisor) in self._known.items():
            above = units if isinstance(units, int) else values[units.index]
            below = scale if divisor is None else scale * values[divisor.index]
            restored[variable.index] = above if below == 1 else Fraction(above, below)
        return restored

    def _work(self) -> None:
        while self._queue or self._has_new_cases:
            if not self._queue:
                self._determine_by_cases(self._has_new_cases.popitem()[0])
            elif not (task := self._queue.popleft()).is_done:
                self._model.origin = task.constraint
                task.is_done = self._attempt(task)

    def _attempt(self, task: _Task) -> bool:
        if task.relation is not None:
            return self._attempt_relation(task, task.relation)
        name, arguments = task.constraint[:2]
        if name == "float_dom":
            return self._attempt_domain(*arguments)
        if task.unknown:
            return False
        position, function = FUNCTIONS[name]
        operands = [
            list(map(self._scaled, each)) if isinstance(each, list) else self._scaled(each)
            for each in (*arguments[:position], *arguments[position + 1 :])
        ]
        result, value = arguments[position], function(self._model, *operands)
        if _is_float(result) and result not in self._known:
            self._determine(result, value)
        else:
            Sum(self._model, [(1, value), (-1, self._scaled(result))]).compare("eq")
        return True

    def _attempt_relation(self, task: _Task, relation: Relation) -> bool:
        if not task.unknown:
            terms = [(weight, self._scaled(x)) for x, weight in relation.weights.items()]
            self._compare(
                terms, relation.constant, relation.name, relation.suffix, *relation.control
            )
            return True
        if len(task.unknown) > 1 or (condition := relation.condition_of_equality()) is None:
            return False
        (variable,) = task.unknown
        if condition == literal_of(True):
            self._determine(variable, self._solved_for(variable, relation).value())
            return True
        self._cases[variable][condition] = task
        self._has_new_cases[variable] = None
        return False

    def _attempt_domain(self, atom: Any, ends: list[Any]) -> bool:
        model, ranges = self._model, list(zip(ends[::2], ends[1::2], strict=False))
        if _is_float(atom) and atom not in self._known:
            if any(first < last for first, last in ranges):
                return False
            points, scale = on_one_scale(model, [self._scaled(first) for first, _ in ranges])
            self._determine(atom, Scaled(model.new_variable(hull(map(bounds_of, points))), scale))
        value = self._scaled(atom)
        bounds = bounds_of(value.units)
        if len(ranges) == 1 and (value.divisor or not bounds):
            for sign, end in zip((-1, 1), ranges[0], strict=True):
                if abs(end) != inf:
                    self._compare([(sign, value)], -sign * end, "le")
            return True
        units, scale, _ = value.without_divisor()
        lo, hi = bounds or (MIN_INTEGER, MAX_INTEGER)
        allowed = [(ceil(max(a * scale, lo)), floor(min(b * scale, hi))) for a, b in ranges]
        model.confine(units, IntSet(allowed))
        return True

    def _compare(
        self, terms: list[tuple[Rational, Scaled]], constant: Rational, name: str, *reification: Any
    ) -> None:
        if name == "le" and 0 < constant < _BESIDE_ZERO:
            name, constant = "lt", 0
        Sum(self._model, terms, constant).compare(name, *reification)

    def _determine_by_cases(self, variable: Variable) -> None:
        """MiniZinc writes `if` as conditional equations, and clauses that force one of them."""
        if variable in self._known or not self._skeleton.needs_one_of(self._cases[variable]):
            return
        sums = []
        for task in self._cases[variable].values():
            assert task.relation is not None
            self._model.origin = task.constraint
            for operand in task.relation.weights.keys() - {variable}:
                self._scaled(operand).without_divisor()
            sums.append(self._solved_for(variable, task.relation))
        scale = lcm(*(each.scale for each in sums))
        units = self._model.new_variable(hull(each.bounds(scale) for each in sums))
        self._determine(variable, Scaled(units, scale))

    @cached_property
    def _skeleton(self) -> Skeleton:
        return Skeleton(self._flat.constraints)

    def _determine(self, variable: Variable, value: Scaled) -> None:
        self._known[variable] = value
        for task in self._watchers.pop(variable, ()):
            del task.unknown[variable]
            if task.constraint.name == "float_dom":  # first, so that what follows has its bounds
                self._queue.appendleft(task)
            elif len(task.unknown) <= 1:
                self._queue.append(task)

    def _solved_for(self, variable: Variable, relation: Relation) -> Sum:
        factor = -1 / Fraction(relation.weights[variable])
        others = [(w, x) for x, w in relation.weights.items() if x is not variable]
        terms = [(factor * weight, self._scaled(x)) for weight, x in others]
        return Sum(self._model, terms, factor * relation.constant)

    def _scaled(self, atom: Any) -> Scaled:
        if not isinstance(atom, Variable):
            return Scaled(atom.numerator, atom.denominator)
        return self._known[atom] if atom.kind == "float" else Scaled(atom)

    def _outputs(self) -> Iterator[Output]:
        """These tell solutions apart, and name the integers in reports, as in `cost*100`."""
        for output in self._flat.outputs:
            atoms = output.value if isinstance(output.value, list) else [output.value]
            if not any(_is_float(atom) or isinstance(atom, float) for atom in atoms):
                yield output
                continue
            for name, atom in named_outputs(self._flat._replace(outputs=[output])):
                if not isinstance(atom, Variable):
                    continue
                units, scale, divisor = self._scaled(atom)
                if divisor is not None:
                    yield Output(f"divisor({name})", None, divisor)
                    name = f"{name}*divisor({name})"
                yield Output(name if scale == 1 else f"{name}*{scale}", None, units)

    def _objective(self) -> tuple[int | Variable | None, int | None]:
        goal: Any = self._flat.solve.objective
        if not (_is_float(goal) or isinstance(goal, Fraction)):
            return goal, None
        units, scale, divisor = self._scaled(goal)
        if divisor is not None:
            cause = "the objective divides by a variable; use `div`, as in (1000 * x) div y"
            raise error_at(self._flat, goal, cause)
        return units, scale

    def _refusal(self, unknown: list[Variable]) -> InputError:
        """Blames a float that the model leaves free, and not one that is computed from it."""
        names = VariableNames(self._flat)
        defined = {constraint.defines for constraint in self._flat.constraints}
        culprit = min(unknown, key=lambda x: (x in defined, names.name(x) is None))
        return error_at(
            self._flat,
            culprit,
            f"{names.title(culprit)} is a continuous float, which fzn2amo cannot solve for; "
            "define it with `=` from integer and Boolean variables, or make it a `var int` that "
            "counts a small unit, such as cents",
        )


def _is_float(atom: object) -> bool:
    return isinstance(atom, Variable) and atom.kind == "float"
