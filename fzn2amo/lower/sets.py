"""Set constraints, over one literal for each possible member, or over a few wide elements."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from fzn2amo.intset import IntSet
from fzn2amo.lower.operands import is_small
from fzn2amo.lower.registry import Members, SetVar, constraint, view
from fzn2amo.lower.selection import selected_literal, selectors
from fzn2amo.lower.set_literals import Element, Elements
from fzn2amo.model import FALSE, TRUE, Constant, Int, Model, Sum, Total
from fzn2amo.model.linear import is_in, post_in

# A view lists the members of a constant set only up to this many.
_LISTED_SIZE = 1000
# Elements are compared in pairs, which pays when one has this many values for each of them.
_VALUES_PER_ELEMENT = 50


def _listed(members: SetVar) -> Members:
    return members.listed() if isinstance(members, Elements) else members


def _can_list(sets: Iterable[SetVar]) -> bool:
    return not any(isinstance(each, IntSet) and each.size > _LISTED_SIZE for each in sets)


def _has(members: SetVar, value: int) -> int:
    if isinstance(members, IntSet):
        return TRUE if value in members else FALSE
    if isinstance(members, Elements):
        return members.has(Constant(value))
    return members.get(value, FALSE)


def _capacity(members: SetVar) -> int:
    if isinstance(members, Elements):
        return len(members.items)
    return members.size if isinstance(members, IntSet) else len(members)


@view("fzn2amo_set_of")
def set_of(model: Model, present: list[int], values: list[Int]) -> SetVar:
    return _cheaper_form(model, list(map(Element, present, values)))


def _cheaper_form(model: Model, items: list[Element]) -> SetVar:
    elements = Elements(model, [item for item in dict.fromkeys(items) if item.occurs != FALSE])
    count = len(elements.items)
    widest = max([value.size for _, value in elements.items], default=0)
    is_narrow = is_small(model, widest, count * max(count, _VALUES_PER_ELEMENT))
    return elements.listed() if is_narrow else elements


@view("set_in_reif")
def is_member(model: Model, value: Int, members: SetVar) -> int:
    if isinstance(members, IntSet):
        return is_in(model, value, members)
    if isinstance(members, Elements):
        return members.has(value)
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
    for literal in members.values() if isinstance(members, dict) else members.first_occurrences():
        total.add_literal(1, literal)
    return Total(model, total)


@view("set_subset_reif")
def is_subset(model: Model, left: SetVar, right: SetVar) -> int:
    return model.all_of([model.any_of(clause) for clause in _inclusions(model, left, right)])


@constraint("set_subset", "set_subset_imp")
def post_subset(model: Model, left: SetVar, right: SetVar, guard: int = TRUE) -> None:
    for clause in _inclusions(model, left, right):
        model.add_clause((-guard, *clause))


def _inclusions(model: Model, left: SetVar, right: SetVar) -> list[tuple[int, ...]]:
    """The clauses of `left subset right`."""
    if isinstance(left, Elements):
        return [(-occurs, is_member(model, value, right)) for occurs, value in left.items]
    if isinstance(left, IntSet):
        if isinstance(right, IntSet):
            return [()] if left - right else []
        if left.size > _capacity(right):
            return [()]
    return [(-_has(left, value), _has(right, value)) for value in left]


@view("set_superset_reif")
def is_superset(model: Model, left: SetVar, right: SetVar) -> int:
    return is_subset(model, right, left)


@view("set_eq_reif")
def are_equal(model: Model, left: SetVar, right: SetVar) -> int:
    return model.all_of((is_subset(model, left, right), is_subset(model, right, left)))


@constraint("set_eq", "set_eq_imp")
def post_equal(model: Model, left: SetVar, right: SetVar, guard: int = TRUE) -> None:
    post_subset(model, left, right, guard)
    post_subset(model, right, left, guard)


@view("set_ne_reif")
def are_unequal(model: Model, left: SetVar, right: SetVar) -> int:
    return -are_equal(model, left, right)


@view("set_le_reif")
def is_not_after(model: Model, left: SetVar, right: SetVar) -> int:
    """Sets compare as their ascending lists do: {} < {1} < {1,2} < {1,3} < {2}."""
    left, right = _listed(left), _listed(right)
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


def _union(model: Model, left: Members, right: Members) -> Members:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left | right
    return {v: model.any_of((_has(left, v), _has(right, v))) for v in sorted({*left, *right})}


def _symmetric_difference(model: Model, left: Members, right: Members) -> Members:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return (left - right) | (right - left)
    return {v: model.differ(_has(left, v), _has(right, v)) for v in sorted({*left, *right})}


def _intersection(model: Model, left: Members, right: Members) -> Members:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left & right
    values = min(left, right, key=_capacity)
    return {value: model.all_of((_has(left, value), _has(right, value))) for value in values}


def _difference(model: Model, left: Members, right: Members) -> Members:
    if isinstance(left, IntSet) and isinstance(right, IntSet):
        return left - right
    return {value: model.all_of((_has(left, value), -_has(right, value))) for value in left}


def _kept(model: Model, first: SetVar, other: SetVar, alone: bool, shared: bool) -> list[Element]:
    """Those elements of a set that the other set lacks, or shares, or both."""
    if not (alone or shared):
        return []
    if isinstance(first, Elements):
        items = first.items
    else:
        items = [Element(_has(first, value), Constant(value)) for value in first]
    if alone and shared:
        return items
    sign = 1 if shared else -1
    return [
        Element(model.all_of((occurs, sign * is_member(model, value, other))), value)
        for occurs, value in items
    ]


def _register(
    name: str, operation: Callable[[Model, Members, Members], Members], keeps: set[str]
) -> None:
    """`keeps` names the parts of the two sets that are in the result: left, both and right."""

    @view(name)
    def combined(model: Model, left: SetVar, right: SetVar) -> SetVar | None:
        if not _can_list((left, right)):
            return None
        if not (isinstance(left, Elements) or isinstance(right, Elements)):
            return operation(model, left, right)
        from_left = _kept(model, left, right, "left" in keeps, "both" in keeps)
        return _cheaper_form(model, from_left + _kept(model, right, left, "right" in keeps, False))

    @constraint(name)
    def split(model: Model, *arguments: SetVar) -> None:
        """Only constants matter outside the variables' universes, so that part is never listed."""
        sets = list(map(_listed, arguments))
        universe = IntSet.of(value for each in sets if isinstance(each, dict) for value in each)
        inside = [each & universe if isinstance(each, IntSet) else each for each in sets]
        outside = [each - universe if isinstance(each, IntSet) else IntSet() for each in sets]
        for left, right, result in (inside, outside):
            post_equal(model, operation(model, left, right), result)


_register("set_union", _union, {"left", "both", "right"})
_register("set_symdiff", _symmetric_difference, {"left", "right"})
_register("set_intersect", _intersection, {"both"})
_register("set_diff", _difference, {"left"})


@view("array_set_element", "array_var_set_element")
def element_view(model: Model, index: Int, entries: Sequence[SetVar]) -> SetVar | None:
    if not _can_list(entries):
        return None
    cases = [(s, _listed(entries[at])) for s, at in selectors(model, index, len(entries))]
    values = sorted({value for _, entry in cases for value in entry})
    return {v: selected_literal(model, [(s, _has(entry, v)) for s, entry in cases]) for v in values}


@constraint("array_set_element", "array_var_set_element")
def post_element(model: Model, index: Int, entries: Sequence[SetVar], result: SetVar) -> None:
    for selector, position in selectors(model, index, len(entries)):
        post_equal(model, entries[position], result, selector)
