"""Follows the best objective and the bound, for `--gap`, `--stall`, `--state`, `--plot`."""

import math
import time
from collections.abc import Iterable
from operator import mul

from fzn2amo.events import Place, State
from fzn2amo.files import replacing
from fzn2amo.options import Options, pareto_names
from fzn2amo.runtime.standings import Standings
from fzn2amo.stopping import StopRule

_SAVE_SECONDS = 1.0
_SAVE_SHARE = 0.05  # of the time, at most


class Follower:
    def __init__(self, options: Options, standings: Standings) -> None:
        self._options = options
        self._standings = standings
        self._rule = StopRule(options.gap, options.stall)
        self._started = time.monotonic()
        self._history: tuple[list[tuple[float, ...]], ...] = [], []  # of the best, and the bound
        self._state: State | None = None
        self._saved: State | None = None
        self._may_save = False
        self._next_save = 0.0

    @property
    def is_satisfied(self) -> bool:
        return self._rule.seconds_left(time.monotonic()) == 0

    @property
    def patience(self) -> float:
        """The seconds until it needs a call of `follow`, if nothing else happens."""
        now = time.monotonic()
        save = self._next_save - now if self._is_unsaved else math.inf
        return max(0.0, min(save, self._rule.seconds_left(now)))

    def add_checkpoint(self, process: int, state: State) -> None:
        """Nothing is saved until the first process has found the file to be of this problem."""
        self._may_save |= process == 0
        kept = self._state or state
        best, runs = min(kept, state, key=_rank), kept.runs or state.runs
        self._state = best._replace(bound=_tighter(kept.bound, state.bound), runs=runs)

    def follow(self, is_last: bool) -> None:
        """Raises Error if the state cannot be written."""
        standings, now = self._standings, time.monotonic()
        if standings.sense in ("minimize", "maximize"):  # else each round has a rule of its own
            self._rule.scale = standings.scale or 1
            self._rule.note(standings.objective, standings.bound, now)
        if self._options.plot is not None:
            values = map(standings.shown, (standings.objective, standings.bound))
            for history, value in zip(self._history, values, strict=True):
                if value is not None and not (history and history[-1][1] == value):
                    history.append((now - self._started, value))
        if self._state is not None and (bound := standings.bound) is not None:
            cost = -bound if standings.sense == "maximize" else bound
            self._state = self._state._replace(bound=_tighter(self._state.bound, cost))
        if is_last or now >= self._next_save:
            self._save()

    def draw(self, path: str, front: Iterable[Place]) -> bool:
        """Tell whether there was anything to draw."""
        from fzn2amo.runtime import plot

        if self._options.pareto is not None:
            words = pareto_names(self._options.pareto)
            signs = [-1 if word.startswith("+") else 1 for word in words]
            points = [tuple(map(mul, signs, costs)) for costs in front]
            text = points and plot.draw_front([word.lstrip("+") for word in words], points)
        else:
            best, bounds = self._history
            seconds = time.monotonic() - self._started
            text = (best or bounds) and plot.draw_progress(best, bounds, seconds)
        if isinstance(text, str):
            with replacing(path) as file:
                file.write(text.encode(errors="replace"))
        return bool(text)

    @property
    def _is_unsaved(self) -> bool:
        return self._may_save and self._state != self._saved

    def _save(self) -> None:
        if self._is_unsaved and self._state and self._options.state:
            from fzn2amo.saved.state import save_state

            started, self._saved = time.monotonic(), self._state
            save_state(self._options.state, self._state)
            ended = time.monotonic()
            # The first solution is worth saving at once.
            pause = _SAVE_SECONDS if self._state.values is not None else 0.0
            self._next_save = ended + max(pause, (ended - started) / _SAVE_SHARE)


def _rank(state: State) -> tuple[bool, bool, int]:
    return state.values is None, state.cost is None, state.cost or 0


def _tighter(first: int | None, second: int | None) -> int | None:
    return max((bound for bound in (first, second) if bound is not None), default=None)
