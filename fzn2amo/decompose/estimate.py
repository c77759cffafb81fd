"""About how many clauses a model's formula would have, without building any of it."""

from math import prod

from fzn2amo.model import Int, Model, Sum
from fzn2amo.model import globals as records

# What a sum costs in Python before its first clause, counted in clauses.
_PER_SUM = 40
# A unary encoding gives way to adders beyond about this many clauses for each bit.
_PER_BIT = 100


def estimate_clauses(model: Model, bounds: list[tuple[int, int]]) -> int:
    """`bounds` are by the index of each integer."""
    estimate = _Estimate([hi - lo + 1 for lo, hi in bounds])
    totals = [model.objective or Sum(), *[linear.total for linear in model.linears]]
    return (
        (len(model.clauses) + len(model.definitions)) // 4
        + 3 * (len(model.atoms) + sum(map(len, model.at_most_ones)))
        + sum(map(estimate.of_sum, totals))
        + sum([estimate.of_global(constraint) for constraint, _ in model.globals])
    )


class _Estimate:
    def __init__(self, sizes: list[int]) -> None:
        self._sizes = sizes

    def _size(self, term: Int) -> int:
        return term.size if term.base is None else min(term.size, self._sizes[term.base.index])

    def _comparison(self, size: int) -> int:
        return _PER_SUM + min(size, _PER_BIT * size.bit_length())

    def of_sum(self, total: Sum) -> int:
        sizes = [self._sizes[variable.index] for variable in (*total.integers, *total.tables)]
        if not total.literals and len(sizes) <= 2:
            return self._comparison(min(sizes, default=0))
        lo, hi = total.bounds()
        unary = (
            (len(total.literals) + sum(sizes)) * min(hi - lo, prod(sizes[:8]) << len(total)) // 3
        )
        bits = len(total) * ((hi - lo) // len(total)).bit_length()
        return _PER_SUM + min(unary, _PER_BIT * max(bits, len(total)) // 2)

    def of_global(self, constraint: records.Global) -> int:
        sizes = list(map(self._size, records.integers_of(constraint)))
        widest = max(sizes, default=1)
        match constraint:
            case records.Cumulative(tasks, _):
                windows = sum([self._size(task.start) + task.duration.hi for task in tasks])
                return min(25 * windows, 3 * len(tasks) ** 2 * self._comparison(widest))
            case records.Disjunctive(starts, _, _):
                return len(starts) ** 2 * self._comparison(widest)
            case records.Diffn(boxes, _):
                return 3 * len(boxes) ** 2 * self._comparison(widest)
            case records.Circuit():
                return 3 * sum(sizes) * min(widest, 80) // 2
            case records.AllDifferent(members, is_listed):
                pairs = len(members) ** 2 * self._comparison(widest)
                return 0 if is_listed else min(8 * sum(sizes), pairs)
            case records.Inverse() | records.DifferentFrom():
                return 4 * min(sum(sizes), len(sizes) ** 2 * self._comparison(widest))
            case records.Reachability(arcs, _, _):
                return 100 * sum(map(len, arcs))
            case records.Product():
                return min(2 * prod(sorted(sizes)[:2]), 30 * widest.bit_length() ** 2)
        return 3 * sum(map(self._comparison, sizes))
