"""Set constraints, over one literal for each possible member."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from fzn2amo.intset import IntSet
from fzn2amo.lower.registry import SetVar, constraint, view
from fzn2amo.lower.selection import selected_literal, selectors
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, Sum, Total
from fzn2amo.model.linear import is_in, post_in

# A view lists the members of a constant set only up to this many.
_LISTED_SIZE = 1000


def _can_list(sets: Iterable[SetVar]) -> bool:
    return all(isinstance(each, dict) or each.size <= _LISTED_SIZE for each in sets)


def _has(members: SetVar, value: int) -> int:
    if isinstance(members, IntSet):
        return TRUE if value in members else FALSE
    return members.get(value, FALSE)


def _capacity(members: SetVar) -> int:
    return members.size if isinstance(members, IntSet) else len(members)


@view("set_in_reif")
def is_member(model: Model, value: Int, members: SetVar) -> int:
    if isinstance(members, IntSet):
        return is_in(model, value, members)
    if value.lo == value.hi:
        return _has(members, value.lo)
    cases = [(value.equals(v), has) for v, has in members.items() if value.lo <= v <= value.hi]
    return selected_literal(model, [*cases, (-is_in(model, value, IntSet.of(members)), FALSE)])


@constraint("set_in", "set_in_imp")
def post_member(model: Model, value: Int, members: SetVar, guard: int = TRUE) -> None:
    if isinstance(members, IntSet):
        post_in(model, value, members, guard)
    else:
        model.add_clause((-guard, is_member(model, value, members)))


@view("set_card")
def cardinality(model: Model, members: SetVar) -> Int:
    if isinstance(members, IntSet):
        return Constant(members.size)
    total = Sum()
    for literal in members.values():
        total.add_literal(1, literal)
    return Total(model, total)


@view("set_subset_reif")
def is_subset(model: Model, left: SetVar, right: SetVar) -> int:
    if isinstance(left, IntSet):
        if isinstance(right, IntSet):
            return FALSE if left - right else TRUE
        if left.size > len(right):
            return FALSE
    return model.all_of([model.any_of((-_has(left, v), _has(right, v))) for v in left])


@view("set_superset_reif")
def is_superset(model: Model, left: SetVar, right: SetVar) -> int:
    return is_subset(model, right, left)


@view("set_eq_reif")
def are_equal(model: Model, left: SetVar, right: SetVar) -> int:
    return model.all_of((is_subset(model, left, right), is_subset(model, right, left)))


@view("set_ne_reif")
def are_unequal(model: Model, left: SetVar, right: SetVar) -> int:
    return -are_equal(model, left, right)


@view("set_le_reif")
def is_not_after(model: Model, left: SetVar, right: SetVar) -> int:
    """Sets compare as their ascending lists do: {} < {1} < {1,2} < {1,3} < {2}."""
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        # Their lists agree up to the least member that only one of them has.
        rest = IntSet.span(((left - right) | (right - left)).lo, max(left.hi, right.hi))
        left, right, decisive = left & rest, right & rest, 1
    else:
        # Of a constant set, only one member more than the variable can hold has any say.
        decisive = min(_capacity(left), _capacity(right)) + 1
    left, right = (
        IntSet.of(islice(side, decisive)) if isinstance(side, IntSet) else side
        for side in (left, right)
    )
    verdict, left_goes_on, right_goes_on = TRUE, FALSE, FALSE  # of the members above `value`
    for value in sorted({*left, *right}, reverse=True):
        in_left, in_right = _has(left, value), _has(right, value)
        verdict = model.if_then_else(
            in_left,
            model.if_then_else(in_right, verdict, right_goes_on),
            model.if_then_else(in_right, -left_goes_on, verdict),
        )
        left_goes_on = model.any_of((left_goes_on, in_left))
        right_goes_on = model.any_of((right_goes_on, in_right))
    return verdict


@view("set_lt_reif")
def is_before(model: Model, left: SetVar, right: SetVar) -> int:
    return -is_not_after(model, right, left)


def _union(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left | right
    return {v: model.any_of((_has(left, v), _has(right, v))) for v in sorted({*left, *right})}


def _symmetric_difference(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return (left - right) | (right - left)
    return {v: model.differ(_has(left, v), _has(right, v)) for v in sorted({*left, *right})}


def _intersection(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left & right
    values = min(left, right, key=_capacity)
    return {value: model.all_of((_has(left, value), _has(right, value))) for value in values}


def _difference(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left - right
    return {value: model.all_of((_has(left, value), -_has(right, value))) for value in left}


def _register(name: str, operation: Callable[[Model, SetVar, SetVar], SetVar]) -> None:
    @view(name)
    def listed(model: Model, left: SetVar, right: SetVar) -> SetVar | None:
        return operation(model, left, right) if _can_list((left, right)) else None

    @constraint(name)
    def split(model: Model, *sets: SetVar) -> None:
        """Only constants matter outside the variables' universes, so that part is never listed."""
        universe = IntSet.of(value for each in sets if isinstance(each, dict) for value in each)
        inside = [each & universe if isinstance(each, IntSet) else each for each in sets]
        outside = [each - universe if isinstance(each, IntSet) else IntSet() for each in sets]
        for left, right, result in (inside, outside):
            model.add_clause((are_equal(model, operation(model, left, right), result),))


_register("set_union", _union)
_register("set_symdiff", _symmetric_difference)
_register("set_intersect", _intersection)
_register("set_diff", _difference)


@view("array_set_element", "array_var_set_element")
def element_view(model: Model, index: Int, entries: Sequence[SetVar]) -> SetVar | None:
    if not _can_list(entries):
        return None
    cases = [(s, entries[position]) for s, position in selectors(model, index, len(entries))]
    values = sorted({value for _, entry in cases for value in entry})
    return {v: selected_literal(model, [(s, _has(entry, v)) for s, entry in cases]) for v in values}


@constraint("array_set_element", "array_var_set_element")
def post_element(model: Model, index: Int, entries: Sequence[SetVar], result: SetVar) -> None:
    for selector, position in selectors(model, index, len(entries)):
        model.add_clause((-selector, are_equal(model, entries[position], result)))
