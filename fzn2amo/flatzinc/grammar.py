"""The reference parser: one item at a time, by the Lark grammar. It words every syntax error."""

import re
from functools import cache
from math import inf
from typing import Any

from lark import Lark, Token, Transformer, Tree, UnexpectedCharacters, UnexpectedToken, v_args
from lark.exceptions import VisitError

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.builder import Builder, Type
from fzn2amo.flatzinc.decoding import BINARY
from fzn2amo.flatzinc.limits import MAX_NESTING, TOO_DEEP, excerpt, integer
from fzn2amo.flatzinc.model import FloatSet
from fzn2amo.flatzinc.unbounded import INFINITY, UnboundedSet
from fzn2amo.intset import IntSet

_COMMENT = r"%.*|/\*(?s:.*?)(?:\*/|\Z)"
_BLANK = re.compile(r"(?:\s+|%.*|/\*(?s:.*?)\*/)*+")
_LANDMARK = re.compile(rf"""[][(){{}};]|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*'?|{_COMMENT}""")
_UNFINISHED_TOKEN = re.compile(r'(?:"(?:[^"\\\n]|\\.)*+\\?|[^\s;]*+)\s*')
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x1f\x7f]")
_PARAMETER_ARRAY = re.compile(r"array\s*\[[^]]*]\s*of\s+(?:int|bool)\s*:")
_WORD = re.compile(r"\w+|\S")


@cache
def parser() -> Lark:
    return Lark.open("flatzinc.lark", rel_to=__file__, parser="lalr", propagate_positions=True)


def parse_item(builder: Builder, text: str, start: int, line: int) -> tuple[int, int]:
    """Give `builder` the next item from `start` on. Return the position and the line after it."""
    blank = _BLANK.match(text, start)
    assert blank is not None
    line += blank[0].count("\n")
    builder.line = line
    item = text[blank.end() : _item_end(text, blank.end())]
    _Items(builder, item).parse()
    return blank.end() + len(item), line + item.count("\n")


def _item_end(text: str, start: int) -> int:
    depth = 0
    for landmark in _LANDMARK.finditer(text, start):
        if landmark[0] == ";":
            return landmark.end()
        depth += (landmark[0] in "([{") - (landmark[0] in ")]}")
        if depth > MAX_NESTING:
            raise InputError(TOO_DEEP)
    # An item that never ends is an error, so its start is enough. Lark is slow on megabytes.
    return min(len(text), start + 10_000)


def _expected(error: UnexpectedToken | UnexpectedCharacters) -> str:
    """What could have come instead, if all of that is punctuation."""
    names = error.accepts if isinstance(error, UnexpectedToken) else error.allowed
    patterns = [parser().get_terminal(name).pattern for name in names - {"$END"}]
    if not patterns or any(pattern.type != "str" for pattern in patterns):
        return ""
    return "; expected " + " or ".join(sorted(f"`{pattern.value}`" for pattern in patterns))


def _float_set(ranges: list[tuple[float, float]]) -> FloatSet:
    ends: dict[float, float] = {-INFINITY: -inf, INFINITY: inf}
    return FloatSet(tuple((ends.get(a, float(a)), ends.get(b, float(b))) for a, b in ranges))


