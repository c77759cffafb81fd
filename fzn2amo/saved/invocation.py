"""Finds the MiniZinc command that started this solver, and in it the model and its data.

MiniZinc tells a solver nothing but the FlatZinc, whatever the solver's configuration asks for.
"""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress

from fzn2amo.options import TABLE

# Only these flags are repeated. Others, such as `-o`, might write over the user's files.
_KEPT = {
    *("-D", "--cmdline-data", "--cmdline-json-data", "-d", "--data", "-m", "--model", "--solver"),
    *("-I", "--search-dir", "-G", "--globals-dir", "--mzn-globals-dir", "--stdlib-dir"),
    *("--output-mode", "-r", "--seed", "--random-seed"),
}
_KEPT_SWITCHES = {"--output-objective", "--output-output-item", "--allow-multiple-assignments"}
_PARAMETER_FILES = {"--param-file", "--param-file-no-push"}
# The values of these may look like a model or its data.
_SKIPPED = {
    *("-o", "--output-to-file", "--fzn", "--output-fzn-to-file", "--output-raw"),
    *("--solution-checker", "--output-non-canonical", "--fzn-flag", "--fzn-flags"),
    *(option.flag for option in TABLE if option.kind is str),
}


def calling_command() -> list[str]:
    """The program and the words that decide its FlatZinc, if MiniZinc is the caller."""
    import psutil

    with suppress(psutil.Error, OSError):
        for process in psutil.Process().parents():
            if os.path.splitext(process.name())[0].lower() == "minizinc":
                words = list(input_words(process.cmdline()[1:]))
                has_model = any(word.endswith(".mzn") for word in words)
                return [process.exe(), *words] if has_model else []
    return []


def input_words(words: Iterable[str]) -> Iterator[str]:
    rest = iter(words)
    for word in rest:
        if word in _KEPT:
            yield from (word, next(rest, ""))
        elif word in _SKIPPED:
            next(rest, None)
        elif word in _PARAMETER_FILES:
            yield from input_words(_parameters(next(rest, "")))
        elif word.startswith("-"):
            if word in _KEPT_SWITCHES or word[:2] in ("-D", "-I", "-G", "-O"):
                yield word
        elif word.endswith(".mpc"):
            yield from input_words(_parameters(word))
        elif word.endswith((".mzn", ".dzn", ".json")) and not word.endswith(".mzc.mzn"):
            yield word


def _parameters(path: str) -> Iterator[str]:
    """The IDE passes its flags in such a file."""
    with suppress(OSError, ValueError, AttributeError), open(path, "rb") as file:
        for name, values in json.load(file).items():
            for value in values if isinstance(values, list) else [values]:
                flag = name if name.startswith("-") else f"--{name}"
                if value is True or isinstance(value, str):
                    yield from (flag,) if value is True else (flag, value)
