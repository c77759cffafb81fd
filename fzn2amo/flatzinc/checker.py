"""Evaluates the flat model on a solution, by code that shares nothing with lowering."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import compress
from operator import is_not, not_
from typing import Any

from fzn2amo.errors import InternalError
from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.flatzinc.semantics import MEANINGS
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.flatzinc.sources import VariableNames
from fzn2amo.intset import IntSet

_Scalar = bool | int | IntSet  # or a Fraction


class Checker:
    """After a solution has passed, the next is checked only where it differs from that one."""

    def __init__(self, flat: FlatModel) -> None:
        self._unscaled = flat.unscaled
        self._flat = flat.unscaled.model if flat.unscaled else flat
        self._passed: list[_Scalar] | None = None
        self._value_of: dict[Any, Any] = {}

    def check(self, values: Sequence[_Scalar]) -> None:
        """Raise InternalError unless `values`, by variable index, is a solution."""
        if self._unscaled:
            values = self._unscaled.values(values)
        variables, constraints = self._flat.variables, self._flat.constraints
        if len(values) != len(variables):
            raise InternalError(f"{len(values)} values for {len(variables)} variables")
        earlier, self._passed = self._passed, None
        if earlier is not None:
            variables = list(compress(variables, map(is_not, values, earlier)))
            touched = set[int]().union(*(self._uses[each.index] for each in variables))
            constraints = [constraints[position] for position in sorted(touched)]
        for variable in variables:
            value = self._value_of[variable] = values[variable.index]
            if not _in_domain(variable, value):
                title = VariableNames(self._flat).title(variable)
                raise self._failure(f"the domain of {title} with {value}", variable.line)
        self._check_constraints(constraints)
        self._passed = list(values)

    def _check_constraints(self, constraints: list[Constraint]) -> None:
        """Those of one name go together, by columns of arguments, so that `map` does the loops."""
        by_name: defaultdict[str, list[Constraint]] = defaultdict(list)
        for constraint in constraints:
            by_name[constraint.name].append(constraint)
        for name, batch in by_name.items():
            columns = zip(*[each.arguments for each in batch], strict=True)
            evaluated = [
                _evaluate(column, type_, self._value_of.get)
                for column, type_ in zip(columns, SIGNATURES[name], strict=True)
            ]
            for broken in compress(batch, map(not_, map(MEANINGS[name], *evaluated))):
                raise self._failure(f"the constraint {name}", broken.line)

    @cached_property
    def _uses(self) -> list[list[int]]:
        """For each variable, the positions of the constraints that mention it."""
        uses: list[list[int]] = [[] for _ in self._flat.variables]
        for position, constraint in enumerate(self._flat.constraints):
            signature = SIGNATURES[constraint.name]
            for argument, type_ in zip(constraint.arguments, signature, strict=True):
                if type_.startswith("var"):
                    for atom in argument if isinstance(argument, list) else (argument,):
                        if isinstance(atom, Variable):
                            uses[atom.index].append(position)
        return uses

    def _failure(self, what: str, line: int) -> InternalError:
        return InternalError(f"{self._flat.source}:{line}: a solution violates {what}")


def _in_domain(variable: Variable, value: _Scalar) -> bool:
    domain = variable.domain
    if variable.kind == "bool":
        return type(value) is bool
    if variable.kind == "float":  # an int or a Fraction; its domain is a constraint
        return hasattr(value, "denominator")
    if variable.kind == "int":
        return type(value) is int and (domain is None or domain.covers(value, value))
    return isinstance(value, IntSet) and (domain is None or not value - domain)


def _evaluate(column: Sequence[Any], type_: str, get: Callable[[Any, Any], Any]) -> Iterable[Any]:
    """`get(atom, atom)` is the value of a variable, and a constant itself."""
    if not type_.startswith("var"):
        return column
    if type_.endswith("[]"):
        return ([*map(get, array, array)] for array in column)
    return map(get, column, column)
