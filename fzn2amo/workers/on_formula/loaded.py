"""The formula and its SAT solver, kept in step with the pool and the engine."""

from fzn2amo.encode.bounded_sum import BoundedSum
from fzn2amo.encode.formula import Formula
from fzn2amo.engine import Engine
from fzn2amo.model import Assignment
from fzn2amo.pool import Pool
from fzn2amo.workers.sat import SatSolver

NAME = "formula"
_FEWEST_CONFLICTS = 100


class LoadedFormula:
    """The formula admits only solutions within the pool's ceiling."""

    def __init__(self, formula: Formula, solver: SatSolver, pool: Pool) -> None:
        self.formula = formula
        self.solver = solver
        self.pool = pool
        scaled = formula.detection.objective
        self.objective = None if scaled is None else BoundedSum(formula, scaled)
        self._ceiling: int | None = None
        self._followed: Assignment | None = None
        self._found: Assignment | None = None
        if self.objective is not None:
            pool.raise_lower(self.objective.lo, NAME)
        formula.link()

    def conflicts_for(self, effort: int) -> int:
        solver = self.solver
        rate = (solver.conflicts + 20) / (solver.search_effort + self.formula.cnf.variable_count)
        return max(int(rate * effort), _FEWEST_CONFLICTS)

    def solve(self, conflicts: int, target: int | None = None) -> bool | None:
        """Ask for a cost of at most the target. What follows goes to the pool."""
        self._tighten()
        has_target = self.objective is not None and target is not None
        assumptions = self.objective.focus(target) if has_target else []  # type: ignore[union-attr, arg-type]
        self.formula.link()
        self._follow_best()
        self.pool.flush()  # nothing interrupts the call
        answer = self.solver.solve(assumptions, conflicts)
        if answer:
            self._found = self.formula.assignment(self.solver.truths)
            self.pool.improve(self._found, NAME)
        elif answer is False and (target is None or not self.solver.core):
            self.pool.exhaust(NAME)
        elif answer is False and target is not None:
            self.pool.raise_lower(target + 1, NAME)
        return answer

    def take_facts(self, engine: Engine) -> None:
        """What the engine has fixed at its root."""
        cnf = self.formula.cnf
        for literal in engine.fixed():
            if cnf.value(literal) <= 0:
                cnf.add((literal,))
        for encoded, (lo, hi) in zip(self.formula.integers, engine.bounds(), strict=False):
            if lo > encoded.lo or hi < encoded.hi:
                cnf.add((-encoded.at_most(lo - 1),))
                cnf.add((encoded.at_most(hi),))

    def prefer_warm_start(self) -> None:
        model = self.formula.model
        literals = list(model.warm_start)
        for literal in model.warm_start:
            if (atom := model.atoms.get(abs(literal))) is not None and not atom[2]:
                # A threshold alone would leave the variable's other literals to chance.
                encoded = self.formula.integers[atom[0].index]
                literals += encoded.literals_for(atom[1] + (literal < 0))
        if literals:
            self.solver.prefer(literals)

    def _tighten(self) -> None:
        lower, ceiling = self.pool.lower, self.pool.ceiling
        if ceiling != self._ceiling and self.objective is not None and self.pool.best:
            self._ceiling = ceiling
            self.objective.prepare(lower, ceiling)
            self.formula.cnf.add((self.objective.at_most(ceiling),))

    def _follow_best(self) -> None:
        best = self.pool.best
        if best is not None and best is not self._followed:
            self._followed = best
            followed = best if best is self._found else self.pool.original(best)
            self.solver.prefer(self.formula.literals_of(followed))
