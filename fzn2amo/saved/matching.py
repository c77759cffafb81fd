"""Matches the values of an earlier solution with the variables of today's model."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.events import Scalar
from fzn2amo.flatzinc.model import Atom, FlatModel, Output, Variable
from fzn2amo.flatzinc.sources import MADE_UP, printable
from fzn2amo.intset import IntSet
from fzn2amo.saved.enums import Enums
from fzn2amo.saved.values import Labelled, Members, Shaped

_NAMES_SHOWN = 3
_KINDS = {bool: "bool", int: "int", IntSet: "set"}
_EXPECTED = {"bool": "true or false", "int": "an integer", "set": "a set"}
_NO_ENUMS = (
    "FlatZinc has no names of enums, and the model was not found; pass the model to minizinc as a "
    "file, or keep its .ozn beside the FlatZinc, or write integers in place of the names"
)

Indices = tuple[int, ...]


class Given(NamedTuple):
    """One value of a solution. A str is a member of an enum that the model no longer has."""

    name: str
    indices: Indices
    atom: Atom
    value: Scalar | str


class Matcher:
    """What today's model has no place for is noted. Floats follow from the rest."""

    def __init__(self, flat: FlatModel, enums: Enums, source: str | None) -> None:
        self.strays: list[str] = []
        self.absent: list[str] = []  # whole variables
        self._enums = enums
        self._source = source
        shown = as_read(flat)
        self._outputs = {
            name: Output(name, None, atom)
            for name, atom in shown.names.items()
            if isinstance(atom, Variable)
        }
        self._outputs |= {output.name.strip("'"): output for output in shown.outputs}
        self._unnamed = [output for output in shown.outputs if output.name.startswith(MADE_UP)]

    def alias(self, name: str, atom: Atom) -> None:
        self._outputs.setdefault(name, Output(name, None, atom))

    def match(self, solution: Mapping[str, Any]) -> list[Given]:
        return [given for name, value in solution.items() for given in self._match(name, value)]

    def has(self, name: str) -> bool:
        if name not in self._outputs and self._unnamed:
            unnamed, self._unnamed = self._unnamed, []
            self._outputs |= {each.name: each for each in self._enums.origin.renamed(unnamed)}
        return name in self._outputs

    def _match(self, name: str, value: Any) -> Iterator[Given]:
        if not self.has(name):
            self.absent.append(name)
            return
        _, ranges, atoms = self._outputs[name]
        if isinstance(atoms, list):
            axes = [range(first, last + 1) for first, last in ranges or ()]
            places = dict(zip(product(*axes), atoms, strict=True))
            entries = self._entries(name, value, axes)
        else:
            places, entries = {(): atoms}, [((), value)]
        for labels, entry in entries:
            indices: Any = tuple(map(self._number, labels))
            if indices not in places:
                self.strays.append(title(name, labels))
            elif entry is not None and (kind := kind_of(places[indices])) != "float":
                scalar = self._scalar(entry, kind, title(name, labels))
                yield Given(name, indices, places[indices], scalar)

    def _entries(self, name: str, value: Any, axes: list[range]) -> list[tuple[Any, Any]]:
        if isinstance(value, Labelled):
            return value.entries
        if isinstance(value, Shaped):
            if len(value.index_sets) == len(axes):
                axes = list(map(self._axis, value.index_sets, axes))
            value = value.values
        elif value is None:
            return []
        elif type(value) is not list:
            raise self._error(f"{printable(name)} is an array in the model")
        elif len(axes) == 1 or not value or type(value[0]) is list:
            return list(self._by_position(name, value, axes))
        if len(value) != (size := prod(max(axis.stop - axis.start, 0) for axis in axes)):
            raise self._error(f"{printable(name)} has {len(value)} values, where {size} fit")
        return list(zip(product(*axes), value, strict=True)) if value else []

    def _axis(self, index_set: Any, in_model: range) -> range:
        match index_set:
            case Members([(int(first), int(last))]):
                return range(first, last + 1)
            case Members([(str(first), str(last))]):
                start, end = self._number(first), self._number(last)
                return in_model if start is None or end is None else range(start, end + 1)
        return in_model

    def _by_position(self, name: str, value: Any, axes: list[range]) -> Iterator[tuple[Any, Any]]:
        if not axes:
            yield (), value
        elif type(value) is list:
            for index, part in enumerate(value, axes[0].start):
                for rest, entry in self._by_position(name, part, axes[1:]):
                    yield (index, *rest), entry
        elif value is not None:
            raise self._error(f"{printable(name)} has more dimensions in the model")

    def _number(self, element: Any) -> int | None:
        if type(element) is int:
            return element
        if not isinstance(element, str):
            raise self._error("an index or a member of a set must be an integer or a name")
        if not self._enums:
            raise self._error(f"cannot tell what {printable(element)} stands for: {_NO_ENUMS}")
        return self._enums.number_of(element)

    def _scalar(self, entry: Any, kind: str, place: str) -> Scalar | str:
        if kind == "set" and isinstance(entry, str) and self._enums.has(entry):
            return IntSet.span(1, self._enums.size_of(entry))
        if kind == "set" and type(entry) is list:
            entry = Members([(element, element) for element in entry])
        if kind == "set" and isinstance(entry, Members):
            elements = [element for ends in entry.ranges for element in ends]
        elif kind == _KINDS.get(type(entry)) or (kind == "int" and isinstance(entry, str)):
            elements = [] if kind == "bool" else [entry]
        else:
            raise self._error(f"the model needs {_EXPECTED[kind]} for {place}")
        numbers: list[Any] = list(map(self._number, elements))
        if None in numbers:
            self.strays.append(gone := str(elements[numbers.index(None)]))
            return gone
        if kind == "set":
            return IntSet(zip(numbers[::2], numbers[1::2], strict=True))
        scalar: Scalar = numbers[0] if numbers else entry
        return scalar

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._source)


def match_solution(
    flat: FlatModel,
    solution: Mapping[str, Any],
    enums: Enums,
    source: str,
    warn: Callable[[str], None],
) -> list[Given]:
    matcher = Matcher(flat, enums, source)
    given = matcher.match(solution)
    is_empty = all(isinstance(each.value, str) for each in given)
    absent = [name for name in matcher.absent if is_empty or not enums.is_plain_declaration(name)]
    strays = list(dict.fromkeys(absent + matcher.strays))
    listed = printable(", ".join(strays[:_NAMES_SHOWN]))
    if len(strays) > _NAMES_SHOWN:
        listed += f" and {len(strays) - _NAMES_SHOWN} more"
    if is_empty:
        cause = "no value in it belongs to an integer, Boolean or set variable of the model"
        raise InputError(f"{cause}, which has no {listed}" if strays else cause, source)
    if strays:
        warn(f"{source}: the compiled model has no {listed}")
    return given


def title(name: str, indices: Sequence[object]) -> str:
    return printable(f"{name}[{','.join(map(str, indices))}]" if indices else name)


def kind_of(atom: object) -> str:
    if isinstance(atom, Variable):
        return atom.kind
    return "set" if isinstance(atom, IntSet) else _KINDS.get(type(atom), "float")


def as_read(flat: FlatModel) -> FlatModel:
    """With its floats."""
    return flat.unscaled.model if flat.unscaled else flat
