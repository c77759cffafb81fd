"""Runs the rules of the constraints until the bounds settle."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.lower.domains.box import Box

_VISITS_PER_RULE = 30  # x < y < x would take a visit for each value


def atoms(arguments: Iterable[Any]) -> Iterator[Any]:
    return chain.from_iterable(
        [argument if isinstance(argument, list) else (argument,) for argument in arguments]
    )


def variables_in(box: Box, arguments: Iterable[Any]) -> list[Variable]:
    return list(filter(box.ranges.__contains__, atoms(arguments)))


class Network:
    """The constraints that can bound a variable of the box."""

    def __init__(self, box: Box) -> None:
        self.box = box
        self.defined: set[Variable | None] = set()
        self._rules: list[tuple[Callable[..., None], tuple[Any, ...]]] = []
        self._watchers: dict[Variable, list[int]] = {variable: [] for variable in box.ranges}

    def add_constraints(self, constraints: list[Constraint]) -> None:
        from fzn2amo.lower.domains.rules import RESULT_POSITIONS, RULES  # most models need none

        for constraint in constraints:
            name, arguments = constraint.name, constraint.arguments
            if name.endswith(("_reif", "_imp")) and arguments[-1] is True:
                name, arguments = name.rpartition("_")[0], arguments[:-1]
            if name in RULES and (watched := variables_in(self.box, arguments)):
                self.add(RULES[name], arguments, watched)
                self.defined.add(constraint.defines)
                if name in RESULT_POSITIONS:
                    self.defined.add(arguments[RESULT_POSITIONS[name]])

    def add(
        self, rule: Callable[..., None], arguments: tuple[Any, ...], watched: Iterable[Variable]
    ) -> None:
        for variable in watched:
            self._watchers[variable].append(len(self._rules))
        self._rules.append((rule, arguments))

    def propagate(self) -> None:
        box = self.box
        box.changed.clear()
        queue = deque(range(len(self._rules)))
        queued = set(queue)
        visits = [0] * len(self._rules)
        while queue and not box.is_empty:
            number = queue.popleft()
            queued.remove(number)
            visits[number] += 1
            rule, arguments = self._rules[number]
            rule(box, *arguments)
            while box.changed:
                for watcher in self._watchers[box.changed.pop()]:
                    if watcher not in queued and visits[watcher] < _VISITS_PER_RULE:
                        queued.add(watcher)
                        queue.append(watcher)
