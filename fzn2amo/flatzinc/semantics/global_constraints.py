"""The global constraints that mznlib/ declares.

FlatZinc arrays have one dimension and no index set. Where that matters, a `fzn2amo_` predicate
takes a matrix row by row, and the first index of an array as the argument after it.
"""

from collections import Counter
from itertools import combinations, compress, pairwise
from operator import le, lt

from fzn2amo.flatzinc.semantics.registry import meaning
from fzn2amo.intset import IntSet

_INTS = "var int[]"
_GRAPH = "int[], int[], var bool[], var bool[]"


@meaning("fzn_all_different_int", _INTS)
def all_different(xs: list[int]) -> bool:
    return len(set(xs)) == len(xs)


@meaning("fzn_alldifferent_except", f"{_INTS}, set")
def all_different_except(xs: list[int], exempt: IntSet) -> bool:
    return all_different([x for x in xs if x not in exempt])


@meaning("fzn2amo_inverse", f"{_INTS}, int, {_INTS}, int")
def inverse(fs: list[int], f_first: int, gs: list[int], g_first: int) -> bool:
    return set(enumerate(fs, f_first)) == {(i, j) for j, i in enumerate(gs, g_first)}


@meaning("fzn2amo_subcircuit", f"{_INTS}, int")
def subcircuit(successors: list[int], first: int) -> bool:
    unvisited = {node: to for node, to in enumerate(successors, first) if to != node}
    start = node = next(iter(unvisited), first)
    while node in unvisited:
        node = unvisited.pop(node)
    return node == start and not unvisited


@meaning("fzn2amo_circuit", f"{_INTS}, int")
def circuit(successors: list[int], first: int) -> bool:
    has_loop = any(to == node for node, to in enumerate(successors, first))
    return not has_loop and subcircuit(successors, first)


def _chosen(nodes: list[bool]) -> list[int]:
    return [node for node, is_chosen in enumerate(nodes, 1) if is_chosen]


@meaning("fzn2amo_dreachable", f"{_GRAPH}, var bool[]", same_length=(0, 1, 2))
def dreachable(
    tails: list[int], heads: list[int], edges: list[bool], nodes: list[bool], roots: list[bool]
) -> bool:
    """The chosen nodes are those that the roots reach, and no chosen edge starts elsewhere."""
    successors: dict[int, list[int]] = {}
    for tail, head in compress(zip(tails, heads, strict=True), edges):
        successors.setdefault(tail, []).append(head)
    reached, pending = set(), _chosen(roots)
    while pending:
        reached.add(node := pending.pop())
        pending += successors.pop(node, ())
    return not successors and reached == set(_chosen(nodes))


@meaning("fzn2amo_connected", _GRAPH, same_length=(0, 1, 2))
def connected(tails: list[int], heads: list[int], edges: list[bool], nodes: list[bool]) -> bool:
    if not any(nodes):
        return False
    roots = [False] * nodes.index(True) + [True]
    return dreachable([*tails, *heads], [*heads, *tails], [*edges, *edges], nodes, roots)


@meaning("fzn2amo_table_int", f"{_INTS}, int[]")
@meaning("fzn2amo_table_bool", "var bool[], bool[]")
def table(xs: list[int], cells: list[int]) -> bool:
    return not xs or tuple(xs) in zip(*[iter(cells)] * len(xs), strict=False)


@meaning("fzn2amo_regular", f"{_INTS}, int, set, int[], int, set")
@meaning("fzn2amo_regular_nfa", f"{_INTS}, int, set, set[], int, set")
def regular(
    xs: list[int],
    _states: int,
    alphabet: IntSet,
    targets: list[int] | list[IntSet],
    initial: int,
    final: IntSet,
) -> bool:
    columns = {symbol: column for column, symbol in enumerate(alphabet)}
    reached = {initial}
    for x in xs:
        if x not in columns:
            return False
        entries = [targets[(state - 1) * len(columns) + columns[x]] for state in reached]
        reached = set().union(*(to if isinstance(to, IntSet) else [to] for to in entries)) - {0}
    return any(state in final for state in reached)


@meaning(
    "fzn_mdd fzn_mdd_nondet",
    f"{_INTS}, int, int[], int, int[], set[], int[]",
    same_length=(4, 5, 6),
)
def mdd(
    xs: list[int],
    _nodes: int,
    levels: list[int],
    _edges: int,
    tails: list[int],
    labels: list[IntSet],
    heads: list[int],
) -> bool:
    reached = {1}
    edges = zip(tails, labels, heads, strict=True)
    for tail, label, head in sorted(edges, key=lambda edge: levels[edge[0] - 1]):
        if tail in reached and xs[levels[tail - 1] - 1] in label:
            reached.add(head)
    return 0 in reached


