"""Regular: the automaton is unrolled into a reduced diagram, one layer for each variable."""

from collections.abc import Sequence

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.diagram import post_automaton
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model
from fzn2amo.native._core import Automaton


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
    key = ("regular", state_count, alphabet, tuple(targets), initial, accepting)
    automaton = model.automata.get(key)
    if automaton is None:
        automaton = _automaton(state_count, alphabet, targets, initial, accepting)
        model.automata[key] = automaton
    post_automaton(model, xs, automaton, [alphabet] * len(xs))


def _automaton(
    state_count: int,
    alphabet: IntSet,
    targets: Sequence[int | IntSet],
    initial: int,
    accepting: IntSet,
) -> Automaton:
    def check(*states: int) -> None:
        for state in states:
            if not 1 <= state <= state_count:
                raise InputError(f"state {state} is outside 1..{state_count}")

    check(initial)
    letters = list(alphabet)
    places: list[int] = []
    heads: list[int] = []
    for place, target in enumerate(targets):
        if not target:
            continue
        if isinstance(target, IntSet):
            check(target.lo, target.hi)
            places += [place] * target.size
            heads += target
        else:
            places.append(place)
            heads.append(target)
    states = sorted({initial, *heads})
    check(states[0], states[-1])
    tails = [place // len(letters) + 1 for place in places]
    symbols = [letters[place % len(letters)] for place in places]
    return Automaton(
        initial, [state for state in states if state in accepting], tails, symbols, heads
    )
