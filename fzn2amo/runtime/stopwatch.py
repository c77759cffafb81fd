"""The time spent in each stage."""


class Stopwatch:
    """Moments are readings of `time.monotonic`, which all processes share."""

    def __init__(self, started: float) -> None:
        self.started = started
        self.stage = "start"
        self._entered = started
        self._search_began: float | None = None
        self._spent: dict[str, float] = {}

    def enter(self, stage: str, moment: float) -> None:
        self._spent = self._spent_until(moment)
        self.stage, self._entered = stage, moment
        if stage in ("firstSearch", "search") and self._search_began is None:
            self._search_began = moment

    def statistics(self, moment: float) -> dict[str, float]:
        search_began = moment if self._search_began is None else self._search_began
        times = {"init": search_began - self.started, "solve": moment - search_began}
        times |= self._spent_until(moment)
        return {f"{name}Time": round(seconds, 4) for name, seconds in times.items()}

    def _spent_until(self, moment: float) -> dict[str, float]:
        total = self._spent.get(self.stage, 0.0) + moment - self._entered
        return self._spent | {self.stage: total}
