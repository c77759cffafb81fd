"""Finds what determines each float, and rewrites a constraint once its operands are determined."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from math import fabs
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.constants import error_of
from fzn2amo.flatzinc.model import (
    Annotation,
    Constraint,
    FlatModel,
    Output,
    StandIn,
    Unscaled,
    Variable,
)
from fzn2amo.flatzinc.semantics.floats import FUNCTIONS
from fzn2amo.flatzinc.skeleton import Skeleton, literal_of
from fzn2amo.flatzinc.sources import VariableNames, error_at, named_outputs
from fzn2amo.floats.bounded import tight_floats
from fzn2amo.floats.cases import first_case, greatest_in_force
from fzn2amo.floats.comparing import compare, confine
from fzn2amo.floats.evaluation import Evaluation, FirstCase, InUnits, Recipe
from fzn2amo.floats.functions import REWRITES, element
from fzn2amo.floats.integer_model import IntegerModel
from fzn2amo.floats.objective import stand_in
from fzn2amo.floats.relations import Relation, as_integer_tests, as_relation
from fzn2amo.floats.scaling import USUAL_BITS, bits_of, on_one_scale
from fzn2amo.floats.sums import Sum, combined, reciprocal

_MOST_TERMS = 200  # a longer sum gets a variable even if that rounds it, or a chain would be dense
_LONG_BITS = 32
_COARSE = 1e-6  # a larger tolerance, relative to the limit or to 1, gets a warning


class _Task:
    """A float constraint, and those of its floats that are not yet determined."""

    def __init__(self, position: int, constraint: Constraint) -> None:
        self.position = position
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
    def __init__(self, flat: FlatModel, warn: Callable[[str], None], lists: bool) -> None:
        self._flat = flat
        self._warn = warn
        self._lists = lists
        self._has_warned = False
        self._model = IntegerModel(flat)
        self._known: dict[Variable, Sum] = {}
        self._evaluation = Evaluation(len(flat.variables))
        self._tolerances: dict[int, float] = {}
        self._tasks: list[_Task] = []
        self._open_tasks = self._tasks
        self._watchers: defaultdict[Variable, list[_Task]] = defaultdict(list)
        self._queue: deque[_Task] = deque()
        # For each float, the equations that give its value, by the literal under which they hold.
        self._cases: defaultdict[Variable, dict[int, _Task]] = defaultdict(dict)
        self._has_new_cases: dict[Variable, None] = {}
        # MiniZinc derived a float's bounds from its definition, so other equations for it wait.
        self._definers = {c.defines: at for at, c in enumerate(flat.constraints) if c.defines}
        self._waiting: deque[_Task] = deque()
        self._constant_arrays: dict[int, list[Sum]] = {}

    def rewrite(self, may_stand_in: bool) -> FlatModel:
        flat, model = self._flat, self._model
        for position, constraint in enumerate(flat.constraints):
            if "float" in constraint.name:
                self._tasks.append(task := _Task(position, constraint))
                for variable in task.unknown:
                    self._watchers[variable].append(task)
            else:
                model.constraints.append(constraint)
        self._queue += self._tasks
        try:
            self._work()
            while self._tighten():
                self._work()
            unknown = [x for x in flat.variables if _is_float(x) and x not in self._known]
            if not unknown:
                objective, scale, substitute = self._objective(may_stand_in)
                outputs = list(self._outputs())
        except InputError as error:
            raise error_at(flat, model.origin, error.cause) from None
        except OverflowError:
            raise error_at(flat, model.origin, "these floats pass the range of a double") from None
        if unknown:
            raise self._refusal(unknown)
        return flat._replace(
            variables=model.variables,
            constraints=model.constraints,
            outputs=outputs,
            solve=flat.solve._replace(objective=objective, annotations=self._annotations()),
            has_floats=False,
            unscaled=Unscaled(flat, self._evaluation, scale, self._tolerances, substitute),
        )

    def _work(self) -> None:
        while self._queue or self._has_new_cases or self._waiting:
            if self._queue:
                task = self._queue.popleft()
                if self._would_usurp(task):
                    self._waiting.append(task)
                    continue
            elif self._has_new_cases:
                self._determine_by_cases(self._has_new_cases.popitem()[0])
                continue
            else:
                task = self._waiting.popleft()
            if not task.is_done:
                self._model.origin = task.constraint
                task.is_done = self._attempt(task)

    def _would_usurp(self, task: _Task) -> bool:
        """Whether it may determine a float that another constraint is meant to define."""
        if len(task.unknown) != 1 or (task.relation and task.relation.control):
            return False
        return self._definers.get(next(iter(task.unknown)), task.position) != task.position

    def _attempt(self, task: _Task) -> bool:
        if task.relation is not None:
            return self._attempt_relation(task, task.relation)
        name, arguments = task.constraint[:2]
        if name == "float_dom":
            return self._attempt_domain(task, *arguments)
        if task.unknown:
            return False
        position = FUNCTIONS[name][0]
        operands = [
            self._values(each) if isinstance(each, list) else self._value(each)
            for each in (*arguments[:position], *arguments[position + 1 :])
        ]
        result, value = arguments[position], REWRITES[name](self._model, *operands)
        if _is_float(result) and result not in self._known:
            self._determine(result, value, task.constraint)
            self._tolerances[task.position] = 0.0 if value.is_exact else value.total_error
        else:
            self._tolerate(task, compare(self._model, value - self._value(result), "eq"), result)
        return True

    def _attempt_relation(self, task: _Task, relation: Relation) -> bool:
        if not task.unknown:
            _, constant, name, suffix, control = relation
            tolerance = compare(self._model, self._sum_of(relation), name, suffix, *control)
            self._tolerate(task, tolerance, constant)
            return True
        if len(task.unknown) > 1 or (condition := relation.condition_of_equality()) is None:
            return False
        (variable,) = task.unknown
        if condition == literal_of(True):
            value = self._solved_for(variable, relation)
            self._determine(variable, value, relation)
            if not value.is_exact:
                self._tolerances[task.position] = (
                    fabs(relation.weights[variable]) * value.total_error
                )
            return True
        self._cases[variable][condition] = task
        self._has_new_cases[variable] = None
        return False

    def _attempt_domain(self, task: _Task, atom: Any, ends: list[Any]) -> bool:
        model = self._model
        if _is_float(atom) and atom not in self._known:
            if any(first < last for first, last in zip(ends[::2], ends[1::2], strict=False)):
                return False
            points = [
                first for first, last in zip(ends[::2], ends[1::2], strict=False) if first == last
            ]
            index = model.new_variable((1, max(len(points), 1)))
            recipe = Constraint("array_float_element", (index, points, atom), 0)
            self._determine(atom, element(model, Sum.of(index), self._values(points)), recipe)
            return True
        value, tolerance = confine(model, self._value(atom), ends)
        if _is_float(atom):
            self._known[atom] = value
        self._tolerances[task.position] = tolerance
        return True

    def _tolerate(self, task: _Task, tolerance: float, limit: Any) -> None:
        if not tolerance:
            return
        self._tolerances[task.position] = tolerance
        size = 1 if isinstance(limit, Variable) else max(fabs(limit), 1)
        if tolerance > _COARSE * size:
            self._warn_once(
                task.constraint,
                f"floats that differ by up to {tolerance:.1g} may be taken for equal here; "
                "narrower domains or constants of fewer digits would tell them apart",
            )

    def _warn_once(self, item: Variable | Constraint, cause: str) -> None:
        if not self._has_warned:
            self._warn(str(error_at(self._flat, item, cause)))
        self._has_warned = True

    def _determine_by_cases(self, variable: Variable) -> None:
        """MiniZinc writes `if` as conditional equations, and clauses that force one of them."""
        if variable in self._known or not self._skeleton.needs_one_of(self._cases[variable]):
            return
        cases = []
        for task in self._cases[variable].values():
            assert task.relation is not None
            self._model.origin = task.constraint
            cases.append((task.relation, self._solved_for(variable, task.relation)))
        recipe = FirstCase([relation for relation, _ in cases])
        self._determine(variable, first_case(self._model, cases), recipe)

    def _tighten(self) -> bool:
        """Determine the floats that are only bounded. False if there are none."""
        self._open_tasks = [task for task in self._open_tasks if not task.is_done]
        pending = [(task.constraint, task.relation) for task in self._open_tasks]
        tight = tight_floats(pending, self._known, self._flat.solve)
        for variable, recipe in tight:
            self._model.origin = self._watchers[variable][0].constraint
            limits = [
                (relation, combined([(recipe.sign, self._solved_for(variable, relation))]))
                for relation in recipe.inequalities
            ]
            value = greatest_in_force(self._model, limits)
            self._determine(variable, value if recipe.sign > 0 else -value, recipe)
        if tight and self._lists:
            title = VariableNames(self._flat).title(variable)
            self._warn_once(
                variable, f"{title} is only bounded; the list has only its tightest value"
            )
        return bool(tight)

    @cached_property
    def _skeleton(self) -> Skeleton:
        relations = [task.relation for task in self._tasks if task.relation]
        return Skeleton([*self._flat.constraints, *as_integer_tests(relations)])

    def _determine(self, variable: Variable, value: Sum, recipe: Recipe) -> None:
        if len(value.weights) > _MOST_TERMS or (len(value.weights) > 1 and _is_short(value)):
            value = on_one_scale(self._model, [value])[0].value
        self._known[variable] = value
        if value.is_exact and not value.deferred:
            recipe = InUnits(value.weights, value.constant)
        self._evaluation.recipes[variable] = recipe
        for task in self._watchers.pop(variable, ()):
            del task.unknown[variable]
            if task.constraint.name == "float_dom":  # first, so that what follows has its bounds
                self._queue.appendleft(task)
            elif len(task.unknown) <= 1:
                self._queue.append(task)

    def _sum_of(self, relation: Relation, without: Variable | None = None) -> Sum:
        terms = [(w, self._value(x)) for x, w in relation.weights.items() if x is not without]
        return combined([*terms, (1, Sum.of(relation.constant))])

    def _solved_for(self, variable: Variable, relation: Relation) -> Sum:
        weight = relation.weights[variable]
        if len(relation.weights) == 2 and not relation.constant and not error_of(relation.constant):
            ((other, factor),) = [(x, w) for x, w in relation.weights.items() if x is not variable]
            if factor == -weight and not error_of(factor) and not error_of(weight):
                return self._value(other)
        rest = self._sum_of(relation, without=variable)
        is_plain = weight == -1 and not error_of(weight)
        return rest if is_plain else -combined([(reciprocal(weight), rest)])

    def _value(self, atom: Any) -> Sum:
        return self._known[atom] if _is_float(atom) else Sum.of(atom)

    def _values(self, atoms: list[Any]) -> list[Sum]:
        """Many constraints may share one long array of constants."""
        if any(isinstance(atom, Variable) for atom in atoms):
            return list(map(self._value, atoms))
        if id(atoms) not in self._constant_arrays:
            self._constant_arrays[id(atoms)] = list(map(Sum.of, atoms))
        return self._constant_arrays[id(atoms)]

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
                value = self._value(atom)
                if self._lists or _is_short(value):
                    if len(value.weights) == 1 and value.deferred:
                        value = value.deferred[0].determinant()
                    units, step, _ = on_one_scale(self._model, [value])[0]
                    yield Output(name if step == 1 else f"{name}*{1 / step}", None, units)

    def _objective(self, may_stand_in: bool) -> tuple[int | Variable | None, Any, StandIn | None]:
        """The integer objective, and either its scale or what it stands in for."""
        goal: Any = self._flat.solve.objective
        if not (_is_float(goal) or isinstance(goal, Fraction)):
            return goal, None, None
        if may_stand_in and (found := stand_in(self._model, self._value(goal))):
            return found[0], None, found[1]
        units, step, value = on_one_scale(self._model, [self._value(goal)])[0]
        lo, hi = value.bounds
        if not value.is_exact and value.error > _COARSE * max(lo, -hi, 1):
            self._warn_once(goal, f"objectives within {value.error:.1g} may be taken for equal")
        return units, step.denominator if step <= 1 else float(1 / step), None

    def _annotations(self) -> tuple[Annotation, ...]:
        """A decision on a long quotient or root says next to nothing, so the model's come first."""
        flat = self._flat
        added = self._model.constraints
        results = [each.defines for each in added if each.name in ("int_times", "int_div")]
        if flat.solve.annotations or not any(x and bits_of(x) > _LONG_BITS for x in results):
            return flat.solve.annotations
        defined = {constraint.defines for constraint in flat.constraints}
        free = [x for x in flat.variables if x.kind == "int" and x not in defined]
        words = map(Annotation, ("dom_w_deg", "indomain_split", "complete"))
        return (Annotation("int_search", (free, *words)),)

    def _refusal(self, unknown: list[Variable]) -> InputError:
        """Blames a float that the model leaves free, and not one that is computed from it."""
        names = VariableNames(self._flat)
        defined = {constraint.defines for constraint in self._flat.constraints}
        culprit = min(unknown, key=lambda x: (x in defined, names.name(x) is None))
        return error_at(
            self._flat,
            culprit,
            f"{names.title(culprit)} is a continuous float, which fzn2amo cannot solve for; "
            "define it with `=` from integer and Boolean variables, make it a `var int` that "
            "counts a small unit, or use a MIP solver, as in minizinc --solver highs",
        )


def _is_float(atom: object) -> bool:
    return isinstance(atom, Variable) and atom.kind == "float"


def _is_short(value: Sum) -> bool:
    """Whether a variable can hold it exactly, with bits to spare for what is computed from it."""
    if value.deferred:
        return False
    magnitude = value.magnitude if value.is_bounded else 2**16
    return Fraction(magnitude) * value.scale <= 1 << (USUAL_BITS - 4)
