"""Set constraints, over one literal for each possible member."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import MAX_SET_UNIVERSE
from fzn2amo.lower.registry import SetVar, constraint, view
from fzn2amo.lower.selection import selected_literal, selectors
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, Sum, Total
from fzn2amo.model.linear import is_in, post_in


def _candidates(members: SetVar) -> Iterable[int]:
    """The possible members, for a constraint that needs a literal for each."""
    if _capacity(members) > MAX_SET_UNIVERSE:
        raise InputError(f"a set passes the limit of {MAX_SET_UNIVERSE:,} possible members")
    return members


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
    return model.all_of([model.any_of((-_has(left, v), _has(right, v))) for v in _candidates(left)])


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
    # Of a constant set, only one member more than the other set can hold has any say.
    decisive = min(_capacity(left), _capacity(right), MAX_SET_UNIVERSE) + 1
    left, right = (
        IntSet.of(islice(side, decisive)) if isinstance(side, IntSet) else side
        for side in (left, right)
    )
    verdict, left_goes_on, right_goes_on = TRUE, FALSE, FALSE  # of the members above `value`
    for value in sorted({*_candidates(left), *_candidates(right)}, reverse=True):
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


@view("set_union")
def union(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left | right
    return _merged(left, right, lambda *pair: model.any_of(pair))


@view("set_symdiff")
def symmetric_difference(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return (left - right) | (right - left)
    return _merged(left, right, model.differ)


def _merged(left: SetVar, right: SetVar, gate: Callable[[int, int], int]) -> SetVar:
    values = sorted({*_candidates(left), *_candidates(right)})
    return {value: gate(_has(left, value), _has(right, value)) for value in values}


@view("set_intersect")
def intersection(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left & right
    values = _candidates(min(left, right, key=_capacity))
    return {value: model.all_of((_has(left, value), _has(right, value))) for value in values}


@view("set_diff")
def set_difference(model: Model, left: SetVar, right: SetVar) -> SetVar:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left - right
    return {v: model.all_of((_has(left, v), -_has(right, v))) for v in _candidates(left)}


@view("array_set_element", "array_var_set_element")
def set_element(model: Model, index: Int, entries: Sequence[SetVar]) -> SetVar:
    cases = [(s, entries[position]) for s, position in selectors(model, index, len(entries))]
    if len(cases) == 1:
        return cases[0][1]
    values = sorted({value for _, entry in cases for value in _candidates(entry)})
    return {v: selected_literal(model, [(s, _has(entry, v)) for s, entry in cases]) for v in values}
