"""What the workers have found out about a model without a solution."""

import math
import time

from fzn2amo.events import Conflict

# A first conflict is shown only if the last one takes longer than this to follow.
_PREVIEW_SECONDS = 0.5


class Findings:
    """Keeps the best of each kind, since several workers may be shrinking."""

    def __init__(self) -> None:
        self.conflict: Conflict | None = None
        self.core: list[str] | None = None
        self._preview_time = math.inf
        self._inquirers: set[int] = set()
        self._is_finished = False

    @property
    def is_awaited(self) -> bool:
        return bool(self._inquirers) and not self._is_finished

    def note_inquiry(self, worker: int, is_under_way: bool) -> None:
        self._inquirers.add(worker)
        self._is_finished |= not is_under_way

    def note_death(self, worker: int) -> None:
        self._inquirers.discard(worker)

    def add_conflict(self, conflict: Conflict) -> None:
        if self.conflict is None:
            self._preview_time = time.monotonic() + _PREVIEW_SECONDS
        self.conflict = min(conflict, self.conflict or conflict, key=_rank)

    def add_core(self, names: list[str]) -> None:
        if self.core is None or len(names) < len(self.core):
            self.core = names

    @property
    def seconds_to_preview(self) -> float:
        return max(0.0, self._preview_time - time.monotonic())

    def take_preview(self) -> Conflict | None:
        """The conflict so far, once, when it is due."""
        if self.seconds_to_preview > 0:
            return None
        self._preview_time = math.inf
        return self.conflict if self.is_awaited else None


def _rank(conflict: Conflict) -> tuple[bool, int]:
    return not conflict.is_minimal, len(conflict.constraints)
