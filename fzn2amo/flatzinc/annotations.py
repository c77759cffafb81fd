"""Annotations, which both parsers pass on as text, since most are never looked at."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.limits import integer
from fzn2amo.flatzinc.model import Annotation
from fzn2amo.intset import IntSet

NAME = r"[^\W\d]\w*|'[^'\n]+'"

_TOKEN = re.compile(
    rf"""
      (?P<name>{NAME})
    | (?P<float>-?[0-9]+(?:\.[0-9]+(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+))
    | (?P<integer>-?(?:0x[0-9a-fA-F]+|0o[0-7]+|[0-9]+))
    | (?P<string>"(?:[^"\\\n]|\\.)*+")
    | (?P<comment>%.*|/\*(?s:.*?)\*/)
    | (?P<mark>::|\.\.|[^\s,])
    """,
    re.VERBOSE,
)
_ESCAPES = {"n": "\n", "t": "\t"}
_ESCAPED = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": " "})
_WORDS = {"true": True, "false": False}


class Range(IntSet):
    """A set written `first..last`. An index set keeps these bounds even when it is empty."""

    __slots__ = ("bounds",)

    def __init__(self, first: int, last: int) -> None:
        super().__init__([(first, last)])
        self.bounds = (first, last)


def quoted(text: str) -> str:
    """`text` as a string literal."""
    return f'"{text.translate(_ESCAPED)}"'


def parse_annotations(text: str, names: Mapping[str, Any] | None = None) -> tuple[Annotation, ...]:
    """Parse the `annotations` of a Variable or a Constraint, such as `:: a :: b("c", [1])`.

    An argument that is in `names` becomes its value, and any other word an Annotation. Compilers
    write annotations outside the grammar too; such a one is given without its arguments.
    """
    groups: list[list[re.Match[str]]] = []
    depth = 0
    for token in _TOKEN.finditer(text):
        if token.lastgroup == "mark":
            depth += (token[0] in "([{") - (token[0] in ")]}")
        if depth == 0 and token[0] == "::":
            groups.append([])
        elif groups and token.lastgroup != "comment":
            groups[-1].append(token)
    return tuple(
        _annotation(group, names or {})
        for group in groups
        if group and group[0].lastgroup == "name"
    )


def leaves(annotations: Iterable[Any]) -> Iterator[Annotation]:
    """The annotations of a solve item in order, without those that only group others."""
    stack = list(annotations)[::-1]
    while stack:
        item = stack.pop()
        if isinstance(item, list):
            stack += reversed(item)
        elif isinstance(item, Annotation):
            if item.name in ("seq_search", "warm_start_array"):
                stack += reversed(item.arguments)
            else:
                yield item


def _annotation(tokens: list[re.Match[str]], names: Mapping[str, Any]) -> Annotation:
    pending = tokens[:1:-1]  # what follows the opening bracket, last token first
    try:
        arguments = _sequence(pending, ")", names) if pending else []
    except (ValueError, IndexError, InputError):
        arguments = []
    return Annotation(tokens[0][0], tuple(arguments))


def _sequence(pending: list[re.Match[str]], closer: str, names: Mapping[str, Any]) -> list[Any]:
    values = []
    while not _take(pending, closer):
        values.append(_value(pending, names))
    return values


def _take(pending: list[re.Match[str]], mark: str) -> bool:
    return pending[-1][0] == mark and bool(pending.pop())


def _value(pending: list[re.Match[str]], names: Mapping[str, Any]) -> Any:
    token = pending.pop()
    kind, text = token.lastgroup, token[0]
    if kind == "name":
        if _take(pending, "("):
            return Annotation(text, tuple(_sequence(pending, ")", names)))
        value = names.get(text, _WORDS.get(text))
        if isinstance(value, list) and pending[-1].start() == token.end() and _take(pending, "["):
            (index,) = _integers(_sequence(pending, "]", names))
            return value[range(1, len(value) + 1).index(index)]
        return Annotation(text) if value is None else value
    if kind == "integer":
        if _take(pending, ".."):
            ranges = [(integer(text), integer(pending.pop()[0]))]
            while _take(pending, "union"):  # how a JSON set with gaps is written here
                first, _, last = (pending.pop()[0] for _ in range(3))
                ranges.append((integer(first), integer(last)))
            return Range(*ranges[0]) if len(ranges) == 1 else IntSet(ranges)
        return integer(text)
    if kind == "float":
        return float(text)
    if kind == "string":
        return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text[1:-1])
    if text == "[":
        return _sequence(pending, "]", names)
    if text == "{":
        return IntSet.of(_integers(_sequence(pending, "}", names)))
    raise ValueError(text)


def _integers(values: list[Any]) -> list[int]:
    if any(type(value) is not int for value in values):
        raise ValueError(values)
    return values
