"""The constraints of the core model that make up its linear relaxation."""

from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.detect.cliques import edge_cover
from fzn2amo.detect.grouped import Group
from fzn2amo.engine import Engine
from fzn2amo.model import Sum
from fzn2amo.model.core import split_clauses
from fzn2amo.model.globals import Element, Maximum
from fzn2amo.model.linear import difference


class Inequality(NamedTuple):
    """`total <= 0`, or `total = 0`."""

    total: Sum
    is_equality: bool = False


def inequalities(engine: Engine, groups: list[Group], joins_mutexes: bool) -> list[Inequality]:
    model, value = engine.model, engine.native.value
    rows = [Inequality(own.total, own.is_equality) for own in engine.sums if value(own.guard) > 0]
    for constraint, _ in model.globals:
        if isinstance(constraint, Maximum):
            rows += [Inequality(difference(own, constraint.result)) for own in constraint.operands]
        elif isinstance(constraint, Element):  # probing bounds the result by its cases
            rows.append(Inequality(_count([own for own, _ in constraint.cases], -1, 1)))
    # For each clique, whether one of its literals must hold.
    cliques = dict.fromkeys(map(frozenset, model.at_most_ones), False)
    cliques |= {frozenset(group.literals): group.is_exactly_one for group in groups}

    pairs = []
    room = parameters.lp.most_clause_entries
    for buffer in (model.clauses, model.definitions):
        if len(buffer) > room:
            continue
        room -= len(buffer)
        for clause in split_clauses(buffer):
            free = [literal for literal in clause if value(literal) >= 0]
            if frozenset(clause) in cliques:
                cliques[frozenset(clause)] = True
            elif any(value(literal) for literal in free):
                continue
            elif len(free) == 2:
                pairs.append((-free[0], -free[1]))
            else:
                rows.append(Inequality(_count(list(set(free)), -1, 1)))
    rows += [Inequality(_count(sorted(own), 1, -1), is_one) for own, is_one in cliques.items()]
    # A clique is a far tighter row than its edges.
    mutexes = edge_cover(pairs) if joins_mutexes else map(list, pairs)
    return rows + [Inequality(_count(members, 1, -1)) for members in mutexes]


def _count(literals: list[int], weight: int, constant: int) -> Sum:
    total = Sum(constant=constant)
    for literal in literals:
        total.add_literal(weight, literal)
    return total
