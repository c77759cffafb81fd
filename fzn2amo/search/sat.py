"""SAT solvers that read a formula's clause buffer and speak in its literals.

This calls python-sat's extension module directly. Its wrapper classes would double the time to
load a clause, lengthen start-up, and install a SIGINT handler during each call.
"""

from collections.abc import Sequence
from random import Random

import pysolvers

from fzn2amo.errors import Error
from fzn2amo.native._core import Cnf, Numbering

_NO_SIGNAL_HANDLER = 0
# Effort is counted in propagations, so that runs repeat. These are the worth of other work.
_EFFORT_PER_CONFLICT = 100
_EFFORT_PER_CALL = 500
_EFFORT_PER_SIMPLIFIED_CLAUSE = 50
_SEEDED_DECISIONS = 20


class SatSolver:
    """After a call that says True, `truths` is the model; after False, `core` has the reason."""

    is_incremental = False

    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        self.truths = bytearray()
        self.core: list[int] = []
        self.effort = 0
        self.search_effort = 0  # the part of it that the solver itself counts
        self.conflicts = 0

    def solve(self, assumptions: Sequence[int] = (), conflicts: int = 0) -> bool | None:
        """None if the conflicts ran out; 0 is no limit, and only incremental solvers keep one."""
        value = self.cnf.value
        for literal in assumptions:
            if value(literal) < 0:
                self.core = [literal]
                return False
        self.effort += _EFFORT_PER_CALL
        return self._solve([literal for literal in assumptions if not value(literal)], conflicts)

    def _solve(self, assumptions: list[int], conflicts: int) -> bool | None:
        raise NotImplementedError

    def prefer(self, literals: Sequence[int]) -> None:
        """Decide these literals true from now on."""

    def expect_solution(self, is_expected: bool) -> None:
        """Whether to search only in the way that finds solutions, and not in one that refutes."""


class Cadical(SatSolver):
    is_incremental = True

    def __init__(self, cnf: Cnf, seed: int) -> None:
        super().__init__(cnf)
        self._numbering = Numbering(cnf)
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
        answer = pysolvers.cadical300_solve_lim(handle, assumed, _NO_SIGNAL_HANDLER)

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
        pysolvers.cadical300_setphases(self._handle, self._numbering.lookup_all(literals))

    def expect_solution(self, is_expected: bool) -> None:
        self.configure(stabilizeonly=is_expected, target=1 + is_expected)


class Kissat(SatSolver):
    """Starts afresh for each call."""

    def _solve(self, assumptions: list[int], conflicts: int) -> bool:
        numbering, handle = Numbering(self.cnf), pysolvers.kissat404_new()
        numbering.feed(pysolvers.kissat404_add_cl, handle)
        for literal in assumptions:
            pysolvers.kissat404_add_cl(handle, (numbering.to_solver(literal),))
        is_satisfiable: bool = pysolvers.kissat404_solve(handle, _NO_SIGNAL_HANDLER)
        if is_satisfiable:
            self.truths = numbering.truths(pysolvers.kissat404_model(handle) or ())
        self.core = assumptions
        pysolvers.kissat404_del(handle)
        return is_satisfiable


class External(SatSolver):
    """Runs a command on the whole formula for each call, and verifies its model."""

    def __init__(self, cnf: Cnf, command: str) -> None:
        super().__init__(cnf)
        self.command = command

    def _solve(self, assumptions: list[int], conflicts: int) -> bool:
        from fzn2amo.search.external import solve_externally

        numbering = Numbering(self.cnf)
        clauses = numbering.take_dimacs()
        units = b"".join([b"%d 0\n" % numbering.to_solver(literal) for literal in assumptions])
        size = numbering.variable_count, self.cnf.clause_count + len(assumptions)
        answer = solve_externally(self.command, b"p cnf %d %d\n" % size + clauses + units, size[0])
        self.core = assumptions
        if answer is None:
            return False
        self.truths = numbering.truths([variable for variable, bit in enumerate(answer) if bit])
        is_assumed = all(self.truths[abs(literal)] == (literal > 0) for literal in assumptions)
        if not (is_assumed and self.cnf.is_satisfied_by(self.truths)):
            raise Error("the external solver gave a model that does not satisfy the formula")
        return True
