"""Floats that are one of several values, by conditions."""

from typing import Any

from fzn2amo.floats.functions import maximum, one_of
from fzn2amo.floats.integer_model import IntegerModel, bounds_of, hull
from fzn2amo.floats.relations import Relation
from fzn2amo.floats.scaling import on_one_scale
from fzn2amo.floats.sums import Sum


def first_case(model: IntegerModel, cases: list[tuple[Relation, Sum]]) -> Sum:
    """The value of the first equation that holds. One must, and they are all posted later."""
    numbers = on_one_scale(model, [value for _, value in cases])
    entries = [number.units for number in numbers]
    result = model.new_variable(hull(map(bounds_of, entries)))
    value = one_of(result, numbers)
    if value.is_exact:
        return value
    # An inexact equation leaves the result a little room, which would multiply the solutions.
    earlier: Any = False
    for (relation, _), entry in zip(cases, entries, strict=True):
        holds, is_equal, so_far = _condition(model, relation), model.new_bool(), model.new_bool()
        model.post("int_eq_reif", result, entry, is_equal, defines=is_equal)
        model.post("bool_clause", [earlier, is_equal], [holds])
        model.post("bool_or", earlier, holds, so_far, defines=so_far)
        earlier = so_far
    return value


def greatest_in_force(model: IntegerModel, limits: list[tuple[Relation, Sum]]) -> Sum:
    """At least one of the limits holds without a condition."""
    floor = maximum(model, [value for relation, value in limits if not relation.control])
    items = [floor]
    for relation, value in limits:
        if relation.control:
            numbers = on_one_scale(model, [floor, value])
            entries = [number.units for number in numbers]
            truth = model.define("bool2int", relation.control[0], bounds=(0, 1))
            index, bounds = model.total({truth: 1}, 1), hull(map(bounds_of, entries))
            units = model.define("array_var_int_element", index, entries, bounds=bounds)
            items.append(one_of(units, numbers))
    return maximum(model, items) if len(items) > 1 else floor


def _condition(model: IntegerModel, relation: Relation) -> Any:
    if relation.name == "eq":
        return relation.control[0]
    holds = model.new_bool()
    model.post("bool_not", relation.control[0], holds, defines=holds)
    return holds
