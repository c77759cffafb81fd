"""The order of one process's search: which workers run, and when they join."""

from collections.abc import Sequence

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.options import Options
from fzn2amo.parameters.settings import applied, parse
from fzn2amo.pool import Pool
from fzn2amo.presolve.reduction import reduction_of
from fzn2amo.problem import Problem, Start
from fzn2amo.schedule.portfolio import Portfolio
from fzn2amo.schedule.teams import Team, team_of
from fzn2amo.workers.on_engine.bounds import Descent
from fzn2amo.workers.on_engine.shared import SharedEngine
from fzn2amo.workers.worker import Worker
from fzn2amo.workers.workshop import Workshop


class Plan:
    """What only a harder model needs is imported when it is reached, which keeps start-up short."""

    def __init__(self, problem: Problem, engine: Engine, pool: Pool, options: Options) -> None:
        self._options = options = options._replace(seed=(options.seed + options.rank) % 2**31)
        self._problem = problem
        self._pool = pool
        self._shared = SharedEngine(engine, pool, options.seed)
        self._portfolio = Portfolio(pool, engine.size, self._after_turn)
        is_searchable = engine.is_whole and options.uses("dive")
        self._shop = Workshop(problem, self._shared, options) if is_searchable else None
        if options.shares:
            pool.fingerprint = problem.fingerprint()
        if options.workers > 1:
            self._shared.join_exchange()
        if options.fixed_search and not engine.is_whole:
            pool.reporter.warn("ignoring --fixed-search: the model's numbers are too large")
        self._shared.pass_on_bound("propagation")

    def start_from(self, start: Start) -> None:
        """Before the search."""
        from fzn2amo.workers.on_engine.start import take_start

        self._pool.reporter.stage("firstSearch")
        take_start(self._shared, self._problem, start)

    def search(self) -> None:
        """To the end, unless an outside solver gives up."""
        options = self._options
        team = team_of(options.rank, options.workers)
        with applied({**team.settings, **parse(options.param)}):
            if self._shop is not None and options.fixed_search:
                self._first_search(self._shop)
                self._portfolio.run()
            elif self._shop is None or options.wants_formula:
                self._search_formula()
            else:
                self._search_freely(self._shop, team)
        self._report()

    def list_solutions(self) -> None:
        from fzn2amo.schedule.listing import list_solutions

        self._pool.reporter.stage("search")
        searches = self._shop.searches if self._shop else None
        solutions = list_solutions(
            self._shared.engine, searches, self._options, self._pool.reporter
        )
        for count, assignment in enumerate(solutions, 1):
            self._pool.publish(assignment, b"")
            if count == self._options.satisfaction_limit:
                return
        self._report()
        self._pool.reporter.exhausted()

    def _first_search(self, shop: Workshop) -> list[tuple[str, Worker]]:
        """The annotations lead, and an easy model ends here. Gives the workers with their roles."""
        self._pool.reporter.stage("firstSearch")
        shared, searches, options = shop.shared, shop.searches, self._options
        workers: list[tuple[str, Worker]] = []
        if (searches.has_hints or options.fixed_search) and not self._pool.is_settled:
            leaps = not options.fixed_search
            annotated = Descent(shared, searches.annotated(not leaps), "annotations", 0.15, leaps)
            annotated.first_share = 0.7
            workers.append(("hints", annotated))
            if searches.hints.reconstructions:
                from fzn2amo.workers.on_engine.reconstruction import Reconstruction

                workers.append(("hints", Reconstruction(shared, searches)))
            if not options.free_search:
                annotated.step(parameters.schedule.annotation_budget(shop.engine.size))
        if not options.fixed_search:
            workers.append(("search", Descent(shared, searches.free(), "activity", 1.0)))
        self._portfolio.add(*[worker for _, worker in workers])
        self._portfolio.run(parameters.schedule.first_search_budget(shop.engine.size))
        if not self._pool.is_settled:
            self._pool.reporter.stage("search" if options.fixed_search else "detect")
        return workers

    def _search_formula(self) -> None:
        if self._shop is not None:
            self._first_search(self._shop)
        if not self._pool.is_settled:
            from fzn2amo.workers.on_formula.bounds import OnFormula

            self._pool.reporter.stage("search")
            self._portfolio.keep([])
            engine, options = self._shared.engine, self._options
            reduction = reduction_of(self._problem, engine.size, options)
            self._portfolio.add(OnFormula(engine, self._pool, options, reduction, is_alone=True))
            self._portfolio.run()

    def _search_freely(self, shop: Workshop, team: Team) -> None:
        pool, portfolio = self._pool, self._portfolio
        early = self._start_early(shop, team)
        first = self._first_search(shop)
        self._regroup(shop)
        if pool.is_settled:
            return
        pool.reporter.stage("relax")
        self._form_team(shop, team, first, early)
        pool.reporter.stage("search")
        while not pool.is_settled:
            portfolio.run(max(portfolio.spent, 1) * (parameters.detect.regrouping_growth - 1))
            self._regroup(shop)

    def _start_early(self, shop: Workshop, team: Team) -> dict[str, Sequence[Worker]]:
        """On a very large model the first search takes seconds, so constructions go before it."""
        options = self._options
        is_led = shop.searches.has_hints and not options.free_search
        if is_led or self._pool.is_settled or shop.engine.size < parameters.sequences.early_size:
            return {}
        from fzn2amo.schedule.catalogue import CATALOGUE

        self._pool.reporter.stage("firstSearch")
        return {
            entry.name: entry.make(shop)
            for entry in CATALOGUE
            if entry.constructs and entry.role in team.roles and options.runs(entry.part)
        }

    def _form_team(
        self,
        shop: Workshop,
        team: Team,
        first: list[tuple[str, Worker]],
        early: dict[str, Sequence[Worker]],
    ) -> None:
        from fzn2amo.schedule.catalogue import CATALOGUE

        options, activity = self._options, first[-1][1]
        kept = [
            worker
            for role, worker in first
            if role in team.roles and (worker.name == "reconstruction" or options.runs("bounds"))
        ]
        joining: list[Worker] = []
        for entry in CATALOGUE:
            suits = shop.engine.objective is not None or not entry.needs_objective
            is_wanted = entry.role in team.roles and options.runs(entry.part)
            if suits and is_wanted and not self._pool.is_settled:
                joining += early.get(entry.name) or entry.make(shop)
        if not any(worker.name in ("activity", "cores") for worker in kept + joining):
            kept.append(activity)  # it can always prove
            if "search" not in team.roles and joining:
                activity.idle_share = parameters.schedule.standby_share
        self._portfolio.keep(kept)
        self._portfolio.add(*joining)
        self._pool.log()

    def _regroup(self, shop: Workshop) -> None:
        if not self._pool.is_settled:
            self._shared.catch_up()
            shop.regrouping.step(int(parameters.detect.regrouping_share * self._portfolio.spent))
            self._shared.pass_on_bound("detection")

    def _after_turn(self) -> None:
        self._shared.trade_clauses()
        self._report()

    def _report(self) -> None:
        native = self._shared.native
        if self._options.statistics and self._shop is not None:
            counts = {"failures": native.conflicts, "nodes": native.decisions}
            shares = {f"{name}Work": work for name, work in self._portfolio.shares().items()}
            self._pool.reporter.statistics(counts | shares)
