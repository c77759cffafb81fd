"""Shrinks a set of conflicting rules: first by groups that belong together, and then one by one.

Groups are dropped in runs. A run doubles while the rest still conflicts, and halves when it does
not. So a few needed rules among many each cost a logarithmic number of attempts.
"""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto


class Answer(Enum):
    SOLVABLE = auto()
    TOO_SLOW = auto()
    UNDECIDED = auto()  # more time would not help


# Takes rules and a number of seconds. If the rules conflict, gives those of them that suffice.
Attempt = Callable[[list[int], float], list[int] | Answer]
Grouping = list[set[int]]

_PATIENCE_GROWTH = 4


class Shrinking:
    """The rules, or for a number all of its range, are known to conflict."""

    def __init__(self, rules: int | list[int], attempt: Attempt, patience: float) -> None:
        self._kept = list(range(rules)) if isinstance(rules, int) else rules
        self._attempt = attempt
        self._patience = patience
        self._answers: dict[int, Answer] = {}  # without this rule, and so with fewer others too

    def conflicts(self, groupings: Iterable[Grouping] = ()) -> Iterator[tuple[list[int], bool]]:
        """Each smaller conflict, and whether it is known to be minimal."""
        core = self._attempt(self._kept, self._patience)
        if isinstance(core, list) and core != self._kept:
            self._kept = core
            yield core, False
        for grouping in groupings:
            yield from self._drop(grouping)
        while open_rules := [rule for rule in self._kept if self._is_open(rule)]:
            yield from self._drop([{rule} for rule in open_rules])
            self._patience *= _PATIENCE_GROWTH
        yield self._kept, all(self._answers[rule] is Answer.SOLVABLE for rule in self._kept)

    def _is_open(self, rule: int) -> bool:
        return self._answers.get(rule, Answer.TOO_SLOW) is Answer.TOO_SLOW

    def _drop(self, groups: Grouping) -> Iterator[tuple[list[int], bool]]:
        length = 1
        while groups := self._droppable(groups):
            length = min(length, max(len(groups) // 2, 1))
            run = set().union(*groups[:length])
            result = self._attempt([rule for rule in self._kept if rule not in run], self._patience)
            if isinstance(result, list):
                self._kept, length = result, 2 * length
                yield result, False
            elif length > 1:
                length //= 2
            elif len(groups.pop(0)) == 1:
                self._answers[run.pop()] = result

    def _droppable(self, groups: Grouping) -> Grouping:
        """What is left of each group, unless that holds a rule which is known to stay."""
        kept = set(self._kept)
        staying = {rule for rule in self._answers if not self._is_open(rule)}
        return [left for group in groups if (left := group & kept) and staying.isdisjoint(left)]
