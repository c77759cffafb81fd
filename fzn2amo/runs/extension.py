"""Adds variables and constraints to a copy of a flat model, for the problem of one round."""

from collections.abc import Iterable
from typing import Any

from fzn2amo.events import Scalar
from fzn2amo.flatzinc.model import Atom, Constraint, FlatModel, Solve, Variable
from fzn2amo.flatzinc.sources import MADE_UP
from fzn2amo.intset import IntSet

Integer = int | Variable
_Bounds = tuple[int, int] | None


class Extension:
    """The model's own variables keep their indices."""

    def __init__(self, flat: FlatModel) -> None:
        self.flat = flat._replace(variables=flat.variables[:], constraints=flat.constraints[:])

    def solving(self, sense: str, objective: Integer | None) -> FlatModel:
        return self.flat._replace(solve=Solve(sense, objective, self.flat.solve.annotations))

    def post(self, name: str, *arguments: Any, annotations: str = "") -> None:
        self.flat.constraints.append(Constraint(name, arguments, 0, None, annotations))

    def limit(self, sign: int, value: Integer, most: int) -> None:
        """`sign * value <= most`"""
        self.post("int_lin_le", [sign], [value], most)

    def truth(self, name: str, *arguments: Any) -> Variable:
        """Whether a constraint holds."""
        result = self._new("bool", None)
        self._define(result, f"{name}_reif", *arguments, result)
        return result

    def integer(self, atom: Atom) -> Integer:
        """A Boolean as 0 or 1, and an integer as it is."""
        if not isinstance(atom, Variable):
            assert isinstance(atom, int)
            return int(atom)
        if atom.kind != "bool":
            return atom
        result = self._new("int", (0, 1))
        self._define(result, "bool2int", atom, result)
        return result

    def total(self, terms: Iterable[tuple[int, Integer]], constant: int = 0) -> Integer:
        weights: dict[Variable, int] = {}
        for weight, term in terms:
            if isinstance(term, Variable):
                weights[term] = weights.get(term, 0) + weight
            else:
                constant += weight * term
        weights = {x: weight for x, weight in weights.items() if weight}
        if not weights:
            return constant
        bounds = None
        if all(x.domain for x in weights):
            ends = [sorted(w * end for end in _bounds(x) or ()) for x, w in weights.items()]
            bounds = constant + sum(lo for lo, _ in ends), constant + sum(hi for _, hi in ends)
        result = self._new("int", bounds)
        self._define(result, "int_lin_eq", [*weights.values(), -1], [*weights, result], -constant)
        return result

    def combined(self, how: str, terms: list[Integer]) -> Integer:
        """Their `sum`, `min` or `max`."""
        if how == "sum":
            return self.total((1, term) for term in terms)
        if len(terms) == 1:
            return terms[0]
        pick, ends = min if how == "min" else max, list(filter(None, map(_bounds, terms)))
        bounds = None
        if len(ends) == len(terms):
            bounds = pick(lo for lo, _ in ends), pick(hi for _, hi in ends)
        result = self._new("int", bounds)
        self._define(result, f"array_int_{how}imum", result, terms)
        return result

    def hamming(self, pairs: Iterable[tuple[Atom, Scalar | str]]) -> Integer:
        """How many of the atoms differ from their values."""
        terms: list[tuple[int, Integer]] = []
        for atom, value in pairs:
            if not isinstance(atom, Variable) or isinstance(value, str):
                terms.append((1, int(atom != value)))
            elif atom.kind == "bool":
                terms += (1, int(bool(value))), (-1 if value else 1, self.integer(atom))
            else:
                terms += (1, 1), (-1, self.integer(self.truth(f"{atom.kind}_eq", atom, value)))
        return self.total(terms)

    def manhattan(self, pairs: Iterable[tuple[Atom, int]]) -> Integer:
        terms = []
        for atom, value in pairs:
            difference = self.total([(1, self.integer(atom))], -value)
            if isinstance(difference, Variable):
                bounds = _bounds(difference)
                size = self._new("int", bounds and (0, max(map(abs, bounds))))
                self._define(size, "int_abs", difference, size)
                terms.append((1, size))
        return self.total(terms)

    def _new(self, kind: str, bounds: _Bounds) -> Variable:
        index, domain = len(self.flat.variables), bounds and IntSet.span(*bounds)
        self.flat.variables.append(Variable(index, f"{MADE_UP}_ADDED_{index}_", kind, domain, 0))
        return self.flat.variables[-1]

    def _define(self, result: Variable, name: str, *arguments: Any) -> None:
        self.flat.constraints.append(Constraint(name, arguments, 0, result))


def value_of(atom: Atom, values: Any) -> Any:
    return values[atom.index] if isinstance(atom, Variable) else atom


def _bounds(term: Integer) -> _Bounds:
    if isinstance(term, int):
        return term, term
    return (term.domain.lo, term.domain.hi) if term.domain else None
