"""Shrinks a set of conflicting rules, by dropping runs of them.

A run doubles while the rest still conflicts, and halves when it does not. So a few needed rules
among many cost a logarithmic number of attempts each, even where no core shortens the way.
"""

from collections.abc import Callable, Iterator
from enum import Enum, auto


class Answer(Enum):
    SOLVABLE = auto()
    TOO_SLOW = auto()
    UNDECIDED = auto()  # more time would not help


# Takes rules and a number of seconds. If the rules conflict, gives those of them that suffice.
Attempt = Callable[[list[int], float], list[int] | Answer]

_PATIENCE_GROWTH = 4


def shrink(count: int, attempt: Attempt, patience: float) -> Iterator[tuple[list[int], bool]]:
    """Each smaller conflict among `range(count)`, and whether it is known to be minimal."""
    kept = list(range(count))
    answers: dict[int, Answer] = {}  # without this rule, and so with fewer others too
    length = 1
    while True:
        if untried := [rule for rule in kept if rule not in answers]:
            run = set(untried[:length])
        elif slow := [rule for rule in kept if answers[rule] is Answer.TOO_SLOW]:
            answers = {rule: answers[rule] for rule in answers.keys() - slow}
            patience *= _PATIENCE_GROWTH
            continue
        else:
            yield kept, all(answers[rule] is Answer.SOLVABLE for rule in kept)
            return
        result = attempt([rule for rule in kept if rule not in run], patience)
        if isinstance(result, list):
            kept, length = result, min(2 * length, max(len(result) // 2, 1))
            yield kept, False
        elif len(run) > 1:
            length = len(run) // 2
        else:
            answers[untried[0]], length = result, 1
