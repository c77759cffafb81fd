"""Circuit and subcircuit: a permutation, and a record that bans its short cycles."""

from fzn2amo.lower.global_constraints.all_different import all_different
from fzn2amo.lower.global_constraints.common import confine, indices
from fzn2amo.lower.registry import constraint
from fzn2amo.model import TRUE, Int, Model
from fzn2amo.model.globals import Circuit


@constraint("fzn2amo_circuit")
def circuit(model: Model, successors: list[Int], first: int) -> None:
    for node, successor in enumerate(successors, first):
        model.add_clause((-successor.equals(node),))
    _single_cycle(model, successors, first, [TRUE] * len(successors))


@constraint("fzn2amo_subcircuit")
def subcircuit(model: Model, successors: list[Int], first: int) -> None:
    visited = [-successor.equals(node) for node, successor in enumerate(successors, first)]
    _single_cycle(model, successors, first, visited)


def _single_cycle(model: Model, successors: list[Int], first: int, visited: list[int]) -> None:
    confine(model, successors, indices(first, len(successors)))
    all_different(model, successors)
    if successors:
        model.add_global(Circuit(successors, first, visited))
