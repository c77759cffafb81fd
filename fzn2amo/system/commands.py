"""Other programs: finding the one that the user names, and giving it a file to read."""

import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from fzn2amo.errors import Error
from fzn2amo.files import discard_draft, draft_path

if sys.platform == "win32":
    from fzn2amo.system.jobs import Keeper
else:
    from fzn2amo.system.keeper import Keeper

__all__ = ["Keeper", "discard_input", "input_file", "split_command"]


def split_command(command: str, role: str = "external solver") -> list[str]:
    """The words of a user's command. Raises Error unless its program can be run."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if os.sep == "\\":
        lexer.escape = ""
    try:
        words = list(lexer)
    except ValueError as error:
        raise Error(f"cannot split the {role}'s command: {str(error).lower()}") from None
    if not words or not words[0]:
        raise Error(f"the {role}'s command is empty")
    if shutil.which(words[0]) is None:
        exists = os.path.dirname(words[0]) and os.path.exists(words[0])
        cause = "Not an executable file" if exists else "No such file or directory"
        raise Error(f"cannot run {role} {words[0]}: {cause}")
    return words


@contextmanager
def input_file(contents: bytes) -> Iterator[tuple[IO[bytes], str]]:
    """A file for a program's standard input, and a path by which the program can open it."""
    if sys.platform == "win32":
        path = draft_path(_input_target(), os.getpid())
        discard_input(os.getpid())
        try:
            with open(path, "x+b") as file:
                file.write(contents)
                file.seek(0)
                yield file, path
        finally:
            discard_input(os.getpid())
    else:
        with tempfile.TemporaryFile() as file:  # without a name, so nothing is ever left
            file.write(contents)
            file.seek(0)
            path = f"/proc/{os.getpid()}/fd/{file.fileno()}"  # its children can open that too
            yield file, path if os.path.exists(path) else "/dev/stdin"


def discard_input(writer: int) -> None:
    """Remove the `input_file` that the process `writer` may have left when it was killed."""
    discard_draft(_input_target(), writer)


def _input_target() -> str:
    return os.path.join(tempfile.gettempdir(), "input")
