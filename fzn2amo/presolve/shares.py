"""Fair shares: what a cost for each load must add up to, if the loads have a known total.

Probing reads each cost off the engine, whether the model says `abs`, a square or a table. The bound
then shares out the total along the lower convex hulls of those costs.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import ceil
from operator import mul
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.engine import Engine, Terms
from fzn2amo.engine.variables import TooWideError, rising_variable
from fzn2amo.model import Sum
from fzn2amo.native._core import bounds_under, integer_variable
from fzn2amo.presolve.congruences import Congruences
from fzn2amo.presolve.tallies import Tally

Point = tuple[int, int]


class Share(NamedTuple):
    total: Tally
    costs: list[int]  # the variables
    least: int  # of their weighted sum


def bound_shares(
    engine: Engine,
    total: Tally,
    steps: Congruences,
    shares: dict[frozenset[int], Share],
    work: int,
    measure: Callable[[int], int],
) -> None:
    """Each bound that is better than the one in `shares` goes there, and to the engine.

    The total is that of `measure` of each load, which is the load or its absolute value.
    """
    loads = total.weights
    last_work = engine.native.work + work
    for terms in _cost_sums(engine, set(loads)):
        # With signed variables, every weight is positive.
        costs = {
            rising_variable((x, weight, 0)): abs(weight) for x, weight in terms.weights.items()
        }
        curves, bounded = [], []
        for load, lifted in _lifted_costs(engine, list(loads), list(costs), steps).items():
            values = _values(engine, load, steps)
            is_affordable = len(values) <= parameters.presolve.most_probed_values
            if not (lifted and is_affordable and engine.native.work < last_work):
                lo, hi = engine.native.bounds(load)
                ends = lo, min(max(0, lo), hi), hi
                curves.append([(loads[load] * measure(value), 0) for value in ends])
                continue
            bounded += lifted
            prices = [costs[cost] for cost in lifted]
            curves.append(
                [
                    (loads[load] * measure(value), sum(map(mul, prices, lows)))
                    for value in values
                    if (lows := bounds_under(engine.native, load, value, lifted))
                ]
            )
        if not (bounded and all(curves) and engine.native.is_consistent):
            continue
        least = max(
            _least_cost([[(sign * x, y) for x, y in curve] for curve in curves], limit)
            for sign in (1, -1)
            if (limit := total.side(sign)) is not None
        )
        key = frozenset(bounded)
        trivial = sum([costs[cost] * engine.native.bounds(cost)[0] for cost in bounded])
        if least > trivial and (key not in shares or least > shares[key].least):
            for cost in bounded:
                del terms.weights[cost if cost in terms.weights else rising_variable((cost, -1, 0))]
            terms.constant += least
            with suppress(TooWideError):
                engine.variables.post(terms)
                shares[key] = Share(total, bounded, least)


def _cost_sums(engine: Engine, loads: set[int]) -> Iterator[Terms]:
    """Terms that are at most 0, with about as many integers as there are loads."""
    candidates = [
        posted
        for posted in (engine.objective, *reversed(engine.sums))
        if posted is not None
        and posted.indices
        and 2 * (len(posted.total.integers) + len(posted.total.tables)) >= len(loads)
        and engine.native.value(posted.guard) > 0
    ]
    goals = [posted for posted in candidates if _reaches_objective(engine, posted.total)]
    # A sum that names a load is its definition, or the total itself.
    limits = [
        posted
        for posted in candidates
        if loads.isdisjoint(integer_variable(x.index) for x in posted.total.integers)
        and not _reaches_objective(engine, posted.total)
    ]
    for posted in (goals + limits)[: parameters.presolve.most_cost_sums]:
        for sign in (1, -1) if posted.is_equality else (1,):
            terms = engine.variables.terms(posted.total.scaled(sign))
            if posted.is_objective and engine.cost is not None:
                terms.add(-1, engine.cost)
            yield terms


def _reaches_objective(engine: Engine, total: Sum) -> bool:
    goal = engine.objective
    return goal is not None and (
        total is goal.total or not goal.total.integers.keys().isdisjoint(total.integers)
    )


def _values(engine: Engine, load: int, steps: Congruences) -> range:
    (lo, hi), (modulus, remainder) = engine.native.bounds(load), steps[load]
    return range(lo + (remainder - lo) % modulus, hi + 1, modulus)


def _lifted_costs(
    engine: Engine, loads: list[int], costs: list[int], steps: Congruences
) -> dict[int, list[int]]:
    """Each cost goes to the load whose extreme values lift it most."""
    native = engine.native
    best = {cost: (native.bounds(cost)[0], 0) for cost in costs}
    for load in loads:
        values = _values(engine, load, steps)
        for value in {*values[:1], *values[-1:]}:
            for cost, low in zip(costs, bounds_under(native, load, value, costs), strict=False):
                if low > best[cost][0]:
                    best[cost] = low, load
    lifted: dict[int, list[int]] = {load: [] for load in loads}
    for cost, (_, load) in best.items():
        if load:
            lifted[load].append(cost)
    return lifted


def _least_cost(curves: list[list[Point]], limit: int) -> int:
    """A lower bound on the heights of one point from each curve, within a limit on their places."""
    hulls = [_falling_hull(curve) for curve in curves]
    excess = sum([hull[-1][0] for hull in hulls]) - limit
    cost = Fraction(sum([hull[-1][1] for hull in hulls]))
    moves = [
        (Fraction(height - lower, right - left), right - left)
        for hull in hulls
        for (left, height), (right, lower) in pairwise(hull)
    ]
    for price, length in sorted(moves):
        cost += price * max(min(length, excess), 0)
        excess -= length
    return ceil(cost)


def _falling_hull(points: list[Point]) -> list[Point]:
    """The lower convex hull, from the left as far as its lowest point."""
    hull: list[Point] = []
    for x, y in sorted(points):
        if hull and y >= hull[-1][1]:
            continue
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) < (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    return hull
