"""The audience of the command: FlatZinc's output format on stdout, and all else on stderr."""

from collections.abc import Mapping
from contextlib import suppress

from fzn2amo.errors import Error
from fzn2amo.events import Conflict, Dropped, OutputValue, Remarks, Statistic
from fzn2amo.flatzinc import printer
from fzn2amo.options import Options
from fzn2amo.runtime import progress
from fzn2amo.runtime.standings import Standings
from fzn2amo.system import write_all

_STATUS_LINES = {
    "OPTIMAL_SOLUTION": printer.COMPLETE,
    "ALL_SOLUTIONS": printer.COMPLETE,
    "UNSATISFIABLE": printer.UNSATISFIABLE,
    "UNKNOWN": printer.UNKNOWN,
}
_PREVIEW_LINES = 10


class Console:
    def __init__(self, path: str, options: Options) -> None:
        self.wants_progress = progress.is_wanted(path)
        self._exports = options.exports
        self._line = progress.ProgressLine()

    def render(self, outputs: list[OutputValue], remarks: Remarks) -> bytes:
        return (printer.format_remarks(remarks) + printer.format_solution(outputs)).encode()

    def solution(self, text: bytes, objective: float | None, bound: float | None) -> None:
        self.clear()
        write_stdout(text)

    def warn(self, text: str) -> None:
        self.note(f"fzn2amo: warning: {text}")

    def note(self, text: str) -> None:
        write_stderr(f"{self._line.erase()}{text}\n")

    def progress(self, stage: str, seconds: float, standings: Standings) -> None:
        write_stderr(self._line.draw(stage, seconds, standings))

    def preview(self, conflict: Conflict) -> None:
        lines = conflict.constraints[:_PREVIEW_LINES]
        if (rest := len(conflict.constraints) - len(lines)) > 0:
            lines.append(f"and {rest} more")
        self._comment(f"{_claim(conflict)} Looking for a smaller set...", lines, [])

    def conflict(self, conflict: Conflict | None) -> None:
        if conflict is None:
            self._comment("The run stopped before it found which constraints conflict.", [], [])
        elif not conflict.constraints:
            self._comment("The variables' domains alone leave no solution.", [], conflict.advice)
        else:
            state = "The set is minimal."
            if not conflict.is_minimal:
                state = "The run stopped before the set was known to be minimal."
            self._comment(f"{_claim(conflict)} {state}", conflict.constraints, conflict.advice)

    def dropped(self, dropped: Dropped) -> None:
        count = len(dropped.constraints)
        claim = "the fewest possible" if dropped.is_fewest else "not known to be the fewest"
        heading = f"Dropped {count} constraint{'s' * (count > 1)}, {claim}:"
        heading = heading if count else "No constraint needs to be dropped."
        self._comment(heading, dropped.constraints, dropped.advice)

    def core(self, names: list[str]) -> None:
        self.clear()
        write_stdout(f"%%%mzn-core: [{', '.join(names)}]\n".encode())

    def _comment(self, heading: str, items: list[str], notes: list[str]) -> None:
        self.clear()
        lines = [heading, *(f"  {item}" for item in items), *notes]
        write_stdout("".join(f"% {line}\n" for line in lines).encode())

    def conclude(self, status: str) -> None:
        self.clear()
        if status in _STATUS_LINES and not self._exports:
            write_stdout(f"{_STATUS_LINES[status]}\n".encode())

    def statistics(self, values: Mapping[str, Statistic]) -> None:
        self.clear()
        write_stdout(printer.format_statistics(values).encode())

    def clear(self) -> None:
        write_stderr(self._line.erase())


def _claim(conflict: Conflict) -> str:
    count = len(conflict.constraints)
    return "This constraint cannot hold." if count == 1 else f"These {count} constraints conflict."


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
