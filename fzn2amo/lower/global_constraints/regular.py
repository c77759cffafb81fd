"""Regular: the automaton is unrolled into a reduced diagram, one layer for each variable."""

from collections import defaultdict
from functools import cache

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.diagram import (
    Edges,
    post_diagram,
    readable_values,
    reduced_diagram,
)
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model


@constraint("fzn2amo_regular", "fzn2amo_regular_nfa")
def regular(
    model: Model,
    xs: list[Int],
    state_count: int,
    alphabet: IntSet,
    targets: list[int] | list[IntSet],
    initial: int,
    accepting: IntSet,
) -> None:
    """`targets` has a row for each state. An entry is the next state, 0 for none, or a set."""
    if len(targets) != state_count * alphabet.size:
        raise InputError(
            f"{state_count} states and {alphabet.size} symbols do not make "
            f"{len(targets)} transitions"
        )

    def checked(state: int) -> int:
        if not 1 <= state <= state_count:
            raise InputError(f"state {state} is outside 1..{state_count}")
        return state

    @cache
    def edges_of(state: int) -> Edges:
        symbols = defaultdict(list)
        for index, symbol in enumerate(alphabet, (state - 1) * alphabet.size):
            if target := targets[index]:
                for following in target if isinstance(target, IntSet) else (target,):
                    symbols[checked(following)].append(symbol)
        return {following: frozenset(label) for following, label in symbols.items()}

    root = checked(initial)
    domains = [readable_values(model, x, alphabet) for x in xs]
    post_diagram(model, xs, reduced_diagram(root, edges_of, accepting, domains))
