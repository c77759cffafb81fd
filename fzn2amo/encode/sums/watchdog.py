"""The grouped global polynomial watchdog (Bofill et al. 2022, GGPW).

The weights' bits are counted in unary, column by column, and every second count carries over:
O(n log^2 n log weight) clauses for n groups. A tare rounds the bound up to a multiple of the top
column's weight, so that one output decides. Unit propagation refutes every assignment of literals
that already exceeds the bound.

For many bounds the tare is a number that the solver chooses, as in Paxian, Reimer and Becker's
dynamic watchdog, and each further bound takes a handful of clauses.
"""

from collections import Counter
from math import inf
from typing import Any

from fzn2amo.encode.integers import constant_bits
from fzn2amo.encode.sums.base import NATIVE_LIMIT, Demand, SumEncoding, rung
from fzn2amo.encode.sums.network import merge_cost, sort_cost, sort_runs
from fzn2amo.encode.terms import IntegerTerm, Term
from fzn2amo.model import TRUE
from fzn2amo.native._core import Cnf, merge_runs, post_at_most

# An integer with at most this many steps enters as a sorted run, and a wider one by its bits.
_LONGEST_RUN = 48


def _is_run(term: Term) -> bool:
    return term.span == term.unit * term.steps and term.steps <= _LONGEST_RUN


def _weighted_runs(term: Term) -> tuple[int, list[tuple[int, list[int]]]]:
    """A constant, and runs in which each literal adds the run's weight."""
    if _is_run(term):
        return 0, [(term.unit, term.ladder()[1])]
    constant, digits = term.digits()
    constant += sum([weight for weight, _ in digits if weight < 0])
    return constant, [(abs(w), [literal if w > 0 else -literal]) for w, literal in digits]


def _columns(term: Term) -> tuple[int, int]:
    """About which columns the term has a run in, as a mask, and how long each run is."""
    if _is_run(term):
        return term.unit, term.steps
    depth = term.unit.bit_count() if isinstance(term, IntegerTerm) else 1
    return (1 << term.span.bit_length()) - (term.unit & -term.unit), depth


class Watchdog(SumEncoding):
    name = "watchdog"
    penalty = 4.0

    @staticmethod
    def estimate(demand: Demand) -> float:
        if demand.two_way or demand.total >= NATIVE_LIMIT:
            return inf
        shapes = Counter(map(_columns, demand.terms)).items()
        clauses, carries = 0.0, 0
        for position in range(max(shapes)[0][0].bit_length()):
            cap = (demand.hi >> position) + 2
            runs = length = 0
            for (mask, depth), count in shapes:
                if mask >> position & 1:
                    runs += count
                    length += count * depth
            clauses += sort_cost(runs, length, min(cap, length)) + 1
            clauses += merge_cost(min(length, cap), carries)
            carries = (min(length, cap) + carries) // 2
        # Bits tell a search much less than thresholds do, so they count as an adder's would.
        wide = [
            term for term in demand.terms if isinstance(term, IntegerTerm) and not _is_run(term)
        ]
        return clauses + sum([100 * term.digit_count() for term in wide])

    def __init__(self, cnf: Cnf, demand: Demand, shared: dict[Any, Any]) -> None:
        super().__init__(cnf, demand, shared)
        parts = [_weighted_runs(term) for term in demand.terms]
        self.constant = sum([constant for constant, _ in parts])
        runs = [run for _, part_runs in parts for run in part_runs]
        self.top = max([weight for weight, _ in runs]).bit_length() - 1
        output, tare = self._split(demand.hi)
        self.is_dynamic = demand.lo < demand.hi
        if self.is_dynamic:
            self.tare = [cnf.fresh() for _ in range(self.top)]
        else:
            self.tare = constant_bits(tare)

        self.count: list[int] = []
        for position in range(self.top + 1):
            cap = output << (self.top - position)
            column = [run for weight, run in runs if weight >> position & 1]
            carries = self.count[1::2]
            tare_bit = self.tare[position : position + 1]
            if self.is_dynamic:
                column.append(tare_bit)
            cap = min(cap, len(carries) + sum(map(len, column)) + 1)
            counted = sort_runs(cnf, column, cap, False, shared)
            self.count = merge_runs(cnf, counted, carries, cap, False)
            if tare_bit == [TRUE]:
                self.count.insert(0, TRUE)

    def _split(self, bound: int) -> tuple[int, int]:
        """The output and tare with which `sum <= bound` is `sum + tare < output * 2^top`."""
        bound -= self.constant
        output = (bound >> self.top) + 1
        return output, (output << self.top) - 1 - bound

    def at_most(self, bound: int, guard: int) -> None:
        output, tare = self._split(bound)
        self.cnf.add((-guard, -rung(self.count, output)))
        if self.is_dynamic:
            # The tare must be this large, unless a tighter bound has ruled out a lower output.
            binding = self.cnf.fresh()
            self.cnf.add((-guard, -rung(self.count, output - 1), binding))
            post_at_most(self.cnf, constant_bits(tare), self.tare, binding)

    def focus(self, bound: int) -> list[int]:
        if not self.is_dynamic:
            return []
        tare = self._split(bound)[1]
        return [bit if tare >> position & 1 else -bit for position, bit in enumerate(self.tare)]
