"""Evaluates the flat model on a solution, by code that shares nothing with lowering."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from itertools import compress
from operator import is_not, not_
from typing import Any

from fzn2amo.errors import InternalError
from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.flatzinc.semantics import MEANINGS
from fzn2amo.flatzinc.semantics.floats import holds_within
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.flatzinc.sources import VariableNames
from fzn2amo.intset import IntSet

_Scalar = bool | int | IntSet  # or a Fraction

# Finding the constraints of each variable costs about as much as this many whole checks.
_WHOLE_CHECKS = 5


class _Batch:
    """Constraints of one name, by columns of arguments, so that `map` does the loops."""

    def __init__(self, constraints: list[Constraint]) -> None:
        self.constraints = constraints
        self.columns = list(zip(*[each.arguments for each in constraints], strict=True))


class Checker:
    """Once there have been a few, a solution is checked only where it differs from the last."""

    def __init__(self, flat: FlatModel) -> None:
        self._unscaled = flat.unscaled
        self._flat = flat.unscaled.model if flat.unscaled else flat
        self._passed: list[_Scalar] | None = None
        self._value_of: dict[Any, Any] = {}
        self._check_count = 0

    def check(self, values: Sequence[_Scalar]) -> None:
        """Raise InternalError unless `values`, by variable index, is a solution."""
        if self._unscaled:
            values = self._unscaled.values(values)
        variables, batches = self._flat.variables, self._all_batches
        if len(values) != len(variables):
            raise InternalError(f"{len(values)} values for {len(variables)} variables")
        earlier, self._passed = self._passed, None
        self._check_count += 1
        if earlier is not None and self._check_count > _WHOLE_CHECKS:
            variables = list(compress(variables, map(is_not, values, earlier)))
            touched = set[int]().union(*(self._uses[each.index] for each in variables))
            if 2 * len(touched) <= len(constraints := self._flat.constraints):
                batches = _batches([constraints[position] for position in sorted(touched)])
        for variable in variables:
            value = self._value_of[variable] = values[variable.index]
            if not _in_domain(variable, value):
                title = VariableNames(self._flat).title(variable)
                raise self._failure(f"the domain of {title} with {value}", variable.line)
        for batch in batches:
            self._check_batch(batch)
        self._passed = list(values)

    def _check_batch(self, batch: _Batch) -> None:
        name = batch.constraints[0].name
        evaluated = [
            _evaluate(column, type_, self._value_of.get)
            for column, type_ in zip(batch.columns, SIGNATURES[name], strict=True)
        ]
        for broken in compress(batch.constraints, map(not_, map(MEANINGS[name], *evaluated))):
            if not self._is_within_tolerance(broken):
                raise self._failure(f"the constraint {name}", broken.line)

    def _is_within_tolerance(self, constraint: Constraint) -> bool:
        if (tolerance := self._tolerances.get(id(constraint))) is None:
            return False
        pairs = zip(constraint.arguments, SIGNATURES[constraint.name], strict=True)
        get = self._value_of.get
        values = [value for each, type_ in pairs for value in _evaluate([each], type_, get)]
        return holds_within(tolerance, constraint.name, values)

    @cached_property
    def _tolerances(self) -> dict[int, float]:
        by_position = self._unscaled.tolerances if self._unscaled else {}
        return {id(self._flat.constraints[at]): each for at, each in by_position.items()}

    @cached_property
    def _all_batches(self) -> list[_Batch]:
        return _batches(self._flat.constraints)

    @cached_property
    def _uses(self) -> list[list[int]]:
        """For each variable, the positions of the constraints that mention it."""
        uses: list[list[int]] = [[] for _ in self._flat.variables]
        for position, constraint in enumerate(self._flat.constraints):
            for place in _variable_places(constraint.name):
                argument = constraint.arguments[place]
                for atom in argument if type(argument) is list else (argument,):
                    if type(atom) is Variable:
                        uses[atom.index].append(position)
        return uses

    def _failure(self, what: str, line: int) -> InternalError:
        return InternalError(f"{self._flat.source}:{line}: a solution violates {what}")


def _batches(constraints: list[Constraint]) -> list[_Batch]:
    by_name: defaultdict[str, list[Constraint]] = defaultdict(list)
    for constraint in constraints:
        by_name[constraint.name].append(constraint)
    return list(map(_Batch, by_name.values()))


def _in_domain(variable: Variable, value: _Scalar) -> bool:
    domain = variable.domain
    if variable.kind == "bool":
        return type(value) is bool
    if variable.kind == "float":  # an int or a Fraction; its domain is a constraint
        return hasattr(value, "denominator")
    if variable.kind == "int":
        return type(value) is int and (domain is None or value in domain)
    return isinstance(value, IntSet) and (domain is None or not value - domain)


@cache
def _variable_places(name: str) -> list[int]:
    return [place for place, type_ in enumerate(SIGNATURES[name]) if type_.startswith("var")]


def _evaluate(column: Sequence[Any], type_: str, get: Callable[[Any, Any], Any]) -> Iterable[Any]:
    """`get(atom, atom)` is the value of a variable, and a constant itself."""
    if not type_.startswith("var"):
        return column
    if type_.endswith("[]"):
        return ([*map(get, array, array)] for array in column)
    return map(get, column, column)
