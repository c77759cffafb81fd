"""CaDiCaL, which keeps what it learns from one call to the next."""

from collections.abc import Sequence
from random import Random

import pysolvers

from fzn2amo.native._core import Cnf, Numbering
from fzn2amo.workers.sat.base import NO_SIGNAL_HANDLER, SatSolver

# The worth of other work, in propagations.
_EFFORT_PER_CONFLICT = 100
_EFFORT_PER_SIMPLIFIED_CLAUSE = 50
_SEEDED_DECISIONS = 20


class Cadical(SatSolver):
    def __init__(self, cnf: Cnf, seed: int) -> None:
        super().__init__(cnf)
        self._numbering = Numbering(cnf)
        self._preferred: set[int] = set()
        self._handle = pysolvers.cadical300_new()
        # Variable addition would take numbers that later clauses need.
        self.configure(factor=0, seed=seed)
        # Simplifying a large formula takes seconds, so it waits for a search that is long.
        self.configure(preprocesslight=0, inprocessing=0)
        # Decide the model's own variables first, and false first.
        self.configure(reverse=1, phase=0)
        if seed:  # the solver's own seed hardly changes its search; its first decisions do
            variables = Random(seed).choices(range(1, cnf.variable_count + 1), k=_SEEDED_DECISIONS)
            for variable in variables:
                if not cnf.value(variable):
                    self._numbering.to_solver(variable)

    def __del__(self) -> None:
        pysolvers.cadical300_del(self._handle, None)

    def configure(self, **options: int) -> None:
        for name, value in options.items():
            pysolvers.cadical300_set(self._handle, name, value)

    def _solve(self, assumptions: list[int], conflicts: int) -> bool | None:
        handle, numbering = self._handle, self._numbering
        numbering.feed(pysolvers.cadical300_add_cl, handle)
        assumed = list(map(numbering.to_solver, assumptions))
        pysolvers.cadical300_cbudget(handle, conflicts)
        answer = pysolvers.cadical300_solve_lim(handle, assumed, NO_SIGNAL_HANDLER)

        counts = pysolvers.cadical300_acc_stats(handle)
        self.conflicts = counts["conflicts"]
        effort = counts["propagations"] + _EFFORT_PER_CONFLICT * self.conflicts
        self.effort += effort - self.search_effort + len(assumed) + numbering.variable_count // 8
        self.search_effort = effort
        self.configure(inprocessing=effort > _EFFORT_PER_SIMPLIFIED_CLAUSE * self.cnf.clause_count)
        if answer > 0:
            self.effort += numbering.variable_count
            self.truths = numbering.truths(pysolvers.cadical300_model(handle) or ())
        elif answer < 0:
            failed = pysolvers.cadical300_core(handle, assumed) or ()
            self.core = list(map(numbering.from_solver, failed))
        return answer > 0 if answer else None

    def prefer(self, literals: Sequence[int]) -> None:
        self._numbering.feed(pysolvers.cadical300_add_cl, self._handle)
        self.configure(lucky=0)  # lucky guesses would ignore the phases
        # Setting a phase brings an eliminated variable back, so only the changes are set.
        wanted = self._numbering.lookup_all(literals)
        changes = [literal for literal in wanted if literal not in self._preferred]
        pysolvers.cadical300_setphases(self._handle, changes)
        self._preferred = set(wanted)

    def expect_solution(self, is_expected: bool) -> None:
        self.configure(stabilizeonly=is_expected, target=1 + is_expected)
