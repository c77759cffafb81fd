"""The exchange between workers, in one process: a later worker hears what the first reported."""

from random import Random

from fzn2amo.events import News
from tests.support.solving import Recorder


class Speaker(Recorder):
    """Keeps its solutions and bounds in order, as the news that a supervisor would pass on."""

    def __init__(self):
        super().__init__()
        self.reports = []
        self.batches = []

    def share_clauses(self, batch, count):
        self.batches.append(batch)

    def solution(self, solution):
        super().solution(solution)
        self._report()

    def bound(self, bound):
        super().bound(bound)
        self._report()

    def _report(self):
        self.reports.append((self.solutions[-1:], self.bounds[-1] if self.bounds else None))


class Listener(Recorder):
    """It hears a speaker at a seeded pace. The speaker's solutions count as its own."""

    def __init__(self, speaker, seed):
        super().__init__()
        self.reports = speaker.reports
        self._batches = speaker.batches
        self._random = Random(seed)
        self._sign = 1

    def sense(self, sense):
        self._sign = -1 if sense == "maximize" else 1

    def solution(self, solution):
        last = self.solutions[-1].objective if self.solutions else None
        if last is None or self._sign * solution.objective < self._sign * last:
            super().solution(solution)

    def shared_clauses(self):
        count = self._random.choice((0, 1, 5))
        heard, self._batches = self._batches[:count], self._batches[count:]
        return heard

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
