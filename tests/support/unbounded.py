"""Small random models whose unbounded integers are tied down only under conditions."""

import itertools

from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.semantics import MEANINGS

_NEARBY = range(-14, 15)


def random_model(rng):
    constraints = []
    for control in ("p", "q", rng.choice(["p", "q", "true", "false"]), "true")[: rng.randint(2, 4)]:
        names = rng.choice(["x", "x", "y", "a", "x,a", "y,a", "x,y", "x,x"])
        weights = [rng.choice([-2, -1, 1, 1]) for _ in names.split(",")]
        relation, form = rng.choice(["eq", "eq", "le", "ne"]), rng.choice(["reif", "imp"])
        limit = rng.randint(-5, 5)
        constraints.append(f"int_lin_{relation}_{form}({weights},[{names}],{limit},{control})")
    logic = [
        "bool_clause([p,q],[])",
        "bool_not(p,q)",
        "bool_le(p,q)",
        "array_bool_and([p,q],false)",
    ]
    constraints += rng.sample([*logic, "array_bool_and_imp([q],p)"], rng.randint(1, 2))
    goal = rng.choice(["satisfy", "minimize x", "maximize x", "maximize a"])
    return (
        "var int: x :: output_var; var int: y; var 0..1: a :: output_var; var bool: p; var bool: q;"
        + "".join(f"constraint {constraint};" for constraint in constraints)
        + f"solve {goal};"
    )


def nearby_solutions(flat):
    """The solutions of such a model that have small values."""
    used = repr([constraint.arguments for constraint in flat.constraints])
    ys = _NEARBY if "y" in used else [0]
    for values in itertools.product(_NEARBY, ys, (0, 1), (False, True), (False, True)):
        if all(
            MEANINGS[constraint.name](*[_value(each, values) for each in constraint.arguments])
            for constraint in reversed(flat.constraints)
        ):
            yield values


def _value(argument, values):
    if isinstance(argument, list):
        return [_value(each, values) for each in argument]
    return values[argument.index] if isinstance(argument, Variable) else argument
