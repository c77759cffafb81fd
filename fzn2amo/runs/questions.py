"""What a Session asks of its model, and how it hands a question over to a whole run."""

import marshal
from collections.abc import Sequence
from typing import Any, NamedTuple

from fzn2amo.events import Scalar
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.intset import IntSet
from fzn2amo.problem import Start
from fzn2amo.runs.extension import Extension

_NAME = ':: mzn_constraint_name("the question")'  # for `why` and `relax`


class Question(NamedTuple):
    """Variables are given by their indices, and a Boolean lies in 0..1."""

    ranges: list[tuple[int, int, int]]
    sets: list[tuple[int, IntSet]]


def save_question(path: str, question: Question, start: Sequence[Scalar]) -> None:
    """The file lasts only for one call, and no other program reads it."""
    sets = [(index, _packed(members)) for index, members in question.sets]
    with open(path, "wb") as file:
        marshal.dump((question.ranges, sets, list(map(_packed, start))), file)


def with_question(flat: FlatModel, path: str) -> FlatModel:
    ranges, sets, _ = _load(path)
    extension = Extension(flat)
    for index, least, most in ranges:
        value = extension.integer(flat.variables[index])
        extension.post("set_in", value, IntSet.span(least, most), annotations=_NAME)
    for index, members in sets:
        extension.post("set_eq", flat.variables[index], IntSet(members), annotations=_NAME)
    return extension.flat


def start_of_question(path: str) -> Start | None:
    values = [IntSet(value) if isinstance(value, list) else value for value in _load(path)[2]]
    return Start.at(values) if values else None


def _load(path: str) -> Any:
    with open(path, "rb") as file:
        return marshal.load(file)


def _packed(value: Scalar) -> Any:
    return list(value.ranges()) if isinstance(value, IntSet) else value
