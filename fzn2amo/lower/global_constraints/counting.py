"""Global cardinality and bin packing: for each value, one sum over the literals `[x = value]`."""

from collections.abc import Iterable
from itertools import repeat

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.common import confine, indices
from fzn2amo.lower.operands import domain_of
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, IntVar, Model, Sum
from fzn2amo.model.linear import post_eq, post_le


@constraint("fzn2amo_global_cardinality")
def global_cardinality(model: Model, xs: list[Int], cover: list[int], counts: list[Int]) -> None:
    _check_room(model, xs, IntSet.of(cover))
    for value, count in zip(cover, counts, strict=True):
        _post_load(model, xs, repeat(1), value, count)
    # Implied unless a value repeats, but clause learning takes exponentially long to find it.
    surplus = Sum(zip(repeat(1), counts), -len(xs))
    covered = IntSet.of(cover)
    if covered.size == len(cover) and not any(domain_of(x) - covered for x in xs):
        post_eq(model, surplus)
    else:
        post_le(model, surplus)


@constraint("fzn_global_cardinality_low_up")
def bounded_cardinality(
    model: Model, xs: list[Int], cover: list[int], lows: list[int], highs: list[int]
) -> None:
    _check_room(model, xs, IntSet.of(cover))
    for value, low, high in zip(cover, lows, highs, strict=True):
        count = _load(xs, repeat(1), value)
        post_le(model, count.scaled(-1, low))
        post_le(model, count.scaled(1, -high))


@constraint("fzn2amo_bin_packing_capa")
def bin_capacities(
    model: Model, capacities: list[int], first: int, bins: list[Int], weights: list[int]
) -> None:
    confine(model, bins, indices(first, len(capacities)))
    _check_room(model, bins, indices(first, len(capacities)))
    for number, capacity in enumerate(capacities, first):
        post_le(model, _load(bins, weights, number).scaled(1, -capacity))


@constraint("fzn2amo_bin_packing_load")
def bin_loads(
    model: Model, loads: list[Int], first: int, bins: list[Int], weights: list[int]
) -> None:
    confine(model, bins, indices(first, len(loads)))
    _check_room(model, bins, indices(first, len(loads)))
    for number, load in enumerate(loads, first):
        _post_load(model, bins, weights, number, load)
    # Implied, like the total of the counts above.
    post_eq(model, Sum(zip(repeat(1), loads), -sum(weights)))


def _check_room(model: Model, xs: list[Int], values: IntSet) -> None:
    variables = {x for x in xs if isinstance(x, IntVar)}
    model.check_room(
        sum(max((x.domain & values).size - 2 - len(x.equalities), 0) for x in variables)
    )


def _load(xs: list[Int], weights: Iterable[int], value: int) -> Sum:
    """The weight of those `xs` that take the value."""
    total = Sum()
    for x, weight in zip(xs, weights, strict=False):
        total.add_literal(weight, x.equals(value))
    return total


def _post_load(model: Model, xs: list[Int], weights: Iterable[int], value: int, load: Int) -> None:
    total = _load(xs, weights, value)
    load.add_to(total, -1)
    post_eq(model, total)
