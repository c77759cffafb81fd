"""Turns the `fixed` and `bounds` of a Session into a question on flat variables."""

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.limits import MAX_INTEGER
from fzn2amo.flatzinc.model import Atom, FlatModel, Variable
from fzn2amo.intset import IntSet
from fzn2amo.runs.questions import Question
from fzn2amo.saved.dzn import parse_value
from fzn2amo.saved.enums import Enums
from fzn2amo.saved.matching import Given, Matcher
from fzn2amo.saved.values import Labelled, Members, constructed


class Asker:
    def __init__(self, flat: FlatModel, enums: Enums, revealed: Mapping[str, Atom]) -> None:
        """What is `revealed` is an integer, even if the model has it as a Boolean."""
        self.revealed = revealed
        self._matcher = Matcher(flat, enums, None)
        if flat.solve.objective is not None and flat.objective_scale is None:
            self._matcher.alias("objective", flat.solve.objective)

        for key, atom in revealed.items():
            self._matcher.alias(key, atom)

    def missing(self, keys: Iterable[str]) -> list[str]:
        """Those that MiniZinc has inlined, or that the model does not have."""
        keys = [key for key in map(_compact, keys) if key not in self.revealed]
        return [key for key in keys if not self._matcher.has(key.partition("[")[0])]

    def question(self, fixed: Mapping[str, Any], bounds: Mapping[str, Any]) -> Question | None:
        """None if it contradicts a value that the compiler has fixed."""
        limits: list[tuple[Given, Any, Any]] = []
        for key, value in fixed.items():
            limits += [(each, each.value, each.value) for each in self._match(key, value)]
        for key, ends in bounds.items():
            if not isinstance(ends, tuple | list) or len(ends) != 2:
                raise TypeError(f"the bounds of {key} must be a pair, with None for an open end")
            limits += [(each, each.value, MAX_INTEGER) for each in self._match(key, ends[0])]
            limits += [(each, -MAX_INTEGER, each.value) for each in self._match(key, ends[1])]
        question, is_possible = Question([], []), True
        for (name, _, atom, value), least, most in limits:
            if isinstance(value, IntSet) and least is not most:
                raise InputError(f"{name} is a set, which can be fixed but has no bounds")
            if not isinstance(atom, Variable):
                is_possible &= atom == value or (least is not most and least <= atom <= most)
            elif isinstance(value, IntSet):
                question.sets.append((atom.index, value))
            else:
                question.ranges.append((atom.index, int(least), int(most)))
        return question if is_possible else None

    def _match(self, key: str, value: Any) -> list[Given]:
        if value is None:
            return []
        name, bracket, indices = key.partition("[")
        value = _as_in_a_file(value)
        if _compact(key) in self.revealed:
            name, value = _compact(key), int(value) if isinstance(value, bool) else value
        elif bracket:
            value = Labelled([(tuple(parse_value(bracket + indices, key)), value)])
        matcher = self._matcher
        matcher.strays, matcher.absent = [], []
        given = matcher.match({name.strip(): value})
        if matcher.absent:
            raise InputError(f"the compiled model has no {name}")
        if matcher.strays:
            raise InputError(f"the model has no {matcher.strays[0]}")
        if not given and type(value) is not list:
            raise InputError(f"{key} is a float; ask about the integers that define it")
        return given


def _compact(key: str) -> str:
    return "".join(key.split())


def _as_in_a_file(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.name
    if isinstance(value, list | tuple):
        return list(map(_as_in_a_file, value))
    if isinstance(value, set | frozenset | range):
        return Members([(member, member) for member in map(_as_in_a_file, value)])
    if hasattr(value, "constructor"):  # these two are the minizinc package's
        return constructed(value.constructor, [_as_in_a_file(value.argument)])
    if hasattr(value, "enumName"):
        return constructed("to_enum", [value.enumName, value.value])
    return value.tolist() if hasattr(value, "tolist") else value
