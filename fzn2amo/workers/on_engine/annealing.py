"""Annealing on the user's decisions. It reads the flat model, and the engine confirms its plans."""

from math import prod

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
        self._proposed_at = self._confirming_work = 0  # the pool's work then, and what it took
        self._patience = parameters.local.rejected_proposals
        self._trial_work = 0
        self._taken_at = 0  # the annealer's work at its last plan that was taken
        self._credit = _Credit(shared.pool)
        self.first_share = parameters.anneal.first_share

    def is_ready(self, spent: int) -> bool:
        return self._patience > 0

    def head_start(self) -> None:
        """Its first cycles, since the first turns of the others are long on a large model."""
        self._pool.flush()
        self._annealer = self._load()
        if self._annealer is None:
            self._patience = 0
        else:
            affordable = parameters.anneal.head_start_per_term * self._shared.engine.size
            self.turn(min(self._trial_work // 3, affordable))
            self._pool.flush()

    def turn(self, work: int) -> int:
        annealer = self._annealer
        assert annealer is not None
        native, pool = self._shared.native, self._pool
        start, engine_start, gained = annealer.work, native.work, pool.gained
        while annealer.work < start + work and self._patience > 0 and not pool.is_settled:
            if annealer.is_between_cycles:
                self._offer_best(annealer)
            before = annealer.work
            annealer.run(min(start + work - before, parameters.schedule.slice_work))
            pool.tend(annealer.work - before)
            is_last = annealer.work >= start + work or annealer.is_finished
            if (is_last or pool.best is None) and self._is_worth_proposing(annealer):
                self._propose(annealer)
            if annealer.is_finished:
                self._patience = 0
        self._credit.record(pool.gained - gained)
        self.idle_share = self._share(annealer.work)
        return annealer.work - start + native.work - engine_start

    def _load(self) -> Annealer | None:
        bindings, anneal = self._bindings, parameters.anneal
        has_tasks = bool(self._shared.engine.globals.scheduling.resources)
        terms = anneal.first_terms_with_tasks if has_tasks else anneal.first_terms
        terms += anneal.terms_per_constraint * len(bindings.flat.constraints)
        try:
            graph = Graph(bindings.flat, bindings.domains, min(terms, anneal.most_terms))
        except ValueError as cause:
            self._pool.reporter.log(f"no annealing on this model: {cause}")
            return None
        self._unknowns = [_integer(bindings, *unknown) for unknown in graph.unknowns]
        decisions = sum(map(prod, graph.grids))
        self._trial_work = min(anneal.trial_work * decisions, anneal.longest_trial)
        return Annealer(graph, self._shared.random.getrandbits(63))

    def _offer_best(self, annealer: Annealer) -> None:
        best, cost = self._pool.best, annealer.best_cost
        if best and best is not self._offered and (cost is None or self._pool.ceiling + 1 < cost):
            self._offered = best
            annealer.offer([x.evaluate(best) if x else 0 for x in self._unknowns])

    def _is_worth_proposing(self, annealer: Annealer) -> bool:
        """A small gain waits until confirming it is a small part of the work."""
        pool, cost, anneal = self._pool, annealer.best_cost, parameters.anneal
        if cost is None or cost == self._proposed or cost > pool.ceiling:
            return False
        gain = (pool.ceiling + 1 - cost) / max(abs(pool.ceiling + 1), abs(cost), 1)
        share = anneal.confirming_share + anneal.confirming_share_per_gain * gain
        is_due = share * (pool.work - self._proposed_at) >= self._confirming_work
        return is_due or annealer.is_finished

    def _propose(self, annealer: Annealer) -> None:
        shared, pool = self._shared, self._pool
        start, self._proposed = shared.native.work, annealer.best_cost
        facts = self._facts(annealer.best())
        shared.native.work += parameters.schedule.work_per_fact * len(facts) // 4
        is_taken = shared.confirm(facts, self.name) or self._repair(facts)
        self._patience = parameters.local.rejected_proposals if is_taken else self._patience - 1
        if is_taken:
            self._taken_at = annealer.work
        self._proposed_at, self._confirming_work = pool.work, shared.native.work - start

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

    def _share(self, work: int) -> float:
        anneal = parameters.anneal
        freshness = min(anneal.patience * self._taken_at / max(work, 1), 1)
        share = anneal.least_share + anneal.largest_share * (self._credit.value * freshness) ** 2
        return max(share, anneal.trial_share) if work <= self._trial_work else share


class _Credit:
    """A worker's part in the gains of late, over stretches of work that grow with the run.

    A cycle gains only toward its end, so the gains of single turns say little.
    """

    def __init__(self, pool: Pool) -> None:
        self.value = 0.7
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
        self._start_stretch()


def _integer(bindings: Bindings, variable: int, member: int | None) -> Int | None:
    """None for a set that the lowered model knows by its elements, which the engine completes."""
    term = bindings.terms[variable]
    if isinstance(term, dict):
        return TwoValued.of(term.get(member, FALSE))
    if isinstance(term, int):
        return TwoValued.of(term)
    return term if isinstance(term, Int) else None
