"""Shortens rows by subtracting the equations, or the totals, that they mostly contain."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from fzn2amo.presolve.tallies import Tallies, Tally


def substitute(tallies: Tallies, pivots: Iterable[Tally], most_visits: int) -> list[Tally]:
    """Gives the rows that came out at most half as long. The engine has been given them."""
    pivots_with = defaultdict(list)
    for pivot in pivots:
        for variable in pivot.weights if len(pivot.weights) > 2 else ():
            pivots_with[variable].append(pivot)
    shortened = []
    for row in tallies:
        if row.is_count or most_visits < 0:
            continue
        weights, lo, hi = dict(row.weights), row.lo, row.hi
        overlaps = Counter([pivot for x in weights for pivot in pivots_with.get(x, ())])
        most_visits -= overlaps.total() // 4
        for pivot, overlap in overlaps.items():
            terms = pivot.weights
            is_peer = pivot.margin and row.is_equality and len(pivot.cells) >= len(row.cells)
            if pivot is row or is_peer or 2 * overlap <= len(terms):
                continue
            ratios = Counter([divmod(weights.get(x, 0), weight) for x, weight in terms.items()])
            (((ratio, remainder), cancelled),) = ratios.most_common(1)
            if not ratio or remainder or cancelled <= len(terms) - overlap + len(terms) // 2:
                continue
            for variable, weight in terms.items():
                weights[variable] = weights.get(variable, 0) - ratio * weight
            most, least = pivot.side(ratio), pivot.side(-ratio)
            lo = None if lo is None or most is None else lo - abs(ratio) * most
            hi = None if hi is None or least is None else hi + abs(ratio) * least
        weights = {variable: weight for variable, weight in weights.items() if weight}
        if 2 * len(weights) <= len(row.weights) and (tally := tallies.derive(weights, lo, hi)):
            shortened.append(tally)
            if (lo is None, hi is None) == (row.lo is None, row.hi is None) and row.is_equality:
                tallies.remove(row)
    return shortened
