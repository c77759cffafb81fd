"""The fewest rules to drop from a part of the model: an optimisation over their switches."""

from collections import defaultdict
from typing import Any, NamedTuple

from fzn2amo.flatzinc.model import Annotation, Constraint, FlatModel, Solve, Variable
from fzn2amo.intset import IntSet
from fzn2amo.why.droppable import Droppable
from fzn2amo.why.excerpt import Excerpt
from fzn2amo.why.guards import guarded
from fzn2amo.why.trial import Trials


class Choice(NamedTuple):
    """With `dropped` gone, the part has the solution `values`. No fewer than `least` will do."""

    dropped: list[int]
    least: int
    values: dict[Variable, Any]


def fewest_to_drop(
    droppable: Droppable, part: list[int], least: int, trials: Trials, seconds: float
) -> Choice | None:
    """None if no choice will do. After a first one, `seconds` without progress end the search."""
    doomed: set[int] = set()
    while True:
        switched = _Switched(droppable, part, doomed)
        outcome = trials.run(switched.model(least), seconds, waits_for_a_solution=True)
        if outcome.best is not None:
            values = outcome.best.values
            dropped = [
                rule for rule, switch in switched.switches.items() if not values[switch.index]
            ]
            least = len(dropped) if outcome.is_exhausted else max(least, outcome.latest_bound or 0)
            copies = switched.excerpt.copies.items()
            return Choice(dropped, least, {x: values[copy.index] for x, copy in copies})
        # A constraint that has no solution by itself has none on copies either.
        if not (more := switched.impossible_positions(trials)):
            return None
        doomed |= more


class _Switched:
    """Each position holds while some rule that needs it is on. A `doomed` one turns those off."""

    def __init__(self, droppable: Droppable, part: list[int], doomed: set[int]) -> None:
        rules = self._rules = droppable.rules
        self.excerpt = excerpt = Excerpt(rules, part)
        self.switches = {r: excerpt.new_variable("bool") for r in part if r in droppable.soft}
        self._constraints: list[Constraint] = []
        self._on_copies: list[int] = []
        users: defaultdict[int, list[Variable]] = defaultdict(list)
        for rule, switch in self.switches.items():
            for position in rules.reach(rules.members[rule]) - droppable.fixed:
                users[position].append(switch)
        for position, constraint in excerpt.constraints.items():
            if position not in users:
                self._constraints.append(constraint)
            elif position in doomed:
                self._post("bool_eq", self._any_of(users[position]), False)
            else:
                parts = list(guarded(excerpt, constraint, self._any_of(users[position])))
                self._constraints += parts
                self._on_copies += [position] * (parts[0].name == constraint.name)

    def model(self, least: int) -> FlatModel:
        switches = list(self.switches.values())
        kept = [self.excerpt.new_variable("int", IntSet.span(0, 1)) for _ in switches]
        for switch, bit in zip(switches, kept, strict=True):
            self._post("bool2int", switch, bit, defines=bit)
        count = self.excerpt.new_variable("int", IntSet.span(least, len(kept)))
        self._post("int_lin_eq", [1] * (len(kept) + 1), [*kept, count], len(kept), defines=count)
        start = Annotation("warm_start", (switches, [True] * len(switches)))
        return self.excerpt.model(self._constraints)._replace(
            solve=Solve("minimize", count, (start,))
        )

    def impossible_positions(self, trials: Trials) -> set[int]:
        alone = {at: Excerpt(self._rules, [], [at]).model() for at in self._on_copies}
        return {at for at, flat in alone.items() if trials.run(flat, 0, True).best is None}

    def _any_of(self, switches: list[Variable]) -> Variable:
        if len(switches) == 1:
            return switches[0]
        result = self.excerpt.new_variable("bool")
        self._post("array_bool_or", switches, result, defines=result)
        return result

    def _post(self, name: str, *arguments: Any, defines: Variable | None = None) -> None:
        self._constraints.append(Constraint(name, arguments, 0, defines))
