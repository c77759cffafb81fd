"""Large neighbourhood search: assume most of the best solution, and ask for a better one.

A neighbourhood frees decisions at random, in a run of the model's order, or by closeness of value.
When the assumptions fail at once, those in the core are freed too, so the solver itself points at
what stands in the way. Each kind adapts its size to what the solver can finish.
"""

from collections.abc import Iterator

from fzn2amo.model import Assignment, Flag, Int
from fzn2amo.search.strategies.base import Strategy

_CONFLICTS = 300
_FEWEST_DECISIONS = 8
_RETRIES = 8


class Neighbourhoods(Strategy):
    name = "neighbourhoods"

    def is_useful(self) -> bool:
        return self.solver.is_incremental and len(self._decisions()) >= _FEWEST_DECISIONS

    def _decisions(self) -> list[Int]:
        formula = self.session.formula
        decisions: dict[object, Int] = {}
        for term in formula.model.decisions:
            if isinstance(term, Flag) and not formula.cnf.value(term.literal):
                decisions[abs(term.literal)] = term
            elif term.base is not None and formula.integers[term.base.index].domain.size > 1:
                decisions[term.base] = term.base
        return list(decisions.values())

    def steps(self) -> Iterator[None]:
        random = self.session.random
        decisions = self._decisions()
        orders = (self._shuffled, self._rotated, self._by_value)
        shares = dict.fromkeys(orders, 0.1)
        while True:
            best = self.incumbent.best
            assert best is not None
            order = random.choice(orders)
            kept = order(decisions, best)[max(2, int(shares[order] * len(decisions))) :]
            holds = [self._holding(term, best) for term in reversed(kept)]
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
                for own in random.sample(culprits, min(len(culprits), 1 + len(decisions) // 50)):
                    holds.remove(own)
            if not answer:
                shares[order] = min(shares[order] * (1.1 if answer is False else 0.85), 0.9)

    def _holding(self, term: Int, best: Assignment) -> list[int]:
        if isinstance(term, Flag):
            return [term.literal if best.holds(term.literal) else -term.literal]
        assert term.base is not None
        return self.session.formula.integers[term.base.index].holding(term.evaluate(best))

    def _shuffled(self, decisions: list[Int], best: Assignment) -> list[Int]:
        return self.session.random.sample(decisions, len(decisions))

    def _rotated(self, decisions: list[Int], best: Assignment) -> list[Int]:
        start = self.session.random.randrange(len(decisions))
        return decisions[start:] + decisions[:start]

    def _by_value(self, decisions: list[Int], best: Assignment) -> list[Int]:
        shuffled = self._shuffled(decisions, best)
        centre = shuffled[0].evaluate(best)
        return sorted(shuffled, key=lambda term: abs(term.evaluate(best) - centre))
