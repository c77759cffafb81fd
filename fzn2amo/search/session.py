"""One worker's formula and SAT solver, kept in step with the incumbent."""

from collections.abc import Sequence
from random import Random

from fzn2amo.encode.bounded_sum import BoundedSum
from fzn2amo.encode.formula import Formula
from fzn2amo.model import Assignment
from fzn2amo.search.implied import ImpliedBound
from fzn2amo.search.opening import Opening
from fzn2amo.search.sat import SatSolver
from fzn2amo.search.selection import open_decisions

# A better solution waits for its check until the search has spent this much for each term of
# the model, so that a quick run of improvements costs one check and not one for each.
_EFFORT_PER_CHECKED_TERM = 3
_FIRST_TURN = 150_000
_FEWEST_CONFLICTS = 100


class Session:
    """The formula admits only solutions within the incumbent's ceiling."""

    def __init__(self, opening: Opening, formula: Formula, solver: SatSolver, seed: int) -> None:
        self.formula = formula
        self.solver = solver
        self.incumbent = opening.incumbent
        self.random = Random(seed)
        self.decisions = open_decisions(formula.detector.propagation)
        self.ceilings = opening.ceilings
        self.repair = opening.repair(self.random)
        scaled = formula.detector.objective
        self.objective = None if scaled is None else BoundedSum(formula, scaled)
        self.implied = opening.implied and ImpliedBound(formula, opening.implied)
        self._ceiling: int | None = None
        self._followed: Assignment | None = None
        self._flushed_at = 0
        self._check_effort = _EFFORT_PER_CHECKED_TERM * formula.detector.propagation.size
        if self.objective is not None:
            self.incumbent.raise_lower(self.objective.lo)
        formula.link()
        if self.incumbent.best is None and opening.options.uses("hints"):
            self._prefer_warm_start()

    @property
    def turn(self) -> int:
        """The effort of one turn. It grows, since the solver does better in long calls."""
        return max(_FIRST_TURN, 2 * self.formula.cnf.variable_count, self.solver.effort // 25)

    def conflicts_per_turn(self) -> int:
        solver = self.solver
        rate = (solver.conflicts + 20) / (solver.search_effort + self.formula.cnf.variable_count)
        return max(int(rate * self.turn), _FEWEST_CONFLICTS)

    def solve(self, assumptions: Sequence[int] = (), conflicts: int = 0) -> bool | None:
        """Search for one turn, or for fewer conflicts."""
        budget = self.conflicts_per_turn()
        return self.solve_for(min(conflicts or budget, budget), assumptions)

    def solve_for(self, conflicts: int, assumptions: Sequence[int] = ()) -> bool | None:
        """Any solution goes to the incumbent, and so does a refutation that needs no assumption."""
        self.tighten()
        self.formula.link()
        if self.incumbent.best is not self._followed:
            self._follow_best()
        self.publish_if_due()
        answer = self.solver.solve(assumptions, conflicts)
        if answer:
            self.incumbent.improve(self.formula.assignment(self.solver.truths))
        elif answer is False and not self.solver.core:
            self.incumbent.exhaust()
        return answer

    def publish_if_due(self) -> None:
        effort = self.solver.effort
        if not self.solver.is_incremental or effort >= self._flushed_at + self._check_effort:
            self._flushed_at = effort
            self.incumbent.flush()

    def tighten(self) -> None:
        lower, ceiling = self.incumbent.lower, self.incumbent.ceiling
        if ceiling == self._ceiling or self.incumbent.is_settled:
            return
        self._ceiling = ceiling
        if self.objective is not None and self.incumbent.best is not None:
            self.objective.prepare(lower, ceiling)
            self.formula.cnf.add((self.objective.at_most(ceiling),))
        if self.implied is not None:
            self.implied.tighten(ceiling)

    def _follow_best(self) -> None:
        self._followed = best = self.incumbent.best
        assert best is not None
        self.solver.prefer(self.formula.literals_of(best))

    def _prefer_warm_start(self) -> None:
        model = self.formula.model
        literals = list(model.warm_start)
        for literal in model.warm_start:
            if (atom := model.atoms.get(abs(literal))) is not None and not atom[2]:
                # A threshold alone would leave the variable's other literals to chance.
                literals += self.formula.integers[atom[0].index].literals_for(
                    atom[1] + (literal < 0)
                )
        if literals:
            self.solver.prefer(literals)
