"""Core-guided search (OLL), with stratification, hardening and delayed relaxation.

Each step of each term's ladder is a soft literal, so a group costs only its cheapest remaining
option. A core raises the lower bound by its least weight, and a counter over it takes its place.
"""

from collections.abc import Iterator

from fzn2amo.encode.sums.network import sort_runs
from fzn2amo.encode.terms import IntegerTerm, Term
from fzn2amo.search.strategies.base import Strategy

_SHRINK_CONFLICTS = 100
_LARGEST_SHRUNK_CORE = 40
_LONGEST_OPEN_LADDER = 64
# Cores climb a term one step at a time.
_LONGEST_LADDER = 100_000

# Literals that each cost a weight, where each implies the one before it.
_Chain = Iterator[tuple[int, int]]


class Cores(Strategy):
    name = "cores"

    def is_useful(self) -> bool:
        steps = [term.steps for term in self.objective.terms]
        return self.solver.is_incremental and len(steps) > 1 and max(steps) <= _LONGEST_LADDER

    def steps(self) -> Iterator[None]:
        self.bound = self.objective.lo
        self.weights: dict[int, int] = {}
        self.successors: dict[int, list[_Chain]] = {}
        for term in self.objective.terms:
            self._add_term(term)
        delayed: list[tuple[list[int], int]] = []
        stratum = max(self.weights.values())
        while True:
            self._harden()
            softs = [literal for literal, weight in self.weights.items() if weight >= stratum]
            answer = self.session.solve([-literal for literal in softs])
            core = [-literal for literal in self.solver.core]
            yield
            if answer is False:
                yield from self._shrink(core)
                delayed.append((core, self._charge(core)))
                self.incumbent.raise_lower(self.bound)
                yield
            elif answer and delayed:
                for core, weight in delayed:
                    self._reveal(self._counter(core, weight))
                delayed = []
            elif answer:
                lighter = [weight for weight in self.weights.values() if weight < stratum]
                stratum = max(lighter, default=1) // 2 + 1

    def _add_term(self, term: Term) -> None:
        scale = self.objective.scale
        if isinstance(term, IntegerTerm) and term.steps > _LONGEST_OPEN_LADDER:
            self._reveal((scale * weight, literal) for weight, literal in term.rises())
            return
        weights, literals = term.ladder()
        for below, weight, literal in zip([0, *weights], weights, literals, strict=False):
            self.weights[literal] = self.weights.get(literal, 0) + scale * (weight - below)

    def _reveal(self, chain: _Chain) -> None:
        """Only the first literal of a chain is soft. While it is false, so are the rest."""
        for weight, literal in chain:
            self.weights[literal] = self.weights.get(literal, 0) + weight
            self.successors.setdefault(literal, []).append(chain)
            break

    def _counter(self, core: list[int], weight: int) -> _Chain:
        """The literals that at least 2, 3, ... of the core hold."""
        formula = self.session.formula
        counted: list[int] = []
        for count in range(2, len(core) + 1):
            if count > len(counted):
                runs = [[literal] for literal in core]
                counted = sort_runs(formula.cnf, runs, 2 * count, False, formula.shared)
            yield weight, counted[count - 1]

    def _charge(self, core: list[int]) -> int:
        """One of the core must hold, so its least weight is certain."""
        self.session.formula.cnf.add(core)
        weight = min([self.weights[literal] for literal in core])
        self.bound += weight
        for literal in core:
            self.weights[literal] -= weight
            if not self.weights[literal]:
                del self.weights[literal]
                for chain in self.successors.pop(literal, ()):
                    self._reveal(chain)
        return weight

    def _shrink(self, core: list[int]) -> Iterator[None]:
        """Drop the literals that the core is quickly shown not to need, lightest first."""
        if len(core) > _LARGEST_SHRUNK_CORE:
            return
        for literal in sorted(core, key=self.weights.__getitem__):
            if len(core) > 1 and literal in core:
                rest = [-other for other in core if other != literal]
                if self.session.solve(rest, _SHRINK_CONFLICTS) is False:
                    core[:] = [-other for other in self.solver.core]
                yield

    def _harden(self) -> None:
        room = self.incumbent.ceiling - self.bound
        for literal in [literal for literal, weight in self.weights.items() if weight > room]:
            self.session.formula.cnf.add((-literal,))
            del self.weights[literal]
