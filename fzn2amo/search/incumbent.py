"""The best solution and the best bound so far, and their way to the other workers and the user."""

import marshal
from collections.abc import Callable

from fzn2amo.events import Reporter
from fzn2amo.model import Assignment, Model

# Checks a solution against the flat model, and reports it with a packed_assignment.
Publish = Callable[[Assignment, bytes], None]


class Incumbent:
    """`sign * cost` is the model's own objective. No solution costs less than `lower`."""

    def __init__(self, model: Model, sign: int, publish: Publish, reporter: Reporter) -> None:
        self.model = model
        self.sign = sign
        self.reporter = reporter
        self.best: Assignment | None = None
        self.cost = 0
        self.lower, self.ceiling = (
            model.objective.bounds() if model.objective is not None else (0, 0)
        )
        self.publish = publish
        self._is_published = True
        if model.objective is not None:
            reporter.bound(sign * self.lower)

    @property
    def is_settled(self) -> bool:
        """Whether there is nothing left to look for. What is looked for costs at most `ceiling`."""
        return self.lower > self.ceiling

    def improve(self, assignment: Assignment) -> None:
        """Take a better solution. Checking takes time, so all but the first wait for `flush`."""
        is_first = self.best is None
        objective = self.model.objective
        cost = 0 if objective is None else objective.evaluate(assignment)
        if not (is_first or cost < self.cost):
            return
        self._keep(assignment, cost)
        self._is_published = False
        if is_first:
            self.flush()

    def _keep(self, assignment: Assignment, cost: int) -> None:
        self.best, self.cost = assignment, cost
        self.ceiling = min(self.ceiling, cost - 1)

    def raise_lower(self, lower: int) -> None:
        """Nothing within the ceiling costs less than this."""
        lower = min(lower, self.ceiling + 1)
        if lower > self.lower:
            self.lower = lower
            if not self.is_settled:
                self.reporter.bound(self.sign * lower)

    def exhaust(self) -> None:
        self.raise_lower(self.ceiling + 1)

    def flush(self) -> None:
        if not self._is_published and self.best is not None:
            self._is_published = True
            truths = bytes(self.best.truths[: self.model.variable_count + 1])
            self.publish(self.best, marshal.dumps((truths, list(self.best.integers))))

    def finish(self) -> None:
        """Report a settled problem."""
        self.flush()
        if self.best is None or self.model.objective is not None:
            self.reporter.exhausted()

    def listen(self) -> None:
        """Take what the other workers have found."""
        news = self.reporter.news()
        if news is None:
            return
        if news.objective is not None and self.sign * news.objective <= self.ceiling:
            truths, integers = marshal.loads(news.packed_assignment)
            self._keep(Assignment(bytearray(truths), integers), self.sign * news.objective)
            self._is_published = True
        if news.bound is not None:
            self.lower = max(self.lower, self.sign * news.bound)
