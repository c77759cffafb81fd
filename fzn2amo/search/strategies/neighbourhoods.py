"""Large neighbourhood search: assume most of the best solution, and ask for a better one.

When the assumptions fail at once, some of those in the core are freed too, so the solver itself
points at what stands in the way.
"""

from collections.abc import Iterator

from fzn2amo.model import Assignment, Int, TwoValued
from fzn2amo.search.selection import FEWEST_DECISIONS, Neighbours
from fzn2amo.search.strategies.base import Strategy

_CONFLICTS = 300
_RETRIES = 8


class Neighbourhoods(Strategy):
    name = "neighbourhoods"

    def is_useful(self) -> bool:
        return self.solver.is_incremental and len(self.session.decisions) >= FEWEST_DECISIONS

    def steps(self) -> Iterator[None]:
        random = self.session.random
        neighbours = Neighbours(self.session.decisions, random)
        while True:
            best = self.incumbent.best
            assert best is not None
            holds = [self._holding(term, best) for term in neighbours.kept(best)]
            start = self.solver.conflicts
            for _ in range(_RETRIES):
                self.session.tighten()
                bound = self.objective.focus(self.incumbent.ceiling)
                assumptions = [literal for own in holds for literal in own]
                answer = self.session.solve(bound + assumptions, _CONFLICTS)
                blamed = set(self.solver.core).difference(bound)
                if answer is False and not blamed:
                    self.incumbent.exhaust()
                yield
                if answer is not False or self.solver.conflicts > start + _CONFLICTS // 4:
                    break
                culprits = [own for own in holds if not blamed.isdisjoint(own)]
                for own in random.sample(culprits, min(len(culprits), 1 + len(holds) // 50)):
                    holds.remove(own)
            if not answer:
                neighbours.adapt(was_exhausted=answer is False)

    def _holding(self, term: Int, best: Assignment) -> list[int]:
        if isinstance(term, TwoValued):
            return [term.literal if best.holds(term.literal) else -term.literal]
        assert term.base is not None
        return self.session.formula.integers[term.base.index].holding(term.evaluate(best))
