"""The kinds of neighbourhood that a model has. Each adapts its size, and gets work as it gains."""

from fzn2amo import parameters
from fzn2amo.detect.grouped import Group
from fzn2amo.engine import Engine
from fzn2amo.native._core import Relaxation
from fzn2amo.workers.on_engine import selection
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import SharedEngine


class Arm:
    def __init__(self, kind: selection.Kind) -> None:
        self.kind = kind
        self.share = 0.1
        self.debt = 0.0
        self._gain = 1.0

    def resize(self, was_too_small: bool) -> None:
        self.share = min(max(self.share * (1.1 if was_too_small else 0.88), 1e-4), 0.95)

    def charge(self, work: int, has_gained: bool) -> None:
        self._gain += (has_gained - self._gain) / 10
        self.debt += work / (self._gain + 0.02)


def next_arm(arms: list[Arm]) -> Arm:
    return min(arms, key=lambda arm: arm.debt)


def make_arms(
    shared: SharedEngine, searches: Searches, groups: list[Group], relaxation: Relaxation | None
) -> list[Arm]:
    engine, random = shared.engine, shared.random
    decisions = open_decisions(engine, searches)
    kinds: list[selection.Kind] = []
    if len(decisions) >= parameters.lns.fewest_decisions:
        arrays = selection.ByArrays(decisions, random)
        kinds += arrays.scattered, arrays.in_a_run, arrays.by_value
        related = selection.ByConstraints(engine, decisions, random)
        kinds += [related] * related.is_useful
        cliques = [*engine.model.at_most_ones, *[group.literals for group in groups]]
        grouped = selection.ByGroups(cliques, decisions, random)
        kinds += [grouped] * grouped.is_useful
        if relaxation is not None:
            kinds.append(selection.ByRelaxation(relaxation, random))
        if engine.globals.tours:
            kinds.append(selection.ByStretches(engine.globals.tours, random))
    if len(searches.starts) >= parameters.lns.fewest_decisions:
        precedences = selection.ByPrecedences(engine, random)
        kinds += precedences.in_a_window, precedences.scattered
    random.shuffle(kinds)
    return list(map(Arm, kinds))


def open_decisions(engine: Engine, searches: Searches) -> list[selection.Decision]:
    found = {
        operand[0]: selection.Decision(operand[0], position, len(array))
        for array in reversed(searches.arrays)
        for position, operand in enumerate(array)
        if len(set(engine.native.bounds(operand[0]))) == 2
        and not (engine.cost and operand[0] == engine.cost[0])
    }
    return list(found.values())
