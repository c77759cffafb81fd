"""The best solution and the best bound so far, and their way to the other workers and the user."""

import marshal
from collections.abc import Callable

from fzn2amo.events import Reporter
from fzn2amo.model import Assignment, Model

# Checks a solution against the flat model, and reports it with its packed assignment.
Publish = Callable[[Assignment, bytes], None]


class Pool:
    """The one owner of the objective's bounds: what is still wanted costs `lower..ceiling`.

    The model's own objective is `sign * cost`, and is shown divided by `scale`.
    """

    def __init__(
        self, model: Model, sense: str, publish: Publish, reporter: Reporter, scale: int = 1
    ) -> None:
        self.reporter = reporter
        self.publish = publish
        self.best: Assignment | None = None
        self.lower, self.ceiling = (0, 0) if model.objective is None else model.objective.bounds()
        self._first_lower = self.lower
        self._objective = model.objective
        self._sizes = model.variable_count + 1, len(model.integers)
        self._sign = -1 if sense == "maximize" else 1
        self._scale = scale
        self._is_published = True
        self._finder = self._prover = "the domains"
        self._logged = self.lower, self.ceiling
        if model.objective is not None:
            reporter.bound(self._sign * self.lower)

    @property
    def is_settled(self) -> bool:
        """Whether there is nothing left to look for."""
        return self.lower > self.ceiling

    @property
    def open_share(self) -> float:
        """How much of the gap below the best solution the search has still to prove."""
        return (self.ceiling + 1 - self.lower) / max(self.ceiling + 1 - self._first_lower, 1)

    def improve(self, assignment: Assignment, finder: str) -> None:
        """Take a better solution. Checking takes time, so all but the first wait for `flush`."""
        is_first = self.best is None
        cost = 0 if self._objective is None else self._objective.evaluate(assignment)
        if not (is_first or cost <= self.ceiling):
            return
        self.best, self.ceiling, self._finder = assignment, cost - 1, finder
        self._is_published = False
        if is_first:
            self.flush()

    def raise_lower(self, lower: int, prover: str) -> None:
        """Nothing within the ceiling costs less than this."""
        lower = min(lower, self.ceiling + 1)
        if lower > self.lower:
            self.lower, self._prover = lower, prover
            if not self.is_settled and self._objective is not None:
                self.reporter.bound(self._sign * lower)

    def exhaust(self, prover: str) -> None:
        self.raise_lower(self.ceiling + 1, prover)

    def original(self, assignment: Assignment) -> Assignment:
        """The part of an assignment that all searches number alike."""
        booleans, integers = self._sizes
        return Assignment(assignment.truths[:booleans], list(assignment.integers[:integers]))

    def flush(self) -> None:
        if not self._is_published and self.best is not None:
            self._is_published = True
            truths, integers = self.original(self.best)
            self.publish(self.best, marshal.dumps((bytes(truths), list(integers))))

    def finish(self) -> None:
        """Report a settled problem."""
        self.flush()
        self.log()
        if self.best is None or self._objective is not None:
            self.reporter.exhausted()

    def listen(self) -> None:
        """Take what the other workers have found."""
        news = self.reporter.news()
        if news is None:
            return
        if news.objective is not None and self._sign * news.objective <= self.ceiling:
            truths, integers = marshal.loads(news.packed_assignment)
            self.best = Assignment(bytearray(truths), integers)
            self.ceiling = self._sign * news.objective - 1
            self._is_published, self._finder = True, "another worker"
        if news.bound is not None and self._sign * news.bound > self.lower:
            self.lower, self._prover = self._sign * news.bound, "another worker"

    def log(self) -> None:
        """One line for `-v`, if anything has changed."""
        if self._logged == (self.lower, self.ceiling):
            return
        self._logged = self.lower, self.ceiling
        if self.best is None and self.is_settled:
            self.reporter.log(f"no solution ({self._prover})")
        elif self._objective is None:
            self.reporter.log(f"a solution ({self._finder})")
        else:
            self.reporter.log(self._standing())

    def _standing(self) -> str:
        cost = self.ceiling + 1
        lower = min(self.lower, cost)
        bound = f"bound {self._shown(lower)} ({self._prover})"
        if self.best is None:
            return f"no solution yet, {bound}"
        gap = (cost - lower) / max(abs(cost), abs(lower), 1)
        return f"best {self._shown(cost)} ({self._finder}), {bound}, gap {gap:.2%}"

    def _shown(self, cost: int) -> float:
        return self._sign * cost if self._scale == 1 else self._sign * cost / self._scale
