"""Reads assignments in MiniZinc's data format, in each of the forms in which it prints them."""

import re
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import NAME
from fzn2amo.flatzinc.limits import integer
from fzn2amo.flatzinc.sources import printable
from fzn2amo.saved.values import Labelled, Members, Shaped, constructed

_TOKEN = re.compile(
    rf"""
      (?P<comment>%.*|/\*(?s:.*?)\*/)
    | (?P<float>-?[0-9]+(?:\.[0-9]+(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+))
    | (?P<integer>-?(?:0x[0-9a-fA-F]+|0o[0-7]+|[0-9]+))
    | (?P<name>{NAME})
    | (?P<string>"(?:[^"\\\n]|\\.)*+")
    | (?P<mark>\[\||\|\]|\.\.|<>|\S)
    | (?P<end>\Z)
    """,
    re.VERBOSE,
)
_WORDS = {"true": True, "false": False, "_": None, "<>": None}


def parse_assignments(text: str, source: str, first_line: int = 1) -> dict[str, Any]:
    parser, assignments = _Parser(text, source, first_line), {}
    while parser.next.lastgroup != "end":
        if parser.next.lastgroup != "name":
            raise parser.error("a name")
        name = parser.pop()[0].strip("'")
        parser.expect("=")
        assignments[name] = parser.value()
        if parser.next.lastgroup != "end":
            parser.expect(";")
    return assignments


def parse_value(text: str, source: str) -> Any:
    parser = _Parser(text, source, 1)
    value = parser.value()
    if parser.next.lastgroup != "end":
        raise parser.error("the end")
    return value


class _Parser:
    def __init__(self, text: str, source: str, first_line: int) -> None:
        self._tokens = (token for token in _TOKEN.finditer(text) if token.lastgroup != "comment")
        self._source = source
        self._first_line = first_line
        self.next = next(self._tokens)

    def pop(self) -> re.Match[str]:
        token, self.next = self.next, next(self._tokens, self.next)
        return token

    def take(self, mark: str) -> bool:
        return self.next[0] == mark and bool(self.pop())

    def expect(self, mark: str) -> None:
        if not self.take(mark):
            raise self.error(f"`{mark}`")

    def error(self, wanted: str) -> InputError:
        found = f"`{printable(self.next[0][:40])}`" if self.next[0] else "the end of the solution"
        line = self._first_line + self.next.string.count("\n", 0, self.next.start())
        cause = f"expected {wanted}, not {found}; minizinc --output-mode dzn prints what is needed"
        return InputError(cause, self._source, line)

    def value(self) -> Any:
        value = self._simple()
        if self.take(".."):
            value = Members([(value, self._simple())])
        if isinstance(value, Members) and (self.take("union") or self.take("\N{UNION}")):
            if not isinstance(rest := self.value(), Members):
                raise self.error("a set before this")
            return Members(value.ranges + rest.ranges)
        return value

    def _simple(self) -> Any:
        kind, text = self.next.lastgroup, self.next[0]
        if kind == "end" or (kind == "mark" and text not in ("[|", "[", "{", "(", "<>")):
            raise self.error("a value")
        self.pop()
        if text in _WORDS:
            return _WORDS[text]
        match kind, text:
            case "integer", _:
                return integer(text)
            case "float", _:
                return float(text)
            case "name", _:
                return self._call(text.strip("'")) if self.take("(") else text.strip("'")
            case _, "[|":
                return self._matrix()
            case _, "[":
                return self._array()
            case _, "{":
                return Members([(item, item) for _, item in self._items("}")])
            case _, "(":
                return tuple(item for _, item in self._items(")"))
        return None  # a string

    def _items(self, closer: str) -> list[tuple[Any, Any]]:
        """Each with its label, or with None."""
        items = []
        while not self.take(closer):
            first = self.value()
            items.append((first, self.value()) if self.take(":") else (None, first))
            if self.next[0] != closer:
                self.expect(",")
        return items

    def _call(self, name: str) -> Any:
        arguments = [item for _, item in self._items(")")]
        if not re.fullmatch(r"array\dd", name):
            return constructed(name, arguments)
        if not arguments or type(arguments[-1]) is not list:
            raise self.error(f"a list to end the {name} before this")
        return Shaped(arguments[:-1], arguments[-1])

    def _array(self) -> Any:
        items = self._items("]")
        if not items or items[0][0] is None:
            return [value for _, value in items]
        if isinstance(start := items[0][0], int) and all(key is None for key, _ in items[1:]):
            items = [(start + offset, value) for offset, (_, value) in enumerate(items)]
        return Labelled([(key if type(key) is tuple else (key,), value) for key, value in items])

    def _matrix(self) -> Any:
        """A first row of labels alone names the columns, and a label before a row names it."""
        rows: list[tuple[list[Any], list[Any]]] = [([], [])]
        while not self.take("|]"):
            if self.take("|"):
                rows.append(([], []))
            else:
                item = self.value()
                rows[-1][not self.take(":")].append(item)
                self.take(",")
        columns = rows.pop(0)[0] if not rows[0][1] else []
        rows = [row for row in rows if row[1]]
        if not columns and not any(labels for labels, _ in rows):
            return [values for _, values in rows]
        if columns and any(len(values) != len(columns) for _, values in rows):
            raise self.error("a value for each column in the rows before this")
        return Labelled(
            [
                ((labels[0] if labels else number, column), value)
                for number, (labels, values) in enumerate(rows, 1)
                for column, value in zip(columns or range(1, len(values) + 1), values, strict=True)
            ]
        )
