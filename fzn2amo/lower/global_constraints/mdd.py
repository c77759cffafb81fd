"""Mdd: a diagram that the model spells out. Node 1 is its root, and node 0 its terminal."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.diagram import post_diagram, unrolled
from fzn2amo.lower.operands import is_small
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model
from fzn2amo.model.linear import post_in
from fzn2amo.native._core import Automaton

# Past this many values, a variable is read by the ranges that the labels tell apart.
_LISTED_SIZE = 100


@constraint("fzn_mdd", "fzn_mdd_nondet")
def mdd(
    model: Model,
    xs: list[Int],
    node_count: int,
    levels: list[int],
    edge_count: int,
    tails: list[int],
    labels: list[IntSet],
    heads: list[int],
) -> None:
    if (len(levels), len(tails)) != (node_count, edge_count):
        raise InputError(f"the arrays do not describe {node_count} nodes and {edge_count} edges")
    level_of = dict(enumerate([len(xs) + 1, *levels]))
    if level_of.get(1) != 1:
        raise InputError("the root of an mdd must be at level 1")
    by_level = defaultdict(list)
    for tail, label, head in zip(tails, labels, heads, strict=True):
        level = level_of.get(tail, 0)
        if not 1 <= level <= len(xs) or level_of.get(head) != level + 1:
            raise InputError(f"the edge from {tail} to {head} does not lead to the next level")
        by_level[level].append((tail, label, head))

    # A symbol is the rank of a value, which itself may not fit 64 bits.
    readers, domains, moves = [], [], []
    for level, x in enumerate(xs, 1):
        reader = _narrowed(model, x, [label for _, label, _ in by_level[level]])
        values = list(reader.values())
        moves += [
            (tail, rank, head)
            for tail, label, head in by_level[level]
            for lo, hi in label.ranges()
            for rank in range(bisect_left(values, lo), bisect_right(values, hi))
        ]
        readers.append(reader)
        domains.append(values)
    automaton = Automaton(1, [0], *[[move[part] for move in moves] for part in range(3)])
    ranks = [range(len(values)) for values in domains]
    post_diagram(model, readers, unrolled(automaton, ranks, domains))


def _narrowed(model: Model, x: Int, labels: list[IntSet]) -> Int:
    """An integer with few values, which is in the same labels as `x`."""
    if is_small(model, x.size, _LISTED_SIZE):
        return x
    cuts = sorted({cut for label in labels for lo, hi in label.ranges() for cut in (lo, hi + 1)})
    range_start = model.new_int(IntSet.of(cuts[:-1]))
    for start, stop in pairwise(cuts):
        post_in(model, x, IntSet.span(start, stop - 1), range_start.equals(start))
    return range_start
