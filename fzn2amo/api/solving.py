"""Solving a FlatZinc file from Python."""

import json
import marshal
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Generator
from contextlib import closing
from typing import Any

from fzn2amo.api.results import ModelWarning, Result, Status
from fzn2amo.errors import Error
from fzn2amo.options import Options, make_options
from fzn2amo.runtime.channel import Inbox, Message, restore_error
from fzn2amo.system import DETACHED

Setting = bool | int | str | os.PathLike[str] | None


def solve(path: str | os.PathLike[str], **options: Setting) -> Result:
    """Solve a FlatZinc file. Each option is the field of `Options` that a flag would set.

    Raises InputError for a bad model, Error if the run fails, and TypeError or ValueError for a
    bad option. Reaching `time_limit_ms` is no error: the result has the best solution found.
    """
    solution = objective = conflict = core = None
    status, statistics, is_minimal = Status.UNKNOWN, {}, False
    with closing(_run(os.fspath(path), _checked(options | {"statistics": True}))) as messages:
        for message in messages:
            match message:
                case ("solution", text, objective):
                    solution = marshal.loads(text)
                case ("status", name):
                    status = Status(name)
                case ("statistics", values):
                    statistics = values
                case ("conflict", constraints, is_minimal):
                    conflict = constraints
                case ("core", names):
                    core = names
    return Result(status, objective, solution, statistics, conflict, is_minimal, core)


def solutions(
    path: str | os.PathLike[str], **options: Setting
) -> Generator[dict[str, Any], None, None]:
    """Each solution of a satisfaction problem, or each improving one, as it is found.

    The search ends when the iterator is closed or dropped. Options and errors are as for `solve`.
    """
    messages = _run(os.fspath(path), _checked({"all_solutions": True} | options))
    return (marshal.loads(message[1]) for message in messages if message[0] == "solution")


def _checked(options: dict[str, Any]) -> Options:
    paths = {name: os.fspath(v) for name, v in options.items() if isinstance(v, os.PathLike)}
    return make_options(options | paths)


def _run(path: str, options: Options) -> Generator[Message, None, None]:
    request = json.dumps([path, options, time.monotonic()])
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", "from fzn2amo.api.child import main; main()", request],
        stdin=None if path == "-" else subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        **DETACHED,  # Ctrl-C is for the caller
    )
    assert child.stdout is not None
    inbox, has_concluded = Inbox(child.stdout.fileno()), False
    try:
        while inbox.is_open:
            for message in inbox.receive():
                match message:
                    case ("error", *fields):
                        raise restore_error(*fields)
                    case ("warn", text):
                        warnings.warn(text, ModelWarning, stacklevel=3)
                    case ("note", text):
                        print(text, file=sys.stderr)
                    case _:
                        has_concluded |= message[0] == "status"
                        yield message
    finally:
        child.stdout.close()
        child.terminate()
        child.wait()
    if not has_concluded:
        raise Error(f"the solver's process ended early, with code {child.returncode}")
