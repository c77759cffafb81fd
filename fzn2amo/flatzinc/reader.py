"""Reads a FlatZinc file, as text or as JSON, into the flat model."""

import sys

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.builder import Builder
from fzn2amo.flatzinc.decoding import decode
from fzn2amo.flatzinc.model import FlatModel


def read(path: str) -> FlatModel:
    """`-` is standard input."""
    if path == "-":
        return parse(decode(sys.stdin.buffer.read(), "<stdin>"), "<stdin>")
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None
    return parse(decode(data, path), path)


def parse(text: str, source: str = "<text>") -> FlatModel:
    from fzn2amo.flatzinc.grammar import parse_item

    builder = Builder(source)
    position, line = 0, 1
    while position < len(text):
        position, line = parse_item(builder, text, position, line)
    return builder.finish(line)
