"""Keeps, of the solutions that swaps turn into each other, those that come first in one order.

Every swap is compared in the same order of the variables, so the first of all keeps every rule.
"""

from collections import Counter
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.model import TRUE, IntVar, Model
from fzn2amo.model.linear import difference, is_le, post_le
from fzn2amo.native._core import edge_cover
from fzn2amo.presolve.symmetry.graph import ModelGraph, Swap, literal_at, vertex_of
from fzn2amo.presolve.symmetry.labels import find_labels


class Symmetry(NamedTuple):
    graph: ModelGraph
    swaps: list[Swap]
    ranks: dict[int, int]  # of the vertices that are compared
    work: int


def break_symmetry(model: Model, work: int) -> Symmetry:
    """This adds to the model."""
    labels = find_labels(model)
    graph = ModelGraph(model, labels)
    swaps, work = graph.swaps(work)
    swaps = [swap for swap in swaps if _respects_cap(graph, swap, labels.capped)]
    ranks = _ranks(graph, labels.capped) if swaps else {}
    swaps = [swap for swap in swaps if not ranks.keys().isdisjoint(swap)]
    for swap in swaps:
        _order(graph, swap, ranks)
    return Symmetry(graph, swaps, ranks, work)


def _respects_cap(graph: ModelGraph, swap: Swap, capped: list[IntVar]) -> bool:
    """A plain swap of two values is taken only towards the lower, which never raises the cap."""
    values = [graph.palette_values[x] for x in swap.keys() & graph.palette_values.keys()]
    moved = sum(palette[0] in capped for palette, _ in values)
    return not moved or (moved == 2 and swap.keys().isdisjoint(map(graph.vertex, capped)))


def _ranks(graph: ModelGraph, capped: list[IntVar]) -> dict[int, int]:
    """The order fixes its first variables most, so those are the ones that matter most."""
    model = graph.model
    weights: Counter[int] = Counter()
    for linear in model.linears:
        for literal, weight in linear.total.literals.items():
            weights[literal] += abs(weight)
    pairs = model.unequal[: parameters.detect.most_unequal_pairs]
    degrees = Counter(index for pair in pairs for index in pair)
    clique = set(max(edge_cover(pairs), key=len, default=()))
    first = set(capped)

    def urgency(variable: IntVar) -> tuple[int, ...]:
        weight = sum([weights[abs(literal)] for literal in graph.values[variable].values()])
        return variable in first, variable.index in clique, degrees[variable.index], weight

    labels = sorted(sorted(graph.values, key=lambda x: x.index), key=urgency, reverse=True)
    vertices = [vertex_of(x) for variable in labels for x in graph.values[variable].values()]
    decisions = {term for array in model.decisions for term in array}
    numbers = [variable for variable in model.integers if variable not in graph.values]
    vertices += [graph.vertex(variable) for variable in numbers if variable in decisions]
    defined = {abs(linear.guard) for linear in model.linears if linear.defining}
    definitions = model.definitions
    defined.update(
        abs(x) for before, x in zip((0, *definitions), definitions, strict=False) if not before
    )
    free = [
        x for x in range(2, model.variable_count + 1) if x not in defined and x not in model.atoms
    ]
    vertices += map(vertex_of, sorted(free, key=lambda literal: -weights[literal]))
    vertices += [graph.vertex(variable) for variable in numbers if variable not in decisions]
    return {vertex: rank for rank, vertex in enumerate(dict.fromkeys(vertices))}


def _order(graph: ModelGraph, swap: Swap, ranks: dict[int, int]) -> None:
    """At the first difference, a literal is true and an integer is less than its image."""
    model, is_tied = graph.model, TRUE
    moved = sorted(swap.keys() & ranks.keys(), key=ranks.__getitem__)
    # The way back of an exchange is tied once the way there is.
    moved = [x for x in moved if swap[swap[x]] != x or ranks.get(swap[x], len(ranks)) > ranks[x]]
    for vertex in moved[: parameters.presolve.longest_order]:
        stays_tied = model.new_literal()
        if vertex >= graph.first_integer:
            one, image = (model.integers[x - graph.first_integer] for x in (vertex, swap[vertex]))
            post_le(model, difference(one, image), is_tied)
            model.add_clause((-is_tied, -is_le(model, difference(image, one)), stays_tied))
        else:
            literal, rival = literal_at(vertex), literal_at(swap[vertex])
            if _are_values_of_one_label(graph, literal, rival):
                model.add_clause((-is_tied, -rival))
            else:
                model.add_clause((-is_tied, literal, -rival))
                model.add_clause((-is_tied, -rival, stays_tied))
            model.add_clause((-is_tied, literal, stays_tied))
        is_tied = stays_tied


def _are_values_of_one_label(graph: ModelGraph, literal: int, rival: int) -> bool:
    atom = graph.model.atoms.get(abs(literal))
    values = graph.values.get(atom[0], {}).values() if atom else ()
    return literal in values and rival in values
