"""Annealing on the user's decisions. It reads the flat model, and the engine confirms its plans."""

from fzn2amo import parameters
from fzn2amo.engine import Fact, Operand
from fzn2amo.engine.variables import at_least, at_most
from fzn2amo.lower.bindings import Bindings
from fzn2amo.model import FALSE, Assignment, Int, TwoValued
from fzn2amo.native._core import Annealer, Graph, Search
from fzn2amo.pool import Pool
from fzn2amo.workers.on_engine.shared import Outcome, SharedEngine
from fzn2amo.workers.worker import NEVER, Worker


class Annealing(Worker):
    """It retires if it cannot state the model, or if the engine keeps turning its plans down."""

    name = "annealing"
    can_prove = False
    tends_pool = True

    def __init__(self, shared: SharedEngine, search: Search, bindings: Bindings) -> None:
        self._shared, self._pool = shared, shared.pool
        self._search = search
        self._bindings = bindings
        self._annealer: Annealer | None = None
        self._unknowns: list[Int | None] = []
        self._operands: list[Operand | None] = []
        self._offered: Assignment | None = None
        self._proposed: int | None = None  # the cost of the last proposal
        self._next_proposal = 0  # by the annealer's work
        self._patience = parameters.local.rejected_proposals
        self._credit = _Credit(shared.pool)
        self._update_shares(0)

    def is_ready(self, spent: int) -> bool:
        return self._patience > 0

    def turn(self, work: int) -> int:
        if self._annealer is None:
            return self._load()
        annealer, native, pool = self._annealer, self._shared.native, self._pool
        start, engine_start, gained = annealer.work, native.work, pool.gained
        while annealer.work < start + work and self._patience > 0 and not pool.is_settled:
            if annealer.is_between_cycles:
                self._offer_best(annealer)
            before = annealer.work
            annealer.run(min(start + work - before, parameters.schedule.slice_work))
            if annealer.work >= self._next_proposal or annealer.is_finished:
                self._propose(annealer)
            if annealer.is_finished:
                self._patience = 0
            pool.tend(annealer.work - before)
        self._credit.record(pool.gained - gained)
        self._update_shares(annealer.work)
        return annealer.work - start + native.work - engine_start

    def _load(self) -> int:
        bindings, anneal = self._bindings, parameters.anneal
        try:
            graph = Graph(bindings.flat, bindings.domains, anneal.most_terms)
        except ValueError as cause:
            self._pool.reporter.log(f"no annealing on this model: {cause}")
            self._patience = 0
            return 0
        self._annealer = Annealer(graph, self._shared.random.getrandbits(63))
        self._unknowns = [_integer(bindings, *unknown) for unknown in graph.unknowns]
        return self._annealer.work

    def _offer_best(self, annealer: Annealer) -> None:
        best, cost = self._pool.best, annealer.best_cost
        if best and best is not self._offered and (cost is None or self._pool.ceiling + 1 < cost):
            self._offered = best
            annealer.offer([x.evaluate(best) if x else 0 for x in self._unknowns])

    def _propose(self, annealer: Annealer) -> None:
        shared, pool, cost = self._shared, self._pool, annealer.best_cost
        if cost is None or cost == self._proposed or cost > pool.ceiling:
            return
        start, self._proposed = shared.native.work, cost
        facts = self._facts(annealer.best())
        shared.native.work += parameters.schedule.work_per_fact * len(facts) // 4
        is_taken = shared.confirm(facts, self.name) or self._repair(facts)
        self._patience = parameters.local.rejected_proposals if is_taken else self._patience - 1
        pause = (shared.native.work - start) / parameters.anneal.confirming_share
        self._next_proposal = annealer.work + int(pause)

    def _repair(self, facts: list[Fact]) -> bool:
        """The engine may know constraints that the flat model lacks, such as broken symmetries."""
        self._search.assume([], facts, len(facts) // 10)
        outcome = self._shared.run(self._search, self.name, NEVER, parameters.lns.conflicts)
        return outcome == Outcome.SOLVED

    def _facts(self, values: list[int]) -> list[Fact]:
        if not self._operands:
            operand = self._shared.engine.variables.operand
            self._operands = [operand(x) if x else None for x in self._unknowns]
        facts: list[Fact] = []
        for x, value in zip(self._operands, values, strict=True):
            if x is not None:
                facts += at_least(x, value), at_most(x, value)
        return facts

    def _update_shares(self, work: int) -> None:
        anneal = parameters.anneal
        self.idle_share = anneal.least_share + anneal.largest_share * self._credit.value**2
        self.first_share = anneal.first_share
        if work <= min(anneal.trial_work * len(self._unknowns), anneal.longest_trial):
            self.idle_share = max(self.idle_share, anneal.trial_share)


class _Credit:
    """A worker's part in the gains of late, over stretches of work that grow with the run.

    A cycle gains only toward its end, so the gains of single turns say little.
    """

    def __init__(self, pool: Pool) -> None:
        self.value = 0.5
        self._pool = pool
        self._start_stretch()

    def _start_stretch(self) -> None:
        self._ours, self._gained = 0, self._pool.gained
        self._end = 3 * self._pool.work // 2 + parameters.schedule.slice_work

    def record(self, gain: int) -> None:
        self._ours += gain
        if self._pool.work < self._end:
            return
        if total := self._pool.gained - self._gained:
            self.value = (self.value + self._ours / total) / 2
        else:
            self.value *= parameters.anneal.credit_fade
        self._start_stretch()


def _integer(bindings: Bindings, variable: int, member: int | None) -> Int | None:
    """None for a set that the lowered model knows by its elements, which the engine completes."""
    term = bindings.terms[variable]
    if isinstance(term, dict):
        return TwoValued.of(term.get(member, FALSE))
    if isinstance(term, int):
        return TwoValued.of(term)
    return term if isinstance(term, Int) else None
