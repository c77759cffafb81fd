"""Whom a supervisor reports to: a person or MiniZinc on the console, or the Python API."""

from collections.abc import Mapping
from typing import Protocol

from fzn2amo.events import Conflict, Dropped, OutputValue, Remarks, Statistic
from fzn2amo.runtime.standings import Standings


class Audience(Protocol):
    @property
    def wants_progress(self) -> bool:
        """Whether to call `progress` several times a second."""

    def render(self, outputs: list[OutputValue], remarks: Remarks) -> bytes:
        """Runs in the worker, so that a long solution costs the supervisor only a write."""

    def solution(self, text: bytes, objective: float | None, bound: float | None) -> None:
        """A rendered solution that is to be shown."""

    def warn(self, text: str) -> None: ...

    def note(self, text: str) -> None:
        """Lines of the log or of the explanation."""

    def progress(self, stage: str, seconds: float, standings: Standings) -> None: ...

    def preview(self, conflict: Conflict) -> None:
        """A first answer to `--why`, which is still being shrunk."""

    def conflict(self, conflict: Conflict | None) -> None:
        """The last answer to `--why`. None if the run ended before it had one."""

    def dropped(self, dropped: Dropped) -> None:
        """The answer to `--relax`, ahead of the solutions."""

    def core(self, names: list[str]) -> None:
        """These assumptions cannot all hold."""

    def conclude(self, status: str) -> None:
        """The run is over, and has not failed."""

    def statistics(self, values: Mapping[str, Statistic]) -> None: ...
