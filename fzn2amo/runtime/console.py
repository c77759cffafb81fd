"""The audience of the command: FlatZinc's output format on stdout, and all else on stderr."""

from collections.abc import Mapping
from contextlib import suppress

from fzn2amo.errors import Error
from fzn2amo.events import OutputValue, Statistic
from fzn2amo.flatzinc import printer
from fzn2amo.options import Options
from fzn2amo.runtime import progress
from fzn2amo.runtime.channel import write_all
from fzn2amo.runtime.standings import Standings

_STATUS_LINES = {
    "OPTIMAL_SOLUTION": printer.COMPLETE,
    "ALL_SOLUTIONS": printer.COMPLETE,
    "UNSATISFIABLE": printer.UNSATISFIABLE,
    "UNKNOWN": printer.UNKNOWN,
}


class Console:
    def __init__(self, path: str, options: Options) -> None:
        self.wants_progress = progress.is_wanted(path)
        self._exports = options.exports
        self._line = progress.ProgressLine()

    def render(self, outputs: list[OutputValue]) -> bytes:
        return printer.format_solution(outputs).encode()

    def solution(self, text: bytes, objective: float | None) -> None:
        self.clear()
        write_stdout(text)

    def warn(self, text: str) -> None:
        self.note(f"fzn2amo: warning: {text}")

    def note(self, text: str) -> None:
        write_stderr(f"{self._line.erase()}{text}\n")

    def progress(self, stage: str, seconds: float, standings: Standings) -> None:
        write_stderr(self._line.draw(stage, seconds, standings))

    def conclude(self, status: str) -> None:
        self.clear()
        if status in _STATUS_LINES and not self._exports:
            write_stdout(f"{_STATUS_LINES[status]}\n".encode())

    def statistics(self, values: Mapping[str, Statistic]) -> None:
        self.clear()
        write_stdout(printer.format_statistics(values).encode())

    def clear(self) -> None:
        write_stderr(self._line.erase())


def write_stdout(data: bytes) -> None:
    try:
        write_all(1, data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Error(f"cannot write to standard output: {error.strerror}") from None


def write_stderr(text: str) -> None:
    with suppress(OSError):  # a lost message must not cost the answer
        write_all(2, text.encode(errors="backslashreplace"))
