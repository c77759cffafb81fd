"""Presolves the shared engine once the search has shown that the model is not easy."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fzn2amo import parameters
from fzn2amo.workers.on_engine.shared import SharedEngine
from fzn2amo.workers.stall import Stall
from fzn2amo.workers.worker import Worker

if TYPE_CHECKING:
    from fzn2amo.presolve.derivation import Derivation


class Presolving(Worker):
    """After its first run, it looks again when the solutions have got better."""

    name = "presolve"
    idle_share = 3.0

    def __init__(self, shared: SharedEngine, detects: bool) -> None:
        self._shared = shared
        self._detects = detects
        self._derivation: Derivation | None = None
        self._steps: Iterator[None] | None = None
        self._due = parameters.presolve.first_work_per_term * shared.engine.size
        self._stall = Stall(shared.pool)
        self._now = 0
        self._ceiling: int | None = None

    def is_ready(self, spent: int) -> bool:
        self._now = spent
        if self._derivation is None:
            is_small = self._shared.engine.size <= parameters.presolve.most_terms
            return is_small and self._stall.justifies(self._due, spent)
        has_news = spent >= self._due and self._ceiling != self._shared.pool.ceiling
        return self._steps is not None or has_news

    def turn(self, work: int) -> int:
        from fzn2amo.presolve.derivation import Derivation

        shared, native = self._shared, self._shared.native
        start = native.work
        shared.catch_up()
        if self._derivation is None:
            self._derivation = Derivation(shared.engine, self._detects)
            self._steps = self._derivation.steps()
        for _ in self._steps or ():
            if native.work >= start + work:
                break
        else:
            self._steps, self._ceiling = None, shared.pool.ceiling
            before = native.work
            self._derivation.tighten()
            self._due = self._now + self._now // 4 + 20 * (native.work - before)
        shared.pass_on_bound(self.name)
        return native.work - start
