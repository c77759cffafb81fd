"""What MiniZinc's globals mean, written from its handbook. An absent value is None.

Scheduling and packing are stated afresh. Most others use the meanings of the solution check, which
`test_mznlib.py` compares with another solver.
"""

import operator
from functools import partial
from itertools import combinations

from fzn2amo.flatzinc.semantics import global_constraints as flat
from fzn2amo.intset import IntSet


class Array(list):
    """A list that knows its first index."""

    def __init__(self, entries, first=1):
        super().__init__(entries)
        self.first = first


def array1d(numbers, entries):
    return Array(entries, numbers.start)


def array2d(rows, columns, entries):
    starts = range(0, len(entries), len(columns))
    return array1d(rows, [array1d(columns, entries[at : at + len(columns)]) for at in starts])


def indices(array):
    first = getattr(array, "first", 1)
    return range(first, first + len(array))


def _present(starts, *columns):
    return [task for task in zip(starts, *columns, strict=True) if task[0] is not None]


def _loads(tasks):
    """The usage at each moment at which it may change and some task runs."""
    for time in {start + offset for start, duration, _ in tasks for offset in (0, duration)}:
        if running := [usage for start, length, usage in tasks if start <= time < start + length]:
            yield sum(running)


def cumulative(starts, durations, usages, capacity):
    return max(_loads(_present(starts, durations, usages)), default=0) <= capacity


def fzn_cumulatives(starts, durations, usages, machines, bounds, is_upper, first):
    tasks = _present(starts, durations, usages, machines)
    return all(
        load <= bound if is_upper else load >= bound
        for machine, bound in enumerate(bounds, first)
        for load in _loads([task[:3] for task in tasks if task[3] == machine])
    )


def disjunctive(starts, durations):
    return min(durations) >= 0 and cumulative(starts, durations, [1] * len(starts), 1)


def disjunctive_strict(starts, durations):
    pairs = combinations(_present(starts, durations), 2)
    return min(durations) >= 0 and all(s + d <= t or t + e <= s for (s, d), (t, e) in pairs)


def span(start, duration, starts, durations):
    tasks = _present(starts, durations)
    if not tasks:
        return start is None and duration == 0
    return start == min(tasks)[0] and start + duration == max(map(sum, tasks))


def alternative(start, duration, starts, durations):
    return len(_present(starts)) <= 1 and span(start, duration, starts, durations)


def diffn_k(corners, sizes):
    return all(
        any(x + w <= y or y + v <= x for x, w, y, v in zip(*box, *other, strict=True))
        for box, other in combinations(zip(corners, sizes, strict=True), 2)
    )


def diffn_nonstrict_k(corners, sizes):
    solid = [i for i, size in enumerate(sizes) if all(size)]
    return diffn_k([corners[i] for i in solid], [sizes[i] for i in solid])


def _packed(numbers, bins, weights):
    """The load of each bin, or None if an item is in none of them."""
    items = _present(bins, weights)
    if all(place in numbers for place, _ in items):
        return [sum(weight for place, weight in items if place == number) for number in numbers]
    return None


def bin_packing_capa(capacities, bins, weights):
    loads = _packed(indices(capacities), bins, weights)
    return loads is not None and all(map(int.__le__, loads, capacities))


def bin_packing_load(loads, bins, weights):
    return loads == _packed(indices(loads), bins, weights)


def bin_packing(capacity, bins, weights):
    return max(_packed(set(bins), bins, weights)) <= capacity


def knapsack(weights, profits, counts, weight, profit):
    totals = [sum(map(operator.mul, each, counts)) for each in (weights, profits)]
    return min(counts) >= 0 and totals == [weight, profit]


def alldifferent_except(xs, exempt):
    return flat.all_different([x for x in xs if x not in exempt])


def inverse(f, g):
    return flat.inverse(f, f.first, g, g.first)


def circuit(xs):
    return flat.circuit(xs, xs.first)


def subcircuit(xs):
    return flat.subcircuit(xs, xs.first)


def table(xs, rows):
    return xs in rows


def regular_nfa(xs, _states, _symbols, targets, initial, final):
    reached = {initial}
    for x in xs:
        if x not in indices(targets[0]):
            return False
        reached = {to for state in reached for to in targets[state - 1][x - targets[0].first]}
    return any(state in final for state in reached)


def regular(xs, states, symbols, targets, initial, final):
    rows = [Array([{to} - {0} for to in row], row.first) for row in targets]
    return regular_nfa(xs, states, symbols, rows, initial, final)


def mdd(xs, nodes, levels, edges, tails, labels, heads):
    return flat.mdd(xs, nodes, levels, edges, tails, list(map(IntSet.of, labels)), heads)


def global_cardinality(xs, cover, *counts):
    if len(counts) == 1:
        return flat.global_cardinality(xs, cover, *counts)
    return flat.bounded_cardinality(xs, cover, *counts)


def global_cardinality_closed(xs, cover, *counts):
    return set(xs) <= set(cover) and global_cardinality(xs, cover, *counts)


def _count(relation, xs, value, limit):
    return relation(limit, xs.count(value))


def maximum(result, xs):
    return result == max(xs)


def minimum(result, xs):
    return result == min(xs)


def is_quotient(x, y, result):
    return y != 0 and result == int(x / y)


def is_remainder(x, y, result):
    return y != 0 and result == x - y * int(x / y)


def is_cube(x, result):
    return result == x**3


def is_entry(xs, index, result):
    return index in indices(xs) and result == xs[index - xs.first]


def is_cell(rows, row, column, result):
    return row in indices(rows) and is_entry(rows[row - rows.first], column, result)


all_different = flat.all_different
alldifferent_except_0 = partial(alldifferent_except, exempt={0})
mdd_nondet = mdd
diffn, diffn_nonstrict = flat.diffn, flat.diffn_nonstrict
value_precede, value_precede_chain = flat.value_precede, flat.value_precede_chain
seq_precede_chain = flat.seq_precede_chain
lex_less, lex_lesseq, lex_greater = operator.lt, operator.le, operator.gt
count_eq, count_neq = partial(_count, operator.eq), partial(_count, operator.ne)
count_leq, count_lt = partial(_count, operator.le), partial(_count, operator.lt)
count_geq, count_gt = partial(_count, operator.ge), partial(_count, operator.gt)
fzn_cumulatives_opt = fzn_cumulatives
fzn_bin_packing_capa_opt = bin_packing_capa
fzn_bin_packing_load_opt = bin_packing_load
