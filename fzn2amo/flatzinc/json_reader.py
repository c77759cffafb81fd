"""JSON FlatZinc, as MiniZinc writes it from version 2.8."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any, NamedTuple, TypeVar

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import NAME, quoted
from fzn2amo.flatzinc.builder import Builder, Type
from fzn2amo.flatzinc.limits import MAX_NESTING, TOO_DEEP, excerpt, integer
from fzn2amo.flatzinc.model import FloatSet
from fzn2amo.intset import IntSet

_T = TypeVar("_T")

_BLANK = re.compile(r"\s*")
_NAME = re.compile(NAME)
_KINDS = {"bool": "bool", "int": "int", "float": "float", "set of int": "set"}
_TYPE_NAMES: dict[object, str] = {str: "a string", list: "a list"}
_BRACKETS = {"variables": "{}", "arrays": "{}", "constraints": "[]"}


class _Member(NamedTuple):
    line: int
    key: str
    value: Any


def parse_json(builder: Builder, text: str) -> None:
    sections = _Document(text).sections()
    if sections.keys().isdisjoint((*_BRACKETS, "solve")):
        raise InputError(
            "this JSON is not FlatZinc; if it is data, run: "
            "minizinc --solver fzn2amo model.mzn data.json"
        )
    sections["variables"] = list(_aliases_last(sections.get("variables", [])))
    steps: dict[str, Callable[[Builder, str, Any], None]] = {
        "variables": _variable,
        "arrays": _array,
        "constraints": _constraint,
        "output": _output,
        "solve": _solve,
    }
    for section, step in steps.items():
        for line, key, value in sections.get(section, ()):
            builder.line = line
            step(builder, key, value)


class _Document:
    """Walks the two outer levels and leaves the rest to `json`, which gives no lines."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._counted = 0
        self._line = 1
        self._decode = json.JSONDecoder(parse_int=integer).raw_decode

    def sections(self) -> dict[str, list[_Member]]:
        sections: dict[str, list[_Member]] = {}
        try:
            for section in self._keys("{}"):
                keys = self._keys(_BRACKETS[section]) if section in _BRACKETS else [section]
                sections.setdefault(section, []).extend(
                    _Member(self._next_line(), key, self._value()) for key in keys
                )
            if self._peek():
                raise self._expecting("the end of the file")
        except json.JSONDecodeError as error:
            cut_short = error.pos >= len(self._text.rstrip()) or "Unterminated" in error.msg
            cause = "it is cut short" if cut_short else error.msg.removesuffix(" at").lower()
            raise InputError(f"invalid JSON: {cause}", line=error.lineno) from None
        except RecursionError:
            raise InputError(TOO_DEEP, line=self._line) from None
        except InputError as error:
            raise InputError(error.cause, line=self._line) from None
        return sections

    def _keys(self, brackets: str) -> Iterator[str]:
        """Stop before each value of an object or a list. The caller takes the value."""
        self._take(brackets[0])
        first = True
        while self._peek() != brackets[1]:
            if not first:
                self._take(",")
            first = False
            key = ""
            if brackets == "{}":
                if self._peek() != '"':
                    raise self._expecting("a key")
                key = self._value()
                self._take(":")
            yield key
        self._position += 1

    def _value(self) -> Any:
        self._peek()
        value, self._position = self._decode(self._text, self._position)
        return value

    def _peek(self) -> str:
        blank = _BLANK.match(self._text, self._position)
        assert blank is not None
        self._position = blank.end()
        return self._text[self._position : self._position + 1]

    def _take(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._expecting(f"'{mark}'")
        self._position += 1

    def _next_line(self) -> int:
        self._peek()
        self._line += self._text.count("\n", self._counted, self._position)
        self._counted = self._position
        return self._line

    def _expecting(self, what: str) -> json.JSONDecodeError:
        return json.JSONDecodeError(f"expecting {what}", self._text, self._position)


def _aliases_last(variables: list[_Member]) -> Iterator[_Member]:
    """The keys of an object have no order, so an alias may come before its target."""
    aliases: dict[str, _Member] = {}
    for member in variables:
        match member.value:
            case {"rhs": str()} if member.key not in aliases:
                aliases[member.key] = member
            case _:
                yield member
    for name in list(aliases):
        chain = []
        while name in aliases:
            chain.append(aliases.pop(name))
            name = chain[-1].value["rhs"]
        yield from reversed(chain)


def _variable(builder: Builder, name: str, entry: Any) -> None:
    kind = _KINDS.get(_field(entry, "type", str))
    if kind is None:
        raise InputError(f"{excerpt(name)} has the unknown type {excerpt(entry['type'])}")
    domain = None
    if "domain" in entry:
        domain = _float_set(entry["domain"]) if kind == "float" else _set(entry["domain"])
    value = _atom(builder, entry["rhs"]) if "rhs" in entry else None
    builder.declare(_name(name), Type(True, kind, domain), _annotations(entry), value)


def _array(builder: Builder, name: str, entry: Any) -> None:
    builder.bind(_name(name), _argument(builder, _field(entry, "a", list)))


def _constraint(builder: Builder, _: str, entry: Any) -> None:
    arguments = [_argument(builder, argument) for argument in _field(entry, "args", list)]
    defines = entry.get("defines")
    builder.constrain(
        _name(_field(entry, "id", str)),
        arguments,
        _annotations(entry),
        builder.names.get(defines) if isinstance(defines, str) else None,
    )


def _output(builder: Builder, _: str, names: Any) -> None:
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError('"output" must be a list of names')
    for name in names:
        value = builder.lookup(name)
        builder.output(name, ((1, len(value)),) if isinstance(value, list) else None)


def _solve(builder: Builder, _: str, entry: Any) -> None:
    sense = _field(entry, "method", str)
    if sense not in ("satisfy", "minimize", "maximize"):
        raise InputError(f"unknown solve method {excerpt(sense)}")
    if sense != "satisfy" and "objective" not in entry:
        raise InputError(f'{sense} needs an "objective"')
    objective = None if sense == "satisfy" else _atom(builder, entry["objective"])
    builder.solve(sense, objective, _annotations(entry))


def _field(entry: Any, key: str, type_: type[_T]) -> _T:
    if not isinstance(entry, dict) or not isinstance(value := entry.get(key), type_):
        raise InputError(f'expected an object in which "{key}" is {_TYPE_NAMES[type_]}')
    return value


def _name(name: str) -> str:
    if not _NAME.fullmatch(name) or not name.isprintable():
        raise InputError(f"`{excerpt(name)}` is not a FlatZinc name")
    return name


def _argument(builder: Builder, value: Any) -> Any:
    if isinstance(value, list):
        return [_atom(builder, item) for item in value]
    return _atom(builder, value)


def _atom(builder: Builder, value: Any) -> Any:
    if isinstance(value, str):
        return builder.lookup(value)
    if isinstance(value, int | float):
        return value
    if isinstance(value, dict) and "set" in value:
        return _set(value["set"])
    raise InputError("expected a name, a number, a bool or a set")


def _set(ranges: Any) -> IntSet:
    if not isinstance(ranges, list) or not all(map(_is_range, ranges)):
        raise InputError("a set must be a list of [first, last] integers")
    return IntSet((int(first), int(last)) for first, last in ranges)


def _float_set(ranges: Any) -> FloatSet:
    if not isinstance(ranges, list) or not all(_is_range(pair, (int, float)) for pair in ranges):
        raise InputError("a float's domain must be a list of [first, last] numbers")
    return FloatSet(tuple((float(first), float(last)) for first, last in ranges))


def _is_range(pair: Any, types: tuple[type, ...] = (int,)) -> bool:
    return isinstance(pair, list) and len(pair) == 2 and all(isinstance(end, types) for end in pair)


def _annotations(entry: dict[str, Any]) -> str:
    """The annotations as the text format writes them."""
    words = ":: var_is_introduced" * (entry.get("introduced") is True)
    words += ":: is_defined_var" * (entry.get("defined") is True)
    if "ann" not in entry:
        return words
    return words + "".join(f":: {_as_text(each, 0)}" for each in _field(entry, "ann", list))


def _as_text(value: Any, depth: int) -> str:
    match value:
        case str():
            return _name(value)
        case int() | float():
            return json.dumps(value)
        case list():
            return f"[{_listed(value, depth + 1)}]"
        case {"string": str() as string}:
            return quoted(string)
        case {"set": list() as ranges} if all(map(_is_range, ranges)):
            return " union ".join(f"{first:d}..{last:d}" for first, last in ranges) or "{}"
        case {"id": str() as name, "args": list() as arguments}:
            return f"{_name(name)}({_listed(arguments, depth + 1)})"
    return "?"  # as in text, an annotation that we cannot read loses its arguments


def _listed(values: list[Any], depth: int) -> str:
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP)
    return ",".join(map(_as_text, values, repeat(depth)))
