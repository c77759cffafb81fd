"""What the workers of one process are made from."""

from fzn2amo.detect.regrouping import Regrouping
from fzn2amo.engine import Terms
from fzn2amo.native._core import Relaxation
from fzn2amo.options import Options
from fzn2amo.presolve.reduction import reduction_of
from fzn2amo.problem import Problem
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import SharedEngine


class Workshop:
    def __init__(self, problem: Problem, shared: SharedEngine, options: Options) -> None:
        self.problem = problem
        self.shared = shared
        self.engine = shared.engine
        self.pool = shared.pool
        self.options = options
        self.searches = Searches(shared, options.uses("hints"), shuffles=options.seed != 0)
        self.regrouping = Regrouping(shared.engine, options.detect)
        self.reduction = reduction_of(problem, shared.engine.size, options)
        self.relaxation: Relaxation | None = None  # once the LP's worker has made one

    def objective_terms(self) -> Terms:
        """With its groups, and with the terms of a sum in place of the variable that names it."""
        if self.engine.objective is None:
            return Terms()
        return self.regrouping.objective or self.engine.variables.terms(
            self.engine.spelled_objective()
        )
