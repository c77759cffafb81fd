"""The process behind one API call: a supervisor whose audience is the caller, over stdout.

It is a new interpreter, since forking a caller that has threads is unsafe, and since a supervisor
needs the signals of its process for itself.
"""

import gc
import json
import marshal
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from fzn2amo.api.results import render
from fzn2amo.errors import Error
from fzn2amo.events import Conflict, Dropped, OutputValue, Remarks, Statistic
from fzn2amo.files import leads_to
from fzn2amo.options import Options
from fzn2amo.runtime.channel import flatten_error, pack
from fzn2amo.runtime.standings import Standings
from fzn2amo.runtime.start import supervise
from fzn2amo.system import write_all


def _send(*message: Any) -> None:
    write_all(1, pack(*message))


class _Caller:
    wants_progress = False

    def __init__(self, is_for_minizinc: bool) -> None:
        self._is_for_minizinc = is_for_minizinc

    def render(self, outputs: list[OutputValue], remarks: Remarks) -> bytes:
        return marshal.dumps((render(outputs, self._is_for_minizinc), *remarks), 2)

    def solution(self, text: bytes, objective: float | None, bound: float | None) -> None:
        _send("solution", text, objective, bound)

    def warn(self, text: str) -> None:
        _send("warn", text)

    def note(self, text: str) -> None:
        _send("note", text)

    def progress(self, stage: str, seconds: float, standings: Standings) -> None:
        """A library draws nothing on its caller's terminal."""

    def preview(self, conflict: Conflict) -> None:
        """The caller gets only the last conflict."""

    def conflict(self, conflict: Conflict | None) -> None:
        if conflict is not None:
            _send("conflict", conflict.constraints, conflict.is_minimal)

    def dropped(self, dropped: Dropped) -> None:
        _send("dropped", dropped.constraints, dropped.is_fewest)

    def core(self, names: list[str]) -> None:
        _send("core", names)

    def conclude(self, status: str) -> None:
        _send("status", status)

    def statistics(self, values: Mapping[str, Statistic]) -> None:
        _send("statistics", dict(values))


def main() -> None:
    gc.disable()
    path, fields, started = json.loads(sys.argv[1])
    options = Options(*fields)
    with suppress(BrokenPipeError):
        try:
            if any(leads_to(file, 1) for file in options.files):
                raise Error("only the command can write a file to standard output")
            supervise(path, options, _Caller(bool(options.model_command)), started)
        except Error as error:
            _send("error", *flatten_error(error))
    os._exit(0)
