"""Holds the formula back until it can repay building, or even importing its code."""

import time

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.errors import InputError
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.presolve.reduction import Reduction
from fzn2amo.workers.worker import Worker

_WORK_PER_SECOND = 10**8


class WaitingFormula(Worker):
    """It gives up if the formula turns out too large."""

    name = "formula"
    idle_share = 0.4
    tends_pool = True

    def __init__(
        self, engine: Engine, pool: Pool, options: Options, reduction: Reduction | None
    ) -> None:
        self._reduction = reduction
        self._engine = engine
        self._pool = pool
        self._options = options
        self._due = parameters.formula.first_work
        self._is_refused = False
        self._formula: Worker | None = None

    def is_ready(self, spent: int) -> bool:
        if self._formula is None and not self._is_refused and spent >= self._due:
            from fzn2amo.decompose.estimate import estimate_clauses

            # Better bounds can shrink the formula, so it is weighed again later.
            clauses = estimate_clauses(self._engine.model, self._engine.bounds())
            is_worthwhile = clauses <= min(
                parameters.formula.most_clauses,
                spent // max(parameters.formula.work_per_clause, 1) + 1000,
            )
            is_worthwhile &= self._has_time_for(clauses)
            self._due = spent if is_worthwhile else spent + spent // 2 + 1
        return spent >= self._due and not self._is_refused

    def _has_time_for(self, clauses: int) -> bool:
        """Near the time limit, a formula would take the other workers' last turns for nothing."""
        deadline = self._options.deadline
        seconds = clauses * parameters.formula.work_per_clause / _WORK_PER_SECOND / 2
        return deadline is None or time.monotonic() + seconds < deadline

    def turn(self, work: int) -> int:
        from fzn2amo.workers.on_formula.bounds import OnFormula

        formula = self._formula = self._formula or OnFormula(
            self._engine, self._pool, self._options, self._reduction, is_alone=False
        )
        try:
            work = formula.turn(work)
        except (InputError, OverflowError) as error:
            self._pool.reporter.log(f"the engine goes on alone, since {error}")
            self._is_refused, self._formula = True, None
        self.idle_share = formula.idle_share
        return work
