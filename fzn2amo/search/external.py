"""Solving with an outside program that reads DIMACS and answers in SAT Competition format.

The formula is in a file without a name, so nothing is left however the run ends. The program
stays in the worker's process group, and is killed with it.
"""

import os
import shlex
import signal
import tempfile
from collections.abc import Iterable
from typing import IO

from fzn2amo.errors import Error

_PLACEHOLDER = "{}"
_EXIT_CODES = {b"SATISFIABLE": 10, b"UNSATISFIABLE": 20}
_QUOTED_BYTES = 200


def solve_externally(command: str, dimacs: bytes, variable_count: int) -> bytearray | None:
    """A truth byte for each variable, from index 1, or None if the formula is unsatisfiable.

    A variable that the answer leaves out is false. The caller checks the model.
    """
    words = _split(command)
    try:
        with tempfile.TemporaryFile() as formula, tempfile.TemporaryFile() as complaints:
            formula.write(dimacs)
            formula.seek(0)
            code, lines = _run(words, formula, complaints)
            try:
                return _interpret(code, lines, variable_count)
            except ValueError as error:
                raise Error(f"external solver {words[0]} {error}{_quote(complaints)}") from None
    except OSError as error:
        raise Error(f"cannot run external solver {words[0]}: {error.strerror}") from None


def _split(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise Error(f"cannot split the external solver's command: {str(error).lower()}") from None
    if not words or not words[0]:
        raise Error("the external solver's command is empty")
    return words if any(_PLACEHOLDER in word for word in words[1:]) else [*words, _PLACEHOLDER]


def _run(words: list[str], formula: IO[bytes], complaints: IO[bytes]) -> tuple[int, list[bytes]]:
    """The exit code, and the lines of the answer."""
    path = f"/proc/{os.getpid()}/fd/{formula.fileno()}"  # the program's children can open it too
    path = path if os.path.exists(path) else "/dev/stdin"
    arguments = [words[0], *(word.replace(_PLACEHOLDER, path) for word in words[1:])]
    reading_end, writing_end = os.pipe()
    with open(reading_end, "rb") as output:
        streams = enumerate((formula.fileno(), writing_end, complaints.fileno()))
        try:
            # Unlike subprocess, this can undo the worker's blocking of signals without a fork.
            child = os.posix_spawnp(
                words[0],
                arguments,
                os.environ,
                file_actions=[(os.POSIX_SPAWN_DUP2, source, target) for target, source in streams],
                setsigmask=(),
                setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),
            )
        finally:
            os.close(writing_end)
        lines = [line for line in output if line[:1] in b"sv" and line[1:2].isspace()]
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), lines


def _interpret(code: int, lines: list[bytes], variable_count: int) -> bytearray | None:
    if code < 0:
        raise ValueError(f"crashed ({signal.strsignal(-code)})")
    verdicts = {line[1:].strip() for line in lines if line.startswith(b"s")}
    if not verdicts:
        raise ValueError(f"exited with code {code} and no 's' line")
    if len(verdicts) > 1:
        raise ValueError("gave 's' lines that contradict each other")
    (verdict,) = verdicts
    answer = verdict[:_QUOTED_BYTES].decode(errors="replace")
    if verdict not in _EXIT_CODES:
        raise ValueError(f"answered {answer}")
    if code not in (0, _EXIT_CODES[verdict]):
        raise ValueError(f"answered {answer} but exited with code {code}")
    if verdict == b"UNSATISFIABLE":
        return None
    words = (word for line in lines if line.startswith(b"v") for word in line[1:].split())
    return _read_model(words, variable_count)


def _read_model(words: Iterable[bytes], variable_count: int) -> bytearray:
    try:
        literals = list(map(int, words))
    except ValueError:
        raise ValueError("gave a 'v' line that is not a list of literals") from None
    if not literals or literals.pop() != 0:
        raise ValueError("answered SATISFIABLE without a whole model in 'v' lines")
    truth = bytearray(variable_count + 1)
    for literal in literals:
        if not 0 < abs(literal) <= variable_count:
            raise ValueError(f"gave the literal {literal}, which is not in the formula")
        if literal > 0:
            truth[literal] = 1
    if any(truth[-literal] for literal in literals if literal < 0):
        raise ValueError("gave a variable both values")
    return truth


def _quote(complaints: IO[bytes]) -> str:
    """The last line of the program's standard error."""
    complaints.seek(max(0, complaints.seek(0, os.SEEK_END) - _QUOTED_BYTES))
    lines = complaints.read().decode(errors="replace").strip().splitlines()
    return f": {lines[-1]}" if lines else ""
