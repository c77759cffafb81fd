"""Branch and bound on the propagation engine, for solutions before anything is encoded.

A bound that is known this early shrinks the domains, and with them the whole formula.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from fzn2amo.detect.propagation import Propagation
from fzn2amo.model import Assignment, Int, Model, Sum, TwoValued
from fzn2amo.native._core import Dive
from fzn2amo.search.incumbent import Incumbent

# An integer's index or -1, a literal or 0, whether it is mirrored, and a target value.
Item = tuple[int, int, bool, int]

# These follow the enumerations of native/dive.h.
INPUT_ORDER, _FIRST_FAIL, _ANTI_FIRST_FAIL, _SMALLEST, _LARGEST, _MOST_FAILED = range(6)
_LOWEST, _HIGHEST, _LOWER_HALF, _UPPER_HALF, _MIDDLE, TARGET = range(6)
_SOLVED, _EXHAUSTED, _GAVE_UP = range(3)

_PICKS = {
    "input_order": INPUT_ORDER,
    "first_fail": _FIRST_FAIL,
    "most_constrained": _FIRST_FAIL,
    "anti_first_fail": _ANTI_FIRST_FAIL,
    "smallest": _SMALLEST,
    "largest": _LARGEST,
}
_TRIES = {
    "indomain_max": _HIGHEST,
    "outdomain_min": _HIGHEST,
    "indomain_split": _LOWER_HALF,
    "indomain_reverse_split": _UPPER_HALF,
    "indomain_middle": _MIDDLE,
    "indomain_median": _MIDDLE,
}
_FIRST_RESTART = 50
NEVER = 1 << 60
_WORK_PER_SOLUTION = 20_000
# The engine's units in the time of one propagation of the SAT solver.
WORK_PER_EFFORT = 15


class Phase(NamedTuple):
    items: list[Item]
    pick: int
    value: int


def work_budget(size: int) -> int:
    return min(1_000_000 + 15 * size, 15_000_000)


class Ceilings:
    """Keeps the engine's constraints `total <= scale * ceiling` in step with the incumbent."""

    def __init__(self, propagation: Propagation, incumbent: Incumbent) -> None:
        self.propagation = propagation
        self.incumbent = incumbent
        self._ceiling = incumbent.ceiling
        self._linears: list[tuple[int, int]] = []

    def add(self, total: Sum, scale: int) -> int | None:
        index = self.propagation.add_linear(total.scaled(1, -scale * self._ceiling))
        if index is not None:
            self._linears.append((index, scale))
        return index

    def update(self, greed: int = 0) -> None:
        """With `greed`, ask for that much more. Nothing may be settled until it is taken back."""
        ceiling = self.incumbent.ceiling - greed
        drop, self._ceiling = self._ceiling - ceiling, ceiling
        for index, scale in self._linears:
            self.propagation.engine.tighten(index, scale * drop)

    def lift_lower(self) -> None:
        """Propagate at the root, and pass on the bound that follows."""
        if not self.propagation.settle():
            self.incumbent.exhaust()
        for index, scale in self._linears:
            room = self.propagation.engine.slack(index) // scale
            self.incumbent.raise_lower(self._ceiling - room)


class Search:
    """A depth-first search of the phases, in order."""

    def __init__(self, ceilings: Ceilings, phases: list[Phase]) -> None:
        self._ceilings = ceilings
        self._engine = ceilings.propagation.engine
        self._dive = Dive(self._engine)
        for phase in phases:
            self._dive.add_phase(*phase)
        self.is_exhausted = False
        # Only a search that learns from its failures gains by starting again.
        self._restarts = any(phase.pick == _MOST_FAILED for phase in phases)

    def run(self, work: int) -> None:
        """Search the whole problem, for that much work."""
        propagation, incumbent = self._ceilings.propagation, self._ceilings.incumbent
        self._ceilings.update()
        patience = _FIRST_RESTART if self._restarts else NEVER
        propagation.allow(work)
        while not incumbent.is_settled and self._engine.work < self._engine.work_limit:
            if self._branch_and_bound(patience):
                incumbent.exhaust()
            patience += patience // 2
        self._ceilings.lift_lower()

    def solutions(self, work: int) -> Iterator[Assignment]:
        """The next solutions, for that much work. This leaves the engine in mid-search."""
        self._ceilings.propagation.allow(work)
        while (outcome := self._dive.run(NEVER)) == _SOLVED:
            yield Assignment(self._dive.truths(), self._dive.values)
        self.is_exhausted = outcome == _EXHAUSTED

    def run_within(self, held: list[Item], conflicts: int, greed: int) -> bool:
        """Search what the held items leave open. True if that was exhausted."""
        self._ceilings.update(greed)
        self._dive.hold(held)
        is_exhausted = self._branch_and_bound(conflicts, greed)
        self._ceilings.update()
        return is_exhausted

    def _branch_and_bound(self, conflicts: int, greed: int = 0) -> bool:
        dive, incumbent = self._dive, self._ceilings.incumbent
        while (outcome := dive.run(conflicts)) == _SOLVED:
            self._engine.work += _WORK_PER_SOLUTION
            incumbent.improve(Assignment(dive.truths(), dive.values))
            self._ceilings.update(greed)
            if incumbent.is_settled:
                break
        dive.rewind()
        return outcome == _EXHAUSTED


def warm_phases(model: Model) -> list[Phase]:
    return [Phase([(-1, literal, False, 1) for literal in model.warm_start], INPUT_ORDER, TARGET)]


def annotated_phases(model: Model) -> list[Phase]:
    return [
        Phase(
            _items(branching.variables),
            _PICKS.get(branching.variable_choice, _MOST_FAILED),
            _TRIES.get(branching.value_choice, _LOWEST),
        )
        for branching in model.branchings
    ]


def default_phases(model: Model) -> list[Phase]:
    return [Phase(_items(chain.from_iterable(model.decisions)), _MOST_FAILED, _LOWEST)]


def halving_phases(model: Model) -> list[Phase]:
    return [Phase(_items(chain.from_iterable(model.decisions)), _FIRST_FAIL, _LOWER_HALF)]


def _items(terms: Iterable[Int]) -> list[Item]:
    items = []
    for term in terms:
        if isinstance(term, TwoValued):
            items.append((-1, term.literal, False, 0))
        elif (base := term.base) is not None:
            items.append((base.index, 0, term.at(base.lo) > term.at(base.hi), 0))
    return items