@meaning("fzn_cumulative", f"{_INTS}, {_INTS}, {_INTS}, var int", same_length=(0, 1, 2))
def cumulative(starts: list[int], durations: list[int], usages: list[int], capacity: int) -> bool:
    if any(amount < 0 for amount in durations + usages):
        return False
    changes: Counter[int] = Counter()
    for start, duration, usage in zip(starts, durations, usages, strict=True):
        changes[start] += usage
        changes[start + duration] -= usage
    load = 0
    for time in sorted(changes):
        load += changes[time]
        if load > capacity:
            return False
    return True


@meaning("fzn_disjunctive_strict", f"{_INTS}, {_INTS}", same_length=(0, 1))
def disjunctive_strict(starts: list[int], durations: list[int]) -> bool:
    tasks = sorted(zip(starts, durations, strict=True))
    in_turn = all(start + length <= later for (start, length), (later, _) in pairwise(tasks))
    return in_turn and all(duration >= 0 for duration in durations)


@meaning("fzn_disjunctive", f"{_INTS}, {_INTS}", same_length=(0, 1))
def disjunctive(starts: list[int], durations: list[int]) -> bool:
    return cumulative(starts, durations, [1] * len(starts), 1)


@meaning("fzn_diffn", ", ".join([_INTS] * 4), same_length=(0, 1, 2, 3))
def diffn(xs: list[int], ys: list[int], widths: list[int], heights: list[int]) -> bool:
    return _apart(list(zip(xs, ys, widths, heights, strict=True)))


@meaning("fzn_diffn_nonstrict", ", ".join([_INTS] * 4), same_length=(0, 1, 2, 3))
def diffn_nonstrict(xs: list[int], ys: list[int], widths: list[int], heights: list[int]) -> bool:
    return _apart([box for box in zip(xs, ys, widths, heights, strict=True) if box[2] and box[3]])


def _apart(boxes: list[tuple[int, int, int, int]]) -> bool:
    return all(
        x + w <= other_x or other_x + other_w <= x or y + h <= other_y or other_y + other_h <= y
        for (x, y, w, h), (other_x, other_y, other_w, other_h) in combinations(boxes, 2)
    )


@meaning("fzn2amo_global_cardinality", f"{_INTS}, int[], {_INTS}", same_length=(1, 2))
def global_cardinality(xs: list[int], cover: list[int], counts: list[int]) -> bool:
    return bounded_cardinality(xs, cover, counts, counts) and sum(counts) <= len(xs)


@meaning("fzn_global_cardinality_low_up", f"{_INTS}, int[], int[], int[]", same_length=(1, 2, 3))
def bounded_cardinality(xs: list[int], cover: list[int], lows: list[int], highs: list[int]) -> bool:
    counts = Counter(xs)
    return all(lo <= counts[value] <= hi for value, lo, hi in zip(cover, lows, highs, strict=True))


@meaning("fzn2amo_bin_packing_load", f"{_INTS}, int, {_INTS}, int[]", same_length=(2, 3))
def bin_loads(loads: list[int], first: int, bins: list[int], weights: list[int]) -> bool:
    return _packed(len(loads), first, bins, weights) == loads


@meaning("fzn2amo_bin_packing_capa", f"int[], int, {_INTS}, int[]", same_length=(2, 3))
def bin_capacities(capacities: list[int], first: int, bins: list[int], weights: list[int]) -> bool:
    loads = _packed(len(capacities), first, bins, weights)
    return loads is not None and all(map(le, loads, capacities))


def _packed(count: int, first: int, bins: list[int], weights: list[int]) -> list[int] | None:
    """The load of each bin, or None if an item is in none of them."""
    loads = [0] * count
    for number, weight in zip(bins, weights, strict=True):
        if not first <= number < first + count:
            return None
        loads[number - first] += weight
    return loads


for _kind in ("int", "bool"):
    meaning(f"fzn_lex_less_{_kind}", f"var {_kind}[], var {_kind}[]")(lt)
    meaning(f"fzn_lex_lesseq_{_kind}", f"var {_kind}[], var {_kind}[]")(le)


@meaning("fzn_value_precede_int", f"int, int, {_INTS}")
def value_precede(earlier: int, later: int, xs: list[int]) -> bool:
    return later not in xs or earlier in xs[: xs.index(later)]


@meaning("fzn_value_precede_chain_int", f"int[], {_INTS}")
def value_precede_chain(chain: list[int], xs: list[int]) -> bool:
    return all(value_precede(earlier, later, xs) for earlier, later in pairwise(chain))


@meaning("fzn_seq_precede_chain_int", _INTS)
def seq_precede_chain(xs: list[int]) -> bool:
    return all(value_precede(value - 1, value, xs) for value in set(xs) if value > 1)
