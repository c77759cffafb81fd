"""One record for each constraint that the engine propagates whole, and the formula takes apart."""

from itertools import chain
from typing import NamedTuple

from fzn2amo.model.integers import Int


class Task(NamedTuple):
    start: Int
    duration: Int
    usage: Int


class Cumulative(NamedTuple):
    """No duration, usage or capacity is negative."""

    tasks: list[Task]
    capacity: Int


class Disjunctive(NamedTuple):
    """A task of no duration is free, unless `strict`: then it may not lie inside another."""

    starts: list[Int]
    durations: list[Int]
    strict: bool


# The start and the length on each axis.
Box = tuple[tuple[Int, Int], ...]


class Diffn(NamedTuple):
    """A box of no width or height is free, unless `strict`."""

    boxes: list[Box]
    strict: bool


class Circuit(NamedTuple):
    """Of a permutation of the nodes from `first` on, the arcs other than loops form one cycle."""

    successors: list[Int]
    first: int
    visited: list[int]  # for each node, the literal that it has no loop


class Reachability(NamedTuple):
    """Chosen arcs lead to each chosen node from a root, or if `roots` is empty from each other one.

    Nodes count from 0. Clauses say that a root and the ends of a chosen arc are chosen.
    """

    arcs: list[list[tuple[int, int]]]  # by tail, each one's head and literal; no loops
    nodes: list[int]
    roots: list[int]


class AllDifferent(NamedTuple):
    """With `is_listed`, the model has an at-most-one for each value, and this is redundant."""

    members: list[Int]
    is_listed: bool


class DifferentFrom(NamedTuple):
    """The members differ, but for those below the floor."""

    members: list[Int]
    floor: int


class Inverse(NamedTuple):
    """Two permutations that undo each other. Each array's places count from its `first`."""

    forth: list[Int]
    forth_first: int
    back: list[Int]
    back_first: int


class Element(NamedTuple):
    """Exactly one literal of the cases holds, and the result equals its integer."""

    cases: list[tuple[int, Int]]
    result: Int


class Maximum(NamedTuple):
    result: Int
    operands: list[Int]


class Product(NamedTuple):
    left: Int
    right: Int
    result: Int


Global = (
    Cumulative
    | Disjunctive
    | Diffn
    | Circuit
    | AllDifferent
    | DifferentFrom
    | Inverse
    | Reachability
    | Element
    | Maximum
    | Product
)


def integers_of(constraint: Global) -> list[Int]:
    match constraint:
        case Element(cases, result):
            return [result, *[entry for _, entry in cases]]
        case Maximum(result, operands):
            return [result, *operands]
        case AllDifferent(members, _) | DifferentFrom(members, _) | Circuit(members, _, _):
            return [*members]
        case Inverse(forth, _, back, _):
            return [*forth, *back]
        case Reachability():
            return []
        case Product():
            return [*constraint]
        case Cumulative(tasks, capacity):
            return [capacity, *chain.from_iterable(tasks)]
        case Disjunctive(starts, durations, _):
            return [*starts, *durations]
        case Diffn(boxes, _):
            return [term for box in boxes for side in box for term in side]
