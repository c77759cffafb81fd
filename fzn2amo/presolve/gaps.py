"""If a total does not split evenly among its loads, the gaps between all pairs of them add up."""

from math import gcd

from fzn2amo.presolve.congruences import Congruences
from fzn2amo.presolve.tallies import Tallies, Tally


def total_of_gaps(tallies: Tallies, total: Tally, steps: Congruences) -> Tally | None:
    """A row over the absolute values of the differences, if the model names them all.

    With `extra` steps left over, each load that takes one differs from each load that does not, and
    any other split has larger gaps.
    """
    loads = total.weights
    if total.lo is None or not total.is_equality or set(loads.values()) != {1}:
        return None
    gaps = {}
    for row in tallies:
        if len(row.cells) + len(row.margin) == 3 and row.lo == row.hi == 0:
            weights = row.weights
            pair = frozenset(loads.keys() & weights.keys())
            if len(pair) == 2 and not sum([weights[load] for load in pair]):
                (gap,) = weights.keys() - pair
                if abs(weights[gap]) == 1:
                    gaps[pair] = gap
    count = len(loads)
    if count < 3 or 2 * len(set(gaps.values())) < count * (count - 1):
        return None
    first = steps[min(loads)].remainder
    step = gcd(
        *[number for x in loads for number in (steps[x].modulus, steps[x].remainder - first)]
    )
    extra = (total.lo - count * first) // step % count
    row = Tally(dict.fromkeys(gaps.values(), 1), {})
    row.lo = step * extra * (count - extra)
    return row if extra else None
