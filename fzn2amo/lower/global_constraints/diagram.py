"""Layered decision diagrams: the common form of table, regular and mdd.

native/lower/diagram.h builds a diagram and its clauses. This ties it to the model's integers.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.common import equalities
from fzn2amo.model import Int, IntVar, Model
from fzn2amo.model.linear import post_in
from fzn2amo.native._core import Automaton, Diagram

Domains = Sequence[Sequence[int]]


class Unrolled(NamedTuple):
    diagram: Diagram
    values: list[list[int]]  # those that each layer reads


def post_automaton(
    model: Model, xs: list[Int], automaton: Automaton, alphabets: Sequence[IntSet]
) -> None:
    """The automaton accepts `xs`. It reads each from its alphabet, and nothing else."""
    # Models often use one automaton many times, on variables with the same domains.
    candidates = list(map(_candidates, xs, alphabets))
    key = (automaton, *candidates)
    if key not in model.automata:
        domains = [
            [value for value in values if value in alphabet]
            for values, alphabet in zip(candidates, alphabets, strict=True)
        ]
        model.automata[key] = unrolled(automaton, domains, domains)
    post_diagram(model, xs, model.automata[key])


def unrolled(automaton: Automaton, symbols: Domains, values: Domains) -> Unrolled | None:
    """None if no word is accepted. Each layer's sorted symbols stand for its values."""
    if (diagram := automaton.unroll(symbols)) is None:
        return None
    layers = zip(values, diagram.read(), strict=True)
    return Unrolled(diagram, [[symbols[position] for position in read] for symbols, read in layers])


def post_diagram(model: Model, xs: Sequence[Int], words: Unrolled | None) -> None:
    if words is None:
        model.add_clause(())
        return
    layers = list(zip(xs, words.values, strict=True))
    # The list comes first, since confining one integer may shrink another.
    for x, values in [(x, values) for x, values in layers if len(values) < x.size]:
        post_in(model, x, IntSet.of(values))
    literals = [x.equals_each(values) for x, values in layers]
    clauses, variable_count = words.diagram.encode(literals, model.variable_count)
    model.check_room(variable_count - model.variable_count)
    model.variable_count = variable_count
    model.clauses.frombytes(clauses)


def _candidates(x: Int, alphabet: IntSet) -> tuple[int, ...]:
    """Values of `x` that include all of those in the alphabet, and are no more than it has."""
    if isinstance(x, IntVar):
        return tuple(x.domain if x.domain.size <= alphabet.size else x.domain & alphabet)
    return tuple(equalities(x, x.values() if x.size <= alphabet.size else alphabet))
