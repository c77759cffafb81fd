"""The best solution and the best bound so far, and their way to the other workers and the user."""

import marshal
from collections.abc import Callable

from fzn2amo import log_table
from fzn2amo.errors import Stopped
from fzn2amo.events import Reporter
from fzn2amo.model import Assignment, Model

# Checks a solution against the flat model, and reports it with its packed assignment.
Publish = Callable[[Assignment, bytes], None]


class Pool:
    """The one owner of solutions and bounds: what is still wanted costs `lower..ceiling`.

    The model's own objective is `sign * cost`, and is shown divided by `scale`.
    """

    def __init__(
        self, model: Model, sense: str, publish: Publish, reporter: Reporter, scale: int = 1
    ) -> None:
        self.reporter = reporter
        self.publish = publish
        self.best: Assignment | None = None
        self.lower, self.ceiling = (0, 0) if model.objective is None else model.objective.bounds()
        self.fingerprint = b""  # of the problem, if other processes may be searching it
        self.work = 0  # as far as the workers have told
        self.check_work = 0  # the least work between two checks
        # How far this process's own workers have moved the ceiling and the lower bound.
        self.gained = self.proved = 0
        self._checked_at = 0
        self._first_lower = self.lower
        self._objective = model.objective
        self._sizes = model.variable_count + 1, len(model.integers)
        self._sign = -1 if sense == "maximize" else 1
        self._scale = scale
        self._is_held = False  # whether the best solution waits for its check
        self._finder = self._prover = "the domains"  # or empty for another process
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
        """Take a better solution. One that follows hard on the last check waits for the next."""
        is_first = self.best is None
        cost = 0 if self._objective is None else self._objective.evaluate(assignment)
        if not (is_first or cost <= self.ceiling):
            return
        self.gained += 0 if is_first else self.ceiling + 1 - cost
        self.best, self.ceiling, self._finder = assignment, cost - 1, finder
        if not self._is_held:
            self._is_held = True
            self.reporter.holding(True)
        if is_first or self._is_check_due:
            self.flush()

    def raise_lower(self, lower: int, prover: str) -> None:
        """Nothing within the ceiling costs less than this."""
        lower = min(lower, self.ceiling + 1)
        if lower > self.lower:
            self.proved += lower - self.lower
            self.lower, self._prover = lower, prover
            if not self.is_settled and self._objective is not None:
                self.reporter.bound(self._sign * lower)

    def exhaust(self, prover: str) -> None:
        self.raise_lower(self.ceiling + 1, prover)

    def original(self, assignment: Assignment) -> Assignment:
        """The part of an assignment that all searches number alike."""
        booleans, integers = self._sizes
        return Assignment(assignment.truths[:booleans], list(assignment.integers[:integers]))

    def tend(self, work: int) -> None:
        """Count some work, publish what is due, and listen. Raises Stopped if the run is over."""
        self.work += work
        if self._is_check_due:
            self.flush()
        self.listen()
        if self.reporter.is_stopping():
            self.flush()
            raise Stopped

    @property
    def _is_check_due(self) -> bool:
        return self.work >= self._checked_at + self.check_work

    def flush(self) -> None:
        """Check and report the solution that waits, if any. Call it before any long step."""
        if self._is_held and self.best is not None:
            self._is_held, self._checked_at = False, self.work
            truths, integers = self.original(self.best)
            self.publish(self.best, self.fingerprint + marshal.dumps((bytes(truths), [*integers])))
            self.log()
            self.reporter.holding(False)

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
        is_better = news.objective is not None and self._sign * news.objective <= self.ceiling
        if is_better and (packed := self.addressed_to_us(news.packed_assignment)):
            assert news.objective is not None
            truths, integers = marshal.loads(packed)
            self.best = Assignment(bytearray(truths), integers)
            self.ceiling, self._finder = self._sign * news.objective - 1, ""
            if self._is_held:
                self._is_held = False
                self.reporter.holding(False)
        if news.bound is not None and self._sign * news.bound > self.lower:
            self.lower, self._prover = self._sign * news.bound, ""

    def addressed_to_us(self, data: bytes) -> bytes:
        """What follows the fingerprint, or nothing if the sender had another problem."""
        is_ours = self.fingerprint and data.startswith(self.fingerprint)
        return data[len(self.fingerprint) :] if is_ours else b""

    def log(self) -> None:
        """A row of the table of `-v`, if this process has changed anything."""
        if self._is_held or self._logged == (self.lower, self.ceiling):
            return
        (lower, ceiling), self._logged = self._logged, (self.lower, self.ceiling)
        causes = []
        if ceiling != self.ceiling and self._finder:
            causes.append(self._finder)
        if lower != self.lower and self._prover:
            causes.append(f"{self._prover} (bound)")
        if self.best is None and self.is_settled:
            self.reporter.log(f"no solution ({self._prover or 'another process'})")
        elif self._objective is None:
            self.reporter.log(f"a solution ({self._finder or 'another process'})")
        elif causes:
            best = None if self.best is None else self._shown(self.ceiling + 1)
            bound = self._shown(min(self.lower, self.ceiling + 1))
            self.reporter.log(log_table.row(best, bound, ", ".join(causes)))

    def _shown(self, cost: int) -> float:
        return self._sign * cost if self._scale == 1 else self._sign * cost / self._scale
