"""Chooses the decisions that a neighbourhood keeps, and adapts how many it frees."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from fzn2amo.detect.propagation import Propagation
from fzn2amo.model import Assignment, Int, TwoValued

FEWEST_DECISIONS = 8


class Decision(NamedTuple):
    term: Int  # a TwoValued or an IntVar
    position: int  # in the model's array
    length: int  # of that array


def open_decisions(propagation: Propagation) -> list[Decision]:
    value, bounds = propagation.engine.value, propagation.bounds()
    decisions: dict[object, Decision] = {}
    for array in propagation.model.decisions:
        for position, term in enumerate(array):
            if isinstance(term, TwoValued) and not value(term.literal):
                decisions.setdefault(abs(term.literal), Decision(term, position, len(array)))
            elif (base := term.base) is not None and len(set(bounds[base.index])) == 2:
                decisions.setdefault(base, Decision(base, position, len(array)))
    return list(decisions.values())


class Neighbours:
    """Frees decisions at random, in a run of each array, or by closeness of value.

    Arrays of equal length tend to describe the same things, so they free the same positions.
    """

    def __init__(self, decisions: list[Decision], random: Random) -> None:
        self.decisions = decisions
        self.random = random
        self._distances = [self._scattered, self._in_a_run, self._by_value]
        self._shares = [0.1] * len(self._distances)
        self._kind = 0

    def kept(self, best: Assignment) -> list[Int]:
        """The farthest from the freed decisions come first."""
        self._kind = self.random.randrange(len(self._distances))
        ordered = sorted(self.decisions, key=self._distances[self._kind](best), reverse=True)
        freed = max(2, int(self._shares[self._kind] * len(ordered)))
        return [decision.term for decision in ordered[:-freed]]

    def adapt(self, was_exhausted: bool) -> None:
        """After a search of the last neighbourhood that found nothing."""
        share = self._shares[self._kind] * (1.1 if was_exhausted else 0.88)
        self._shares[self._kind] = min(max(share, 2 / len(self.decisions)), 0.95)

    def _scattered(self, best: Assignment) -> Callable[[Decision], float]:
        draws: dict[tuple[int, int], float] = {}
        draw = self.random.random
        return lambda decision: draws.setdefault(decision[1:], draw())

    def _in_a_run(self, best: Assignment) -> Callable[[Decision], float]:
        # Two runs let rows of a table exchange things, which one run seldom does.
        first = self.random.random()
        second = self.random.choice((first, self.random.random()))

        def distance(decision: Decision) -> float:
            place = decision.position / decision.length
            return min((place - first) % 1, (place - second) % 1)

        return distance

    def _by_value(self, best: Assignment) -> Callable[[Decision], float]:
        centre = self.random.choice(self.decisions).term.evaluate(best)
        draw = self.random.random
        return lambda decision: abs(decision.term.evaluate(best) - centre) + draw()
