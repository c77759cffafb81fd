"""One worker's search of an encoded problem: which solver and which strategies, to the end."""

from itertools import cycle

from fzn2amo.encode.formula import Formula
from fzn2amo.model import Model
from fzn2amo.options import Options
from fzn2amo.search import dive
from fzn2amo.search.enumeration import Enumeration
from fzn2amo.search.opening import Opening
from fzn2amo.search.portfolio import optimise
from fzn2amo.search.sat import Cadical, External, GaveUp, Kissat, SatSolver
from fzn2amo.search.session import Session
from fzn2amo.search.strategies import STRATEGIES
from fzn2amo.search.strategies.bounds import Bounds

# Until there is a solution, the dives get this part of the effort.
_DIVE_SHARE = 0.25
_FIRST_CONFLICTS = 2_000
# What further workers leave out, and how they encode, in turn.
_LEFT_OUT = ("bounds,cores", "neighbourhoods,repairs", "cores,repairs", "")
_ENCODINGS = ("auto", "watchdog", "auto", "totalizer")


def vary(options: Options, worker: int, model: Model) -> Options:
    """The options of one of several workers. The first runs as it would alone."""
    if worker == 0:
        return options
    options = options._replace(seed=(options.seed + worker) % 2**31, explain=False, dot=None)
    if options.sat_solver == "auto" and model.objective is None and worker % 2:
        options = options._replace(sat_solver="cadical")
    if options.strategy == "auto":
        left_out = _LEFT_OUT[(worker - 1) % len(_LEFT_OUT)]
        options = options._replace(without=f"{options.without},{left_out}")
    if options.pb_encoding == "auto":
        options = options._replace(pb_encoding=_ENCODINGS[worker // 2 % len(_ENCODINGS)])
    return options


def solve(opening: Opening, formula: Formula, options: Options) -> None:
    incumbent = opening.incumbent
    try:
        if formula.is_refuted:
            incumbent.finish()
        elif not opening.enumerates:
            _find_best(opening, formula, options)
            incumbent.finish()
        else:
            _find_all(opening, formula, options)
    except GaveUp as answer:
        incumbent.flush()
        incumbent.reporter.warn(str(answer))


def _make_solver(formula: Formula, options: Options, is_one_call: bool) -> SatSolver:
    if options.external_solver is not None:
        return External(formula.cnf, options.external_solver)
    if options.sat_solver == "kissat" or (options.sat_solver == "auto" and is_one_call):
        return Kissat(formula.cnf, options.seed)
    return Cadical(formula.cnf, options.seed)


def _find_best(opening: Opening, formula: Formula, options: Options) -> None:
    """Settle the incumbent: one solution, or an optimal one, or none."""
    incumbent = opening.incumbent
    has_hints = bool(formula.model.warm_start) and options.uses("hints")
    solver = _make_solver(formula, options, formula.model.objective is None and not has_hints)
    session = Session(opening, formula, solver, options.seed)
    if incumbent.best is None:
        _find_first(session, list(opening.searches()))
    if incumbent.is_settled:
        return
    wanted = [
        kind(session)
        for kind in STRATEGIES
        if options.strategy in ("auto", kind.name) and options.uses(kind.name)
    ]
    useful = [strategy for strategy in wanted if strategy.is_useful()]
    if not any(strategy.can_prove for strategy in useful):
        useful.append(Bounds(session))
    optimise(session, useful)


def _find_first(session: Session, searches: list[dive.Search]) -> None:
    """The solver and the dives take ever longer turns."""
    incumbent, solver = session.incumbent, session.solver
    conflicts = _FIRST_CONFLICTS
    hopes = cycle((True, True, False))  # the hopeful mode alone can stay in one barren region
    while incumbent.best is None and not incumbent.is_settled:
        start = solver.effort
        solver.expect_solution(next(hopes))
        session.solve_for(conflicts)
        conflicts += conflicts // 2
        for search in searches:
            incumbent.listen()
            if incumbent.best is None and not incumbent.is_settled:
                effort = (solver.effort - start) * _DIVE_SHARE / len(searches)
                search.run(int(effort * dive.WORK_PER_EFFORT))
        incumbent.listen()
    solver.expect_solution(False)


def _find_all(opening: Opening, formula: Formula, options: Options) -> None:
    solver = _make_solver(formula, options, is_one_call=False)
    for count, assignment in enumerate(Enumeration(opening, formula, solver).solutions(), 1):
        opening.incumbent.publish(assignment, b"")
        if count == options.satisfaction_limit:
            return
    opening.incumbent.reporter.exhausted()
