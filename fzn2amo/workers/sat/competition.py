"""One call of a program by the SAT Competition's rules: DIMACS in, `s` and `v` lines out."""

import os
import tempfile
from collections.abc import Iterable
from typing import IO

from fzn2amo.errors import Error, GaveUp
from fzn2amo.system import describe_exit
from fzn2amo.system.commands import Keeper, input_file, split_command

_PLACEHOLDER = "{}"
_EXIT_CODES = {b"SATISFIABLE": 10, b"UNSATISFIABLE": 20}
_QUOTED_BYTES = 200


def solve_externally(command: str, dimacs: bytes, variable_count: int) -> bytearray | None:
    """A truth byte for each variable, from index 1, or None if the formula is unsatisfiable.

    A variable that the answer leaves out is false. The caller checks the model.
    """
    words = split_command(command)
    try:
        with input_file(dimacs) as (formula, path), tempfile.TemporaryFile() as complaints:
            code, lines = _run(words, formula, path, complaints)
            try:
                return _interpret(code, lines, variable_count)
            except ValueError as error:
                raise Error(f"external solver {words[0]} {error}{_quote(complaints)}") from None
    except OSError as error:
        raise Error(f"cannot run external solver {words[0]}: {error.strerror}") from None


def _run(
    words: list[str], formula: IO[bytes], path: str, complaints: IO[bytes]
) -> tuple[int, list[bytes]]:
    """The exit code, and the lines of the answer."""
    program, *arguments = words
    if not any(_PLACEHOLDER in word for word in arguments):
        arguments.append(_PLACEHOLDER)
    arguments = [word.replace(_PLACEHOLDER, path) for word in arguments]
    with Keeper([program, *arguments], formula.fileno(), complaints.fileno()) as keeper:
        lines = [line for line in keeper.output if line[:1] in b"sv" and line[1:2].isspace()]
        return keeper.exit_code(), lines


def _interpret(code: int, lines: list[bytes], variable_count: int) -> bytearray | None:
    if code < 0:
        raise ValueError(describe_exit(code))
    verdicts = {line[1:].strip() for line in lines if line.startswith(b"s")}
    if not verdicts:
        raise ValueError(f"exited with code {code} and no 's' line")
    if len(verdicts) > 1:
        raise ValueError("gave 's' lines that contradict each other")
    (verdict,) = verdicts
    if verdict == b"UNKNOWN":
        raise GaveUp("the external solver answered UNKNOWN")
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
