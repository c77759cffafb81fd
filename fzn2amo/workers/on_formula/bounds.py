"""The formula's turns: a first solution, and then ever tighter bounds from both sides."""

from collections.abc import Iterator
from itertools import cycle
from math import sqrt

from fzn2amo import parameters
from fzn2amo.decompose.estimate import estimate_clauses
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import at_most
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.presolve.derivation import Derivation
from fzn2amo.presolve.reduction import Reduction
from fzn2amo.workers.on_formula.building import build_formula, make_solver, narrowed_model
from fzn2amo.workers.on_formula.loaded import NAME, LoadedFormula
from fzn2amo.workers.sat import SatSolver
from fzn2amo.workers.worker import Worker

_LEAP_CONFLICTS = 500


class OnFormula(Worker):
    """Its first turn builds the formula. Unless it `is_alone`, the engine searches beside it."""

    name = NAME
    idle_share = 0.4
    tends_pool = True

    def __init__(
        self,
        engine: Engine,
        pool: Pool,
        options: Options,
        reduction: Reduction | None,
        is_alone: bool,
    ) -> None:
        self._engine = engine
        self._pool = pool
        self._options = options
        self._reduction = reduction
        self._is_alone = is_alone
        self._loaded: LoadedFormula | None = None
        self._steps: Iterator[None] = iter(())
        self._conflicts = 0
        self._built_size = 0  # as estimated
        self._spent = self._next_weighing = 0

    def turn(self, work: int) -> int:
        if self._loaded and self._spent >= self._next_weighing and self._has_shrunk():
            self._loaded, self._steps = None, iter(())
        work = self._search(self._loaded, work) if self._loaded else self._build()
        self._spent += work
        return work

    def _has_shrunk(self) -> bool:
        """Whether a formula for today's bounds is worth the loss of what this one has learned."""
        engine = self._engine
        self._next_weighing = 2 * self._spent
        if self._is_alone and engine.cost is not None:
            engine.native.require(at_most(engine.cost, self._pool.ceiling))
        if not engine.native.settle():
            self._pool.exhaust(NAME)
            return False
        size = estimate_clauses(engine.model, engine.bounds())
        return size < parameters.formula.rebuilding_share * self._built_size

    def _build(self) -> int:
        engine, pool, options = self._engine, self._pool, self._options
        pool.flush()
        try:
            if self._is_alone and options.uses("presolve"):
                self._presolve()
            model = narrowed_model(engine, (self._reduction or engine).model)
            pairs = engine.native.learned_pairs(engine.boolean_count)
            formula = build_formula(model, options, [], pairs, pool.reporter.stage)
        finally:
            pool.reporter.stage("search")
        if options.statistics:
            pool.reporter.statistics(formula.statistics())
        pool.reporter.log(f"the formula has {formula.cnf.clause_count:,} clauses")
        if formula.is_refuted:
            pool.exhaust(NAME)
            return 0
        is_warm = bool(engine.model.warm_start) and options.uses("hints")
        is_one_call = self._is_alone and engine.objective is None and not is_warm
        self._loaded = LoadedFormula(formula, make_solver(formula, options, is_one_call), pool)
        if is_warm and pool.best is None:
            self._loaded.prefer_warm_start()
        self._steps = self._run(self._loaded)
        self._built_size = estimate_clauses(engine.model, engine.bounds())
        work = parameters.formula.work_per_clause * formula.cnf.clause_count // 8
        self._next_weighing = self._spent + 2 * work
        return work

    def _presolve(self) -> None:
        """The formula gets the values and the bounds that follow."""
        if self._engine.is_whole and self._engine.size <= parameters.presolve.most_terms:
            Derivation(self._engine, self._options.detect != "none").run()

    def _search(self, loaded: LoadedFormula, work: int) -> int:
        solver, effort = loaded.solver, work // parameters.formula.work_per_propagation
        if not self._is_alone and self._engine.native.settle():
            loaded.take_facts(self._engine)
        start = solver.effort
        while solver.effort <= start + effort * 3 // 4 and not self._pool.is_settled:
            self._conflicts = loaded.conflicts_for(effort)
            before = solver.effort
            next(self._steps)
            self._pool.tend((solver.effort - before) * parameters.formula.work_per_propagation)
        if self._is_alone:
            self._pool.reporter.statistics({"failures": solver.conflicts})
        self.idle_share = self._deserved_share(solver)
        return (solver.effort - start) * parameters.formula.work_per_propagation

    def _deserved_share(self, solver: SatSolver) -> float:
        """Where it learns about as fast as the engine, it tends to be the one that finishes."""
        native = self._engine.native
        rate = (solver.conflicts + 100) / (
            solver.effort * parameters.formula.work_per_propagation + 1
        )
        ratio = rate * (native.work + 1) / (native.conflicts + 100)
        return min(max(0.9 * sqrt(ratio), 0.2), 1.3)

    def _run(self, loaded: LoadedFormula) -> Iterator[None]:
        hopes = cycle((True, True, False))  # the hopeful mode alone can stay in one barren region
        while self._pool.best is None:
            loaded.solver.expect_solution(next(hopes))
            loaded.solve(self._conflicts)
            yield
        loaded.solver.expect_solution(False)
        yield from self._tighten(loaded)

    def _tighten(self, loaded: LoadedFormula) -> Iterator[None]:
        """Steps grow while they come cheap."""
        pool = self._pool
        leap = rise = 0
        stalls, next_rise = 0, 1
        while True:
            leap = min(leap, (pool.ceiling - pool.lower + 1) // 2)
            conflicts = min(self._conflicts, _LEAP_CONFLICTS) if leap else self._conflicts
            answer = loaded.solve(conflicts, pool.ceiling - leap)
            yield
            if answer is not False:
                leap = 2 * leap + 1 if answer else leap // 4
            stalls += answer is None
            if stalls < next_rise:
                continue
            # From below, the problem is tighter, and its solutions are optimal or nearly so.
            next_rise = 2 * stalls + 1
            while True:
                rise = min(rise, (pool.ceiling - pool.lower) // 2)
                answer = loaded.solve(min(self._conflicts, _LEAP_CONFLICTS), pool.lower + rise)
                yield
                rise = 2 * rise + 1 if answer is False else rise // 4
                if answer is None:
                    break
