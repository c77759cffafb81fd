"""All different and inverse: an at-most-one for each value, and an exactly-one for permutations."""

from collections import defaultdict
from operator import neg

from fzn2amo import parameters
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.common import confine, indices
from fzn2amo.lower.operands import is_small
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model
from fzn2amo.model.globals import AllDifferent, DifferentFrom, Inverse
from fzn2amo.model.linear import difference, is_in, post_ne

# An integer's values are listed up to this many, or this many for each integer that it must
# differ from. Past that, comparing each pair is smaller.
_LISTED_SIZE = 300
_LISTED_PER_RIVAL = 10
# Once the model has this many literals, only a small constraint lists its values.
_MAX_LISTED = 2_500_000


@constraint("fzn_all_different_int")
def all_different(model: Model, xs: list[Int]) -> None:
    sizes = [x.size for x in xs]
    is_listed = _can_list(model, sum(sizes)) and is_small(
        model, max(sizes, default=0), max(_LISTED_SIZE, len(xs))
    )
    if is_listed:
        _use_values_once(model, xs, IntSet())
    if len(xs) > (2 if is_listed else 1):
        model.add_global(AllDifferent(xs, is_listed))


@constraint("fzn_alldifferent_except")
def all_different_except(model: Model, xs: list[Int], exempt: IntSet) -> None:
    """The engine can do without literals if the exempt values are the lowest, as 0 usually is."""
    if xs and not _can_list(model, sum(min(x.size, len(xs)) for x in xs)):
        counted = IntSet.span(min(x.lo for x in xs), max(x.hi for x in xs)) - exempt
        if counted and counted.covers(counted.lo, max(x.hi for x in xs)):
            model.add_global(DifferentFrom(xs, counted.lo))
            return
    post_differences(model, xs, exempt)


def post_differences(model: Model, xs: list[Int], exempt: IntSet) -> None:
    limit = max(_LISTED_SIZE, _LISTED_PER_RIVAL * len(xs))
    compared = [x for x in xs if is_small(model, x.size, limit)]
    _use_values_once(model, compared, exempt)
    for wide in [x for x in xs if not is_small(model, x.size, limit)]:
        counts = -is_in(model, wide, exempt)
        for other in compared:
            if wide.lo <= other.hi and other.lo <= wide.hi:
                post_ne(model, difference(wide, other), counts)
        compared.append(wide)


@constraint("fzn2amo_inverse")
def inverse(model: Model, fs: list[Int], f_first: int, gs: list[Int], g_first: int) -> None:
    if len(fs) != len(gs):
        model.add_clause(())
        return
    confine(model, fs, indices(g_first, len(gs)))
    confine(model, gs, indices(f_first, len(fs)))
    if _can_list(model, sum(min(x.size, len(fs)) for x in (*fs, *gs))):
        equate_values(model, fs, f_first, gs, g_first)
    else:
        model.add_global(Inverse(fs, f_first, gs, g_first))


def equate_values(model: Model, fs: list[Int], f_first: int, gs: list[Int], g_first: int) -> None:
    """Each side's values are exactly-one already, so equating the literals says it all."""
    model.check_room(_missing_literals([x for x in (*fs, *gs) if x.size <= len(fs)]))
    for xs, x_first, ys, y_first in ((fs, f_first, gs, g_first), (gs, g_first, fs, f_first)):
        places = range(y_first, y_first + len(ys))
        for place, x in enumerate(xs, x_first):
            values = [y for y in x.values() if y in places] if x.size < len(ys) else places
            partners = [ys[value - y_first].equals(place) for value in values]
            model.add_clauses([*map(neg, x.equals_each(values))], partners)


def _can_list(model: Model, literals: int) -> bool:
    """Whether so many values may have literals, in one constraint and beside all before it."""
    fits = literals <= _LISTED_SIZE or model.variable_count + literals <= _MAX_LISTED
    return fits and literals <= parameters.engine.most_value_literals


def _missing_literals(xs: list[Int]) -> int:
    return sum(max(x.size - 2 - (len(x.base.equalities) if x.base else 0), 0) for x in set(xs))


def _use_values_once(model: Model, xs: list[Int], exempt: IntSet) -> None:
    model.check_room(_missing_literals(xs))
    takers: defaultdict[int, list[Int]] = defaultdict(list)
    for x in xs:
        for value in x.values():
            takers[value].append(x)
    contested = {value: group for value, group in takers.items() if value not in exempt}
    spare_values = len(takers) - len(xs) if len(contested) == len(takers) else len(xs)
    if spare_values < 0:
        model.add_clause(())
        return
    for value, group in contested.items():
        if spare_values == 0:
            model.exactly_one([x.equals(value) for x in group])
        elif len(group) > 1:
            model.at_most_one([x.equals(value) for x in group])
