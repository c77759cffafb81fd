"""Core-guided search (OLL), with stratification, hardening and delayed relaxation.

Each step of each term is a soft literal. A group is one term, so it costs only its cheapest
remaining option. A core raises the lower bound by its least weight, and a count takes its place.
"""

from collections.abc import Callable, Iterator

from fzn2amo import parameters
from fzn2amo.engine import Terms
from fzn2amo.engine.variables import truth
from fzn2amo.native._core import Search
from fzn2amo.workers.on_engine.shared import EngineWorker, Outcome, SharedEngine

# Literals that each cost a weight, where each implies the one before it.
_Chain = Iterator[tuple[int, int]]


class Cores(EngineWorker):
    name = "cores"

    def __init__(
        self, shared: SharedEngine, search: Search, objective: Callable[[], Terms]
    ) -> None:
        super().__init__(shared)
        self._search = search
        self._work = 0
        self._bound = 0
        self._weights: dict[int, int] = {}
        self._successors: dict[int, list[_Chain]] = {}
        self._steps = self._run(objective)

    def step(self, work: int) -> None:
        self._work = work
        next(self._steps)

    def _run(self, objective: Callable[[], Terms]) -> Iterator[None]:
        self._add_terms(objective())
        delayed: list[tuple[list[int], int]] = []
        stratum = max(self._weights.values(), default=1)
        while True:
            self._simplify()
            softs = [literal for literal, weight in self._weights.items() if weight >= stratum]
            outcome = self._solve(softs)
            yield
            if outcome == Outcome.REFUTED:
                core = [softs[place] for place in self._search.core]
                yield from self._shrink(core)
                delayed.append((core, self._charge(core)))
            elif outcome == Outcome.SOLVED and delayed:
                for core, weight in delayed:
                    self._count(core, weight)
                delayed = []
            elif outcome == Outcome.SOLVED:
                lighter = [weight for weight in self._weights.values() if weight < stratum]
                stratum = max(lighter, default=1) // 2 + 1

    def _solve(self, softs: list[int], conflicts: int = 1 << 60) -> Outcome:
        self._search.assume([truth(-literal) for literal in softs], [], 0)
        self.native.work += parameters.schedule.work_per_fact * len(softs)
        return self.shared.run(self._search, self.name, self._work, conflicts)

    def _add_terms(self, terms: Terms) -> None:
        self.native.settle()
        self._bound = terms.constant
        for variable, weight in terms.weights.items():
            variable ^= weight < 0
            least = self.native.bounds(variable)[0]
            self._bound += abs(weight) * least
            if weight:
                self._reveal(self._chain(variable, abs(weight), least))

    def _chain(self, variable: int, weight: int, value: int) -> _Chain:
        """The steps of a variable above a value. Those that the root has passed are one."""
        while value < (bounds := self.native.bounds(variable))[1]:
            after = max(self.native.next_value(variable, value + 1), bounds[0])
            yield weight * (after - value), self.native.literal_of((variable, after))
            value = after

    def _reveal(self, chain: _Chain) -> None:
        """Only the first literal of a chain is soft. While it is false, so are the rest."""
        for weight, literal in chain:
            if self.native.value(literal) > 0:
                self._bound += weight
                continue
            self._weights[literal] = self._weights.get(literal, 0) + weight
            self._successors.setdefault(literal, []).append(chain)
            break

    def _count(self, core: list[int], weight: int) -> None:
        if len(core) > 1:
            count = self.shared.engine.variables.new_integer(1, len(core))
            terms = Terms(((-1, count),))
            for literal in core:
                terms.add_literal(1, literal)
            self.shared.engine.variables.post(terms)
            self._reveal(self._chain(count[0], weight, 1))

    def _charge(self, core: list[int]) -> int:
        """One of the core must hold, so its least weight is certain."""
        self.native.add_clause(core)
        weight = min([self._weights[literal] for literal in core])
        self._bound += weight
        for literal in core:
            self._weights[literal] -= weight
            if not self._weights[literal]:
                del self._weights[literal]
                for chain in self._successors.pop(literal, ()):
                    self._reveal(chain)
        self.pool.raise_lower(self._bound, self.name)
        return weight

    def _shrink(self, core: list[int]) -> Iterator[None]:
        """Drop the literals that the core is quickly shown not to need, lightest first."""
        if len(core) > parameters.search.largest_shrunk_core:
            return
        for literal in sorted(core, key=self._weights.__getitem__):
            if len(core) > 1 and literal in core:
                rest = [other for other in core if other != literal]
                if self._solve(rest, parameters.search.shrink_conflicts) == Outcome.REFUTED:
                    core[:] = [rest[place] for place in self._search.core]
                yield

    def _simplify(self) -> None:
        """Pay for what holds at the root, and rule out what the ceiling has no room for."""
        value = self.native.value
        for literal in [literal for literal in self._weights if value(literal) > 0]:
            self._charge([literal])
        room = self.pool.ceiling - self._bound
        for literal in [term for term, w in self._weights.items() if w > room or value(term) < 0]:
            self.native.add_clause((-literal,))
            del self._weights[literal]
        self.native.work += parameters.schedule.work_per_fact * len(self._weights) // 4
