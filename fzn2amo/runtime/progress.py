"""The one-line display of a long run on a terminal."""

import os

from fzn2amo import system
from fzn2amo.runtime.standings import Standings

ERASE = "\r\x1b[K"

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1


class ProgressLine:
    """Gives the text to write, and remembers whether the line is on the screen."""

    def __init__(self) -> None:
        self._is_shown = False
        self._next_draw = _QUIET_SECONDS
        self._uses_colour = not os.environ.get("NO_COLOR")

    def draw(self, stage: str, seconds: float, standings: Standings) -> str:
        if seconds < self._next_draw or not system.can_draw():
            return ""
        self._next_draw = seconds + _REDRAW_SECONDS
        self._is_shown = True
        parts = [stage, f"{seconds:.1f} s"]
        if (best := standings.shown(standings.objective)) is not None:
            parts.append(f"best {best}")
        elif standings.solution_count:
            parts.append(f"solutions {standings.solution_count}")
        if (bound := standings.shown(standings.bound)) is not None:
            parts.append(f"bound {bound}")
        # A line that wraps could not be erased.
        line = "  ".join(parts)[: (os.get_terminal_size(2).columns or 80) - 1]
        return ERASE + (f"\x1b[36m{line}\x1b[0m" if self._uses_colour else line)

    def erase(self) -> str:
        was_shown, self._is_shown = self._is_shown, False
        return ERASE if was_shown else ""


def is_wanted(path: str) -> bool:
    is_typed_in = path == "-" and os.isatty(0)
    return os.isatty(2) and os.environ.get("TERM") != "dumb" and not is_typed_in
