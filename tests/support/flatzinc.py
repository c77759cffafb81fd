"""What the tests of the reader and the checker share."""

from fzn2amo.errors import InputError, InternalError
from fzn2amo.flatzinc import grammar, reader
from fzn2amo.flatzinc.builder import Builder
from fzn2amo.flatzinc.model import Variable


def passes(checker, values):
    try:
        checker.check(values)
    except InternalError:
        return False
    return True


def plain(value):
    """`value` with each variable as its fields. Unlike ==, it tells true from 1."""
    if isinstance(value, Variable):
        return plain([getattr(value, field) for field in Variable.__slots__])
    if isinstance(value, list | tuple):
        return [type(value).__name__, *map(plain, value)]
    return repr(value)


def by_both_paths(text):
    """The model, or the error and its line: from the reader, and from Lark alone."""
    return _outcome(reader.parse, text), _outcome(_parse_by_lark, text)


def _outcome(parse, text):
    try:
        return plain(parse(text))
    except InputError as error:
        return error.cause, error.line


def _parse_by_lark(text):
    if text.lstrip()[:1] in ("", "{"):
        return reader.parse(text)
    builder = Builder("<text>")
    position, line = 0, 1
    try:
        while position < len(text):
            position, line = grammar.parse_item(builder, text, position, line)
        builder.line = line - text.endswith("\n")
        return builder.finish()
    except InputError as error:
        raise InputError(error.cause, line=error.line or builder.line) from None
