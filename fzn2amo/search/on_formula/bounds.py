"""The formula's turns: a first solution, and then ever tighter bounds from both sides."""

from collections.abc import Iterator
from itertools import cycle
from math import sqrt

from fzn2amo import tuning
from fzn2amo.engine import Engine
from fzn2amo.options import Options
from fzn2amo.search.incumbent import Incumbent
from fzn2amo.search.on_formula.building import build_formula, make_solver, narrow_model
from fzn2amo.search.on_formula.session import NAME, Session
from fzn2amo.search.portfolio import Strategy
from fzn2amo.search.sat import SatSolver

_LEAP_CONFLICTS = 500


class OnFormula(Strategy):
    """Its first turn builds the formula. Unless it `is_alone`, the engine searches beside it."""

    name = NAME
    idle_share = 0.4

    def __init__(
        self, engine: Engine, incumbent: Incumbent, options: Options, is_alone: bool
    ) -> None:
        self._engine = engine
        self._incumbent = incumbent
        self._options = options
        self._is_alone = is_alone
        self._session: Session | None = None
        self._steps: Iterator[None] = iter(())
        self._conflicts = 0

    def turn(self, work: int) -> int:
        return self._search(self._session, work) if self._session else self._build()

    def _build(self) -> int:
        engine, incumbent, options = self._engine, self._incumbent, self._options
        incumbent.flush()
        try:
            if engine.native.settle():
                narrow_model(engine)
            pairs = engine.native.learned_pairs(engine.boolean_count)
            formula = build_formula(engine.model, options, [], pairs, incumbent.reporter.stage)
        finally:
            incumbent.reporter.stage("search")
        if options.statistics:
            incumbent.reporter.statistics(formula.statistics())
        incumbent.reporter.log(f"the formula has {formula.cnf.clause_count:,} clauses")
        if formula.is_refuted:
            incumbent.exhaust(NAME)
            return 0
        is_warm = bool(engine.model.warm_start) and options.uses("hints")
        is_one_call = self._is_alone and engine.objective is None and not is_warm
        self._session = Session(formula, make_solver(formula, options, is_one_call), incumbent)
        if is_warm and incumbent.best is None:
            self._session.prefer_warm_start()
        self._steps = self._run(self._session)
        return tuning.WORK_PER_FORMULA_CLAUSE * formula.cnf.clause_count // 8

    def _search(self, session: Session, work: int) -> int:
        solver, effort = session.solver, work // tuning.WORK_PER_SAT_EFFORT
        if not self._is_alone and self._engine.native.settle():
            session.take_facts(self._engine)
        start = solver.effort
        while solver.effort <= start + effort * 3 // 4 and not self._incumbent.is_settled:
            self._conflicts = session.conflicts_for(effort)
            next(self._steps)
        if self._is_alone:
            self._incumbent.reporter.statistics({"failures": solver.conflicts})
        self.idle_share = self._deserved_share(solver)
        return (solver.effort - start) * tuning.WORK_PER_SAT_EFFORT

    def _deserved_share(self, solver: SatSolver) -> float:
        """Where it learns about as fast as the engine, it tends to be the one that finishes."""
        native = self._engine.native
        own_rate = (solver.conflicts + 100) / (solver.effort * tuning.WORK_PER_SAT_EFFORT + 1)
        ratio = own_rate * (native.work + 1) / (native.conflicts + 100)
        return min(max(0.9 * sqrt(ratio), 0.2), 1.3)

    def _run(self, session: Session) -> Iterator[None]:
        hopes = cycle((True, True, False))  # the hopeful mode alone can stay in one barren region
        while self._incumbent.best is None:
            session.solver.expect_solution(next(hopes))
            session.solve(self._conflicts)
            yield
        session.solver.expect_solution(False)
        yield from self._tighten(session)

    def _tighten(self, session: Session) -> Iterator[None]:
        """Steps grow while they come cheap."""
        incumbent = self._incumbent
        leap = rise = 0
        stalls, next_rise = 0, 1
        while True:
            leap = min(leap, (incumbent.ceiling - incumbent.lower + 1) // 2)
            conflicts = min(self._conflicts, _LEAP_CONFLICTS) if leap else self._conflicts
            answer = session.solve(conflicts, incumbent.ceiling - leap)
            yield
            if answer is not False:
                leap = 2 * leap + 1 if answer else leap // 4
            stalls += answer is None
            if stalls < next_rise:
                continue
            # From below, the problem is tighter, and its solutions are optimal or nearly so.
            next_rise = 2 * stalls + 1
            while True:
                rise = min(rise, (incumbent.ceiling - incumbent.lower) // 2)
                answer = session.solve(
                    min(self._conflicts, _LEAP_CONFLICTS), incumbent.lower + rise
                )
                yield
                rise = 2 * rise + 1 if answer is False else rise // 4
                if answer is None:
                    break
