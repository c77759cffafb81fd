"""The exchange between workers, in one process: a later worker hears what the first reported."""

from contextlib import contextmanager
from random import Random

from fzn2amo.events import News
from fzn2amo.native._core import Board
from tests.support.solving import Recorder

from .patching import replace

_MOST_WORKERS = 9


class Boards:
    """A worker that repeats the first one's preparation gets its boards, as if it were forked."""

    def __init__(self, stack):
        self._made, self._reused = [], []
        replace(stack, "fzn2amo.schedule.plan.Board", lambda _: self._board)

    @contextmanager
    def reused(self):
        self._reused = self._made[:]
        yield
        self._reused = []

    def _board(self, workers):
        self._made.append(self._reused.pop(0) if self._reused else Board(_MOST_WORKERS))
        return self._made[-1]


class Speaker(Recorder):
    """Keeps its solutions and bounds in order, as the news that a supervisor would pass on."""

    def __init__(self):
        super().__init__()
        self.reports = []

    def solution(self, solution):
        super().solution(solution)
        self._report()

    def bound(self, bound):
        super().bound(bound)
        self._report()

    def _report(self):
        self.reports.append((self.solutions[-1:], self.bounds[-1] if self.bounds else None))


class Listener(Recorder):
    """Once `reports` are set, it hears them at a seeded pace. Their solutions count as its own."""

    def __init__(self, seed):
        super().__init__()
        self.reports = []
        self._random = Random(seed)
        self._sign = 1

    def sense(self, sense):
        self._sign = -1 if sense == "maximize" else 1

    def solution(self, solution):
        last = self.solutions[-1].objective if self.solutions else None
        if last is None or self._sign * solution.objective < self._sign * last:
            super().solution(solution)

    def news(self):
        count = self._random.choice((0, 0, 1, 1, 2, 3))
        heard, self.reports = self.reports[:count], self.reports[count:]
        if not heard:
            return None
        solutions, bound = heard[-1]
        for solution in solutions:
            self.solution(solution)
            return News(solution.objective, solution.packed_assignment, bound)
        return News(None, b"", bound)
