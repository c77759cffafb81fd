"""The names of the model's enums, which FlatZinc does not carry.

MiniZinc is asked for them, by two short runs on the model that stop before the constraints are
flattened. Without the model, the plain enums are read from the `.ozn` beside the FlatZinc.
"""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from fzn2amo.saved.origin import Origin
from fzn2amo.saved.values import from_json

_MARK = "fzn2amo enums:"


class _Known(NamedTuple):
    members: dict[str, list[str]]  # of each enum, in order
    types: dict[str, dict[str, Any]]  # of each declaration, as `--model-types-only` gives them


class Enums:
    def __init__(self, origin: Origin) -> None:
        self.origin = origin

    def __bool__(self) -> bool:
        return bool(self._known.members)

    def number_of(self, member: str) -> int | None:
        return self._numbers.get(member)

    def has(self, enum: str) -> bool:
        return enum in self._known.members

    def is_plain_declaration(self, name: str) -> bool:
        """If the FlatZinc lacks such a variable, it is fixed or follows from others."""
        declared = self._known.types.get(name, {"optional": True})
        return not declared.get("optional") and declared.get("type") not in ("tuple", "record")

    def size_of(self, enum: str) -> int:
        return len(self._known.members[enum])

    def value_name(self, variable: str, number: int) -> int | str:
        return self._name(self._known.types.get(variable, {}).get("enum_type"), number)

    def index_names(self, array: str, indices: Sequence[int]) -> list[int | str]:
        enums = self._known.types.get(array, {}).get("dims", ())
        return list(map(self._name, enums, indices) if len(enums) == len(indices) else indices)

    def _name(self, enum: str | None, number: int) -> int | str:
        members = self._known.members.get(enum or "", ())
        return members[number - 1] if 1 <= number <= len(members) else number

    @cached_property
    def _numbers(self) -> dict[str, int]:
        enums = self._known.members.values()
        return {name: number for members in enums for number, name in enumerate(members, 1)}

    @cached_property
    def _known(self) -> _Known:
        with suppress(OSError, ValueError, LookupError):
            if self.origin.command:
                return _ask_minizinc(self.origin)
            return _read_output_model(self.origin.output_model)
        return _Known({}, {})


def _ask_minizinc(origin: Origin) -> _Known:
    answer = origin.run("--model-types-only")
    types = json.JSONDecoder().raw_decode(answer, answer.index("{"))[0]["var_types"]["vars"]
    used = {enum for t in types.values() for enum in (t.get("enum_type"), *t.get("dims", ()))}
    if not (enums := sorted(used.intersection(types))):
        return _Known({}, types)
    quoted = ["'" + enum.strip("'") + "'" for enum in enums]
    lists = ' ++ "," ++ '.join(f"showJSON([e | e in {enum}])" for enum in quoted)
    probe = f'int: fzn2amo_probe = abort("{_MARK}[" ++ {lists} ++ "]");\n'
    aborts = [json.loads(line) for line in origin.compile(probe).messages if _MARK in line]
    members = from_json(json.loads(aborts[0]["message"].partition(_MARK)[2]))
    return _Known(dict(zip(enums, members, strict=True)), types)


def _read_output_model(text: str) -> _Known:
    """Of an enum that is put together from parts, it gives only the names that come first."""
    tables = re.findall(r"(?m)^array .* of string: _enum_to_string_0_(\w+) = (\[.*\]);$", text)
    members = {enum: json.loads(names) for enum, names in tables}
    types: dict[str, dict[str, Any]] = {}
    for axes, kind, name in re.findall(r"(?m)^(?:array \[(.*?)\] of )?([\w ]+): (\w+)", text):
        types[name] = {"dims": axes.split(","), "optional": kind.startswith("opt ")}
    for enum, variable in re.findall(r"_toString_(\w+)\((?:array\dd\()?(\w+)", text):
        types.setdefault(variable, {})["enum_type"] = enum
    return _Known(members, types)