@v_args(inline=True)
class _Items(Transformer[Token, Any]):
    """Each method takes the parts of the grammar's rule of the same name."""

    def __init__(self, builder: Builder, text: str) -> None:
        super().__init__(visit_tokens=False)
        self._builder = builder
        self._text = text

    def parse(self) -> None:
        try:
            tree = parser().parse(self._text)
        except (UnexpectedToken, UnexpectedCharacters) as error:
            raise self._syntax_error(error) from None
        for parent in tree.iter_subtrees():  # nothing below looks into balanced brackets
            if parent.data in ("annotations", "predicate"):
                parent.children.clear()
        try:
            self.transform(tree)
        except VisitError as error:
            raise error.orig_exc from None

    def _syntax_error(self, error: UnexpectedToken | UnexpectedCharacters) -> InputError:
        line = self._builder.line + error.line - 1
        ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        rest = "" if ended else self._text[error.pos_in_stream :]
        if _CONTROL.search(self._text):
            return InputError(BINARY, line=line)
        found = _WORD.match(rest)
        if found is None or _UNFINISHED_TOKEN.fullmatch(rest):
            return InputError("the file ends in the middle of an item; is it cut short?", line=line)
        return InputError(f"syntax error at `{excerpt(found[0])}`{_expected(error)}", line=line)

    def declaration(
        self,
        length: int | None,
        var: Token | None,
        type_: tuple[str, IntSet | FloatSet | None],
        name: Token,
        annotations: str | None,
        value: Any,
    ) -> None:
        declared = Type(var is not None, *type_, length)
        self._builder.declare(str(name), declared, annotations or "", value)

    def constraint(self, name: Token, arguments: list[Any], annotations: str | None) -> None:
        self._builder.constrain(str(name), arguments, annotations or "")

    def solve(self, annotations: str | None, sense: Token, objective: Any = None) -> None:
        self._builder.solve(str(sense), objective, annotations or "")

    @v_args(tree=True)
    def annotations(self, tree: Tree[Token]) -> str:
        return self._text[tree.meta.start_pos : tree.meta.end_pos]

    def index_set(self, first: Token, last: Token) -> int:
        if integer(first) != 1:
            raise InputError(f"a FlatZinc array starts at index 1, not {integer(first)}")
        return max(0, integer(last))

    def plain_type(self, kind: Token) -> tuple[str, None]:
        return str(kind), None

    def domain_type(self, domain: IntSet | FloatSet) -> tuple[str, IntSet | FloatSet]:
        return "int" if isinstance(domain, IntSet) else "float", domain

    def plain_set_type(self, kind: Token) -> tuple[str, None]:
        if kind == "bool":
            raise InputError("a set holds integers, not bools")
        return "set" if kind == "int" else "set of float", None

    def domain_set_type(self, universe: IntSet | FloatSet) -> tuple[str, IntSet | None]:
        return ("set", universe) if isinstance(universe, IntSet) else ("set of float", None)

    def truth_type(self, truth: Token) -> tuple[str, IntSet]:
        return "bool", IntSet.of([int(truth == "true")])

    def arguments(self, *items: Any) -> list[Any]:
        return list(items)

    def array(self, *parts: list[Any]) -> list[Any]:
        return [item for part in parts for item in part]

    single = arguments

    def run(self, run: Token) -> list[Any]:
        words = run.replace(",", " ").split()
        find = self._builder.names.get
        items = [int(word) if word[0] in "-0123456789" else find(word) for word in words]
        if None in items:
            offset = 0
            for position, word in enumerate(words):
                offset = run.index(word, offset)
                if items[position] is None:
                    items[position] = self._lookup(word, run, offset)
                offset += len(word)
        return items

    def name(self, name: Token) -> Any:
        return self._lookup(name, name, 0)

    def _lookup(self, name: str, token: Token, offset: int) -> Any:
        try:
            return self._builder.lookup(name)
        except InputError as error:
            lines_before = (token.line or 1) - 1 + token.count("\n", 0, offset)
            if _PARAMETER_ARRAY.match(self._text):
                return self._builder.later_name(str(name), self._builder.line + lines_before)
            raise InputError(error.cause, line=self._builder.line + lines_before) from None

    def element(self, name: Token, index: Token) -> Any:
        array, position = self.name(name), integer(index)
        if not isinstance(array, list) or not 1 <= position <= len(array):
            raise InputError(f"{name} has no element {position}")
        return array[position - 1]

    def range(self, first: Any, last: Any) -> IntSet | FloatSet:
        if float in (type(first), type(last)):
            return _float_set([(first, last)])
        return IntSet.span(first, last)

    def members(self, *numbers: Any) -> IntSet | FloatSet:
        if float in map(type, numbers):
            return _float_set([(number, number) for number in numbers])
        return IntSet.of(numbers)

    def set(self, *parts: Any) -> IntSet | FloatSet:
        if FloatSet in map(type, parts):
            ranges = [p.ranges if isinstance(p, FloatSet) else p.ranges() for p in parts]
            return _float_set([each for part in ranges for each in part])
        union = IntSet(each for part in parts for each in part.ranges())
        return UnboundedSet(union.ranges()) if INFINITY in (-union.lo, union.hi) else union

    def lowest(self) -> int:
        return -INFINITY

    def highest(self) -> int:
        return INFINITY

    def integer(self, literal: Token) -> int:
        return integer(literal)

    def real(self, literal: Token) -> float:
        return float(literal)

    def string(self, literal: Token) -> str:
        return str(literal)
