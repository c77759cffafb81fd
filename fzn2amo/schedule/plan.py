"""Which workers run, and when they join."""

from fzn2amo import parameters
from fzn2amo.detect.regrouping import Regrouping
from fzn2amo.engine import Engine, Terms
from fzn2amo.engine.variables import constant
from fzn2amo.native._core import Board, Exchange
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.schedule.portfolio import Portfolio
from fzn2amo.workers.on_engine.bounds import Ascent, Descent
from fzn2amo.workers.on_engine.enumeration import list_on_engine
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import SharedEngine
from fzn2amo.workers.worker import Worker

# What further workers keep, in turn. The first keeps all but the formula.
_SPECIALITIES = (
    ("formula", "walk", "jumps"),
    ("activity", "neighbourhoods"),
    ("lp", "annotations", "ascent", "cores", "activity"),
    ("formula",),
)


class Plan:
    """The steps of one run's search. Each does nothing once the pool is settled.

    What only a harder model needs is imported when it is reached, which keeps start-up short.
    """

    def __init__(self, engine: Engine, pool: Pool, options: Options) -> None:
        self.engine = engine
        self.pool = pool
        self._options = options
        self._shared = SharedEngine(engine, pool, options.seed)
        self._portfolio = Portfolio(pool, engine.size, self._after_turn)
        self._board = Board(options.workers) if options.workers > 1 else None
        self._exchange: Exchange | None = None
        self._regrouping = Regrouping(engine, options.detect)
        self._relaxed: Worker | None = None
        self._searches = (
            Searches(self._shared, options.uses("hints"))
            if engine.is_whole and options.uses("dive")
            else None
        )
        if options.fixed_search and not engine.is_whole:
            pool.reporter.warn("ignoring --fixed-search: the model's numbers are too large")
        self._shared.pass_on_bound("propagation")

    @property
    def _is_free(self) -> bool:
        is_open = not (self.pool.is_settled or self._options.fixed_search)
        return is_open and self._searches is not None

    def first_search(self) -> None:
        """The annotations lead. An easy model ends here."""
        shared, searches, options = self._shared, self._searches, self._options
        if searches is None or self.pool.is_settled:
            return
        if searches.has_hints or options.fixed_search:
            leaps = not options.fixed_search
            annotated = Descent(shared, searches.annotated(not leaps), "annotations", 0.15, leaps)
            annotated.first_share = 0.7
            self._portfolio.add(annotated)
            if searches.hints.reconstructions:
                from fzn2amo.workers.on_engine.reconstruction import Reconstruction

                self._portfolio.add(Reconstruction(shared, searches))
            if not options.free_search:
                annotated.step(parameters.schedule.annotation_budget(self.engine.size))
        if self._is_free:
            self._portfolio.add(Descent(shared, searches.free(), "activity", 1.0))
        self._portfolio.run(parameters.schedule.first_search_budget(self.engine.size))
        self._report()

    def detect(self) -> None:
        if self._is_free:
            self._regroup()

    def relax(self) -> None:
        if not (self._is_free and self._searches and self._options.uses("lp")):
            return
        from fzn2amo.relax import relax
        from fzn2amo.workers.on_engine.relaxed import Relaxed

        if self.engine.native.settle() and (
            relaxation := relax(
                self.engine, self._regrouping.groups, self._options.detect != "none"
            )
        ):
            self._relaxed = Relaxed(self._shared, self._searches.free(), relaxation)
            self._relaxed.strengthen(parameters.lp.first_work)
            self._portfolio.add(self._relaxed)
        self.pool.log()

    def search(self, rank: int) -> None:
        """To the end, unless an outside solver gives up."""
        options = self._options = self._options._replace(seed=(self._options.seed + rank) % 2**31)
        self._shared.random.seed(options.seed)
        wants_formula = options.external_solver is not None or options.sat_solver == "kissat"
        if self._searches is None or (wants_formula and not options.fixed_search):
            from fzn2amo.workers.on_formula.bounds import OnFormula

            self._portfolio.keep([])
            self._portfolio.add(OnFormula(self.engine, self.pool, options, is_alone=True))
        elif self._is_free:
            self._join_exchange(rank)
            self._add_workers(self._searches)
            self._keep_wanted(rank)
        while not self.pool.is_settled:
            self._portfolio.run(
                max(self._portfolio.spent, 1) * (parameters.detect.regrouping_growth - 1)
            )
            if self._is_free and not wants_formula:
                self._regroup()
        self._report()

    def list_solutions(self) -> None:
        options, searches, model = self._options, self._searches, self.engine.model
        wants_formula = options.external_solver is not None or options.sat_solver == "kissat"
        if searches is None or (wants_formula and not options.fixed_search):
            from fzn2amo.workers.on_formula.building import build_formula, make_solver
            from fzn2amo.workers.on_formula.enumeration import list_on_formula

            frozen = [output for output in model.outputs if isinstance(output, int)]
            formula = build_formula(model, options, frozen)
            if options.statistics:
                self.pool.reporter.statistics(formula.statistics())
            solutions = list_on_formula(formula, make_solver(formula, options, is_one_call=False))
        else:
            free = [] if options.fixed_search else searches.listing()
            is_led = searches.has_hints or options.fixed_search
            led = [searches.annotated(options.fixed_search)] * is_led
            solutions = list_on_engine(self.engine, led + free, searches.hints.printed)
        for count, assignment in enumerate(solutions, 1):
            self.pool.publish(assignment, b"")
            if count == options.satisfaction_limit:
                return
        self._report()
        self.pool.reporter.exhausted()

    def _join_exchange(self, rank: int) -> None:
        if self._board is not None:
            variable, scale, _ = self.engine.cost or constant(0)
            cost = variable ^ (scale < 0)
            self._exchange = Exchange(self.engine.native, self._board, rank, cost)

    def _after_turn(self) -> None:
        if self._exchange is not None and self._exchange.receive():
            self._shared.pass_on_bound("another worker")
        self._report()

    def _report(self) -> None:
        native = self.engine.native
        if self._options.statistics and self._searches is not None:
            counts = {"failures": native.conflicts, "nodes": native.decisions}
            shares = {f"{name}Work": work for name, work in self._portfolio.shares().items()}
            self.pool.reporter.statistics(counts | shares)

    def _regroup(self) -> None:
        self._shared.catch_up()
        self._regrouping.step(int(parameters.detect.regrouping_share * self._portfolio.spent))
        self._shared.pass_on_bound("detection")

    def _add_workers(self, searches: Searches) -> None:
        from fzn2amo.workers.on_engine.cores import Cores
        from fzn2amo.workers.on_engine.neighbourhoods import Neighbourhoods
        from fzn2amo.workers.on_engine.proposals import JumpProposals, tour_proposals
        from fzn2amo.workers.on_engine.walk import Walk
        from fzn2amo.workers.on_formula.waiting import WaitingFormula

        shared, add = self._shared, self._portfolio.add
        if not (self.engine.globals.tours or searches.starts):
            add(JumpProposals(shared, searches.free(), self._objective_terms))
        add(WaitingFormula(self.engine, self.pool, self._options))
        if searches.are_wide:
            add(Descent(shared, searches.bisecting(), "bisection", 0.5))
        elif not (self._options.runs("formula") or searches.starts):
            # It is the formula that otherwise gets past the gaps of a wide total.
            add(*[Descent(shared, own, "bisection", 0.1) for own in searches.halving()])
        if self.engine.objective is None:
            return
        add(*tour_proposals(shared, searches))
        groups = self._regrouping.groups
        add(Walk(shared, groups, self._options))
        add(Neighbourhoods(shared, searches, groups, getattr(self._relaxed, "relaxation", None)))
        if len(self._objective_terms().weights) > 1:
            add(Cores(shared, searches.free(), self._objective_terms))
        else:
            add(Ascent(shared, searches.free()))

    def _objective_terms(self) -> Terms:
        """With its groups, and with the terms of a sum in place of the variable that names it."""
        if self.engine.objective is None:
            return Terms()
        return self._regrouping.objective or self.engine.variables.terms(
            self.engine.spelled_objective()
        )

    def _keep_wanted(self, rank: int) -> None:
        options, workers = self._options, self._portfolio.workers
        wanted = [own for own in workers if options.runs(own.name)]
        if rank:
            speciality = _SPECIALITIES[(rank - 1) % len(_SPECIALITIES)]
            wanted = [own for own in wanted if own.name in speciality]
        elif options.workers > 1:
            wanted = [own for own in wanted if own.name != "formula"]
        if not any(own.name in ("activity", "cores") for own in wanted):
            wanted += [own for own in workers if own.name == "activity"]  # it can always prove
        self._portfolio.keep(wanted)
