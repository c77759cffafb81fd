"""All different and inverse: an at-most-one for each value, and an exactly-one for permutations."""

from collections import defaultdict
from operator import neg

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.common import confine, indices
from fzn2amo.lower.operands import is_small
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, IntVar, Model
from fzn2amo.model.globals import AllDifferent
from fzn2amo.model.linear import difference, is_in, post_ne

# An integer's values are listed up to this many, or this many for each integer that it must
# differ from. Past that, comparing each pair is smaller.
_LISTED_SIZE = 300
_LISTED_PER_RIVAL = 10
# The engine does without the literals of more values than this.
_LISTED_TOTAL = 300_000


@constraint("fzn_all_different_int")
def all_different(model: Model, xs: list[Int]) -> None:
    sizes = [x.size for x in xs]
    is_listed = sum(sizes) <= _LISTED_TOTAL and is_small(
        model, max(sizes, default=0), max(_LISTED_SIZE, len(xs))
    )
    if is_listed:
        _use_values_once(model, xs, IntSet())
    if len(xs) > (2 if is_listed else 1):
        model.add_global(AllDifferent(xs, is_listed))


@constraint("fzn_alldifferent_except")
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
    """Each side's values are exactly-one already, so equating the literals says it all."""
    if len(fs) != len(gs):
        model.add_clause(())
        return
    confine(model, fs, indices(g_first, len(gs)))
    confine(model, gs, indices(f_first, len(fs)))
    _check_room_for_values(model, [*fs, *gs])
    forth = [f.equals_each(range(g_first, g_first + len(gs))) for f in fs]
    back = [g.equals_each(range(f_first, f_first + len(fs))) for g in gs]
    for row, column in zip(forth, zip(*back, strict=True), strict=True):
        model.add_clauses([*map(neg, row)], column)
        model.add_clauses(row, [*map(neg, column)])


def _check_room_for_values(model: Model, xs: list[Int]) -> None:
    variables = {x for x in xs if isinstance(x, IntVar)}
    model.check_room(sum(x.domain.size - 2 - len(x.equalities) for x in variables))


def _use_values_once(model: Model, xs: list[Int], exempt: IntSet) -> None:
    _check_room_for_values(model, xs)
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
