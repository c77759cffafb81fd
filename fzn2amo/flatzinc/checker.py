"""Evaluates the flat model on a solution, by code that shares nothing with lowering."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from operator import not_
from typing import Any

from fzn2amo.errors import InternalError
from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.flatzinc.semantics import MEANINGS
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.intset import IntSet

_Scalar = bool | int | IntSet


class Checker:
    """Constraints of one name are evaluated together, a column of arguments at a time.

    That leaves the loops to `map`, which is several times as fast as a loop over constraints.
    """

    def __init__(self, flat: FlatModel) -> None:
        self._flat = flat
        by_name: defaultdict[str, list[Constraint]] = defaultdict(list)
        for constraint in flat.constraints:
            by_name[constraint.name].append(constraint)
        self._batches = [
            (name, batch, list(zip(*[each.arguments for each in batch], strict=True)))
            for name, batch in by_name.items()
        ]

    def check(self, values: Sequence[_Scalar]) -> None:
        """Raise InternalError unless `values`, by variable index, is a solution."""
        value_of = dict(zip(self._flat.variables, values, strict=True))
        for variable, value in value_of.items():
            if not _in_domain(variable, value):
                raise self._failure(f"the domain of {variable.name} with {value}", variable.line)
        for name, batch, columns in self._batches:
            evaluated = [
                _evaluate(column, type_, value_of.get)
                for column, type_ in zip(columns, SIGNATURES[name], strict=True)
            ]
            for broken in compress(batch, map(not_, map(MEANINGS[name], *evaluated))):
                raise self._failure(f"the constraint {name}", broken.line)

    def _failure(self, what: str, line: int) -> InternalError:
        return InternalError(f"{self._flat.source}:{line}: a solution violates {what}")


def _in_domain(variable: Variable, value: _Scalar) -> bool:
    domain = variable.domain
    if variable.kind == "bool":
        return type(value) is bool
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
