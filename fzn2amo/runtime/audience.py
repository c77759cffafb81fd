"""Whom a supervisor reports to: a person or MiniZinc on the console, or the Python API."""

from collections.abc import Mapping
from typing import Protocol

from fzn2amo.events import OutputValue, Statistic
from fzn2amo.runtime.standings import Standings


class Audience(Protocol):
    @property
    def wants_progress(self) -> bool:
        """Whether to call `progress` several times a second."""

    def render(self, outputs: list[OutputValue]) -> bytes:
        """Runs in the worker, so that a long solution costs the supervisor only a write."""

    def solution(self, text: bytes, objective: float | None) -> None:
        """A rendered solution that is to be shown."""

    def warn(self, text: str) -> None: ...

    def note(self, text: str) -> None:
        """Lines of the log or of the explanation."""

    def progress(self, stage: str, seconds: float, standings: Standings) -> None: ...

    def conclude(self, status: str) -> None:
        """The run is over, and has not failed."""

    def statistics(self, values: Mapping[str, Statistic]) -> None: ...
