"""Values as a solution file spells them, whether in dzn or in JSON.

A scalar is a bool, an int, a float, a `Members`, or None if it is left open. A member of an enum is
a str in one spelling: `Early`, `Van(2)`, or `to_enum(Slot,3)` if it has no name.
"""

from typing import Any, NamedTuple

Element = int | str


class Members(NamedTuple):
    """A set, by the first and the last element of each range."""

    ranges: list[tuple[Element, Element]]


class Labelled(NamedTuple):
    """An array whose entries each come with their indices."""

    entries: list[tuple[tuple[Element, ...], Any]]


class Shaped(NamedTuple):
    """`array2d(rows, columns, values)` and the like. An index set may be only a name."""

    index_sets: list[Members | str]
    values: list[Any]


def constructed(constructor: str, arguments: list[Any]) -> str:
    return f"{constructor}({','.join(map(str, arguments))})"


def from_json(value: Any) -> Any:
    """Nested lists stay lists. What no flat variable can hold, such as a record, is left open."""
    match value:
        case list():
            return list(map(from_json, value))
        case {"set": list(items)}:
            return Members(list(map(_range, map(from_json, items))))
        case {"c": str(constructor), "e": argument}:
            inner = from_json(argument)
            return constructed(constructor, inner if isinstance(inner, list) else [inner])
        case {"e": str(enum), "i": int(position)}:
            return constructed("to_enum", [enum, position])
        case {"e": str(name)}:
            return name
        case dict():
            return None
    return value


def _range(item: Any) -> tuple[Element, Element]:
    return (item[0], item[1]) if isinstance(item, list) and len(item) == 2 else (item, item)
