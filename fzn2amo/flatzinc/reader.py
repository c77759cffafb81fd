"""Reads a FlatZinc file, as text or as JSON, into the flat model."""

import gc
import os
import sys
from typing import NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.builder import Builder
from fzn2amo.flatzinc.decoding import decode
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.native._core import scan


class Source(NamedTuple):
    """A file that has been read, so that processes which cannot read it again can be sent it."""

    name: str
    contents: bytes


def read(path: str) -> FlatModel:
    return parse_source(load_source(path))


def load_source(path: str) -> Source:
    """`-` is standard input."""
    name = "<stdin>" if path == "-" else path
    return Source(name, _contents(path, name))


def parse_source(source: Source) -> FlatModel:
    return parse(decode(source.contents, source.name), source.name)


def parse(text: str, source: str = "<text>") -> FlatModel:
    builder = Builder(source)
    # Reading makes millions of objects and no garbage; collections would double its time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        _parse_into(builder, text)
        return builder.finish()
    except InputError as error:
        raise InputError(error.cause, error.source or source, error.line or builder.line) from None
    finally:
        if collecting:
            gc.enable()


def _contents(path: str, source: str) -> bytes:
    refuse_minizinc(path)
    try:
        if path != "-":
            with open(path, "rb") as file:
                return file.read()
        if sys.stdin is None:
            raise InputError("standard input is closed", source)
        return sys.stdin.buffer.read()
    except OSError as error:
        cause = "Is a directory" if os.path.isdir(path) else error.strerror  # Windows denies access
        raise InputError(f"cannot read the file: {cause}", source) from None


def refuse_minizinc(path: str, *others: str) -> None:
    """If the path is a MiniZinc file, raise an error that gives the command to use instead."""
    if not path.lower().endswith((".mzn", ".dzn")):
        return
    from shlex import join

    words = [path, *others]
    if not any(word.lower().endswith(".mzn") for word in words):
        words.insert(0, "model.mzn")
    what = "a MiniZinc model" if path.lower().endswith(".mzn") else "MiniZinc data"
    command = f"minizinc --solver fzn2amo {join(words)}"
    raise InputError(f"this is {what}, not FlatZinc; run: {command}", path)


def _parse_into(builder: Builder, text: str) -> None:
    first = next((char for char in text if not char.isspace()), None)
    if first is None:
        raise InputError("the file is empty, so it has no solve item")
    if first == "{":
        from fzn2amo.flatzinc.json_reader import parse_json

        parse_json(builder, text)
    else:
        _parse_text(builder, text)


def _parse_text(builder: Builder, text: str) -> None:
    """The scanner takes regular items, and Lark each item that stops it."""
    ascii_copy = text.encode("ascii", "replace")  # one byte for each character
    position, line = scan(builder, text, ascii_copy, 0, 1)
    while position < len(text):
        from fzn2amo.flatzinc.grammar import parse_item

        position, line = scan(builder, text, ascii_copy, *parse_item(builder, text, position, line))
    builder.line = line - text.endswith("\n")
