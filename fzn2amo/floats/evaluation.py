"""The floats of a solution, from its integers. What was rounded is computed again, exactly."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.semantics.floats import FUNCTIONS, value_of
from fzn2amo.floats.relations import Relation

_LONGEST_DENOMINATOR = 1024  # bits


class InUnits(NamedTuple):
    """An exact sum of the integer model."""

    weights: dict[Any, Any]
    constant: Any


class FirstCase(NamedTuple):
    """The first of the equations whose condition holds."""

    equations: list[Relation]


class Tightest(NamedTuple):
    """The greatest (for the sign 1) or least of the limits that the inequalities in force set."""

    inequalities: list[Relation]
    sign: int


Recipe = InUnits | Relation | FirstCase | Tightest | Constraint


class Evaluation:
    def __init__(self, variable_count: int) -> None:
        self._variable_count = variable_count
        self.recipes: dict[Variable, Recipe] = {}  # each after those of its operands

    def __call__(self, integers: Sequence[Any]) -> list[Any]:
        values = list(integers)
        for variable, recipe in self.recipes.items():
            value = _evaluated(variable, recipe, values)
            if value.denominator.bit_length() > _LONGEST_DENOMINATOR:
                value = Fraction(float(value))
            values[variable.index] = value
        return values[: self._variable_count]


def _evaluated(variable: Variable, recipe: Recipe, values: list[Any]) -> Any:
    def get(atom: Any) -> Any:
        if isinstance(atom, list):
            return list(map(get, atom)) if recipe[0] != "array_float_element" else atom
        return values[atom.index] if isinstance(atom, Variable) else atom

    def solved(relation: Relation) -> Fraction:
        others = [w * values[x.index] for x, w in relation.weights.items() if x is not variable]
        return -Fraction(sum(others, relation.constant)) / relation.weights[variable]

    def is_in_force(relation: Relation) -> bool:
        return not relation.control or get(relation.control[0]) != (relation.name == "ne")

    match recipe:
        case InUnits(weights, constant):
            return sum([w * values[x.index] for x, w in weights.items()], constant)
        case Relation():
            return solved(recipe)
        case FirstCase(equations):
            return solved(next(filter(is_in_force, equations), equations[-1]))
        case Tightest(inequalities, sign):
            return sign * max(sign * solved(each) for each in filter(is_in_force, inequalities))
    operands = list(recipe.arguments)
    del operands[FUNCTIONS[recipe.name][0]]
    return value_of(recipe.name, list(map(get, operands)))
