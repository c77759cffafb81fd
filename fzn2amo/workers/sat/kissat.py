"""Kissat, which starts afresh for each call."""

from random import Random

import pysolvers

from fzn2amo.native._core import Cnf, Numbering
from fzn2amo.workers.sat.base import NO_SIGNAL_HANDLER, SatSolver


class Kissat(SatSolver):
    def __init__(self, cnf: Cnf, seed: int = 0) -> None:
        super().__init__(cnf)
        # python-sat cannot set Kissat's seed. But Kissat orders its decisions by where it first
        # meets each variable, so the seed chooses the clause that it reads first.
        self._start = Random(seed).random() if seed else 0.0

    def _solve(self, assumptions: list[int], conflicts: int) -> bool:
        numbering, handle = Numbering(self.cnf), pysolvers.kissat404_new()
        numbering.feed(pysolvers.kissat404_add_cl, handle, self._start)
        for literal in assumptions:
            pysolvers.kissat404_add_cl(handle, (numbering.to_solver(literal),))
        is_satisfiable: bool = pysolvers.kissat404_solve(handle, NO_SIGNAL_HANDLER)
        if is_satisfiable:
            self.truths = numbering.truths(pysolvers.kissat404_model(handle) or ())
        self.core = assumptions
        pysolvers.kissat404_del(handle)
        return is_satisfiable
