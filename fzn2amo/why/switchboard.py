"""One engine for many subsets of the rules: each rule holds only while its switch is on.

Its cores are guesses. A partial definition stays in force when its users are off, a range may be
assumed, and a global constraint may have no solution even on copies of its variables.
"""

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import truth
from fzn2amo.errors import InternalError
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.model import Constraint
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.driver import lower
from fzn2amo.native._core import Search
from fzn2amo.why.excerpt import Excerpt
from fzn2amo.why.guards import guarded
from fzn2amo.why.rules import Rules
from fzn2amo.why.shrinking import Answer
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER

_FIRST_SEARCHES = 20  # the work of one guess


class Switchboard:
    def __init__(self, rules: Rules, chosen: list[int], seed: int) -> None:
        self._rules = rules
        self._excerpt = excerpt = Excerpt(rules, chosen)
        switches = {rule: excerpt.new_variable("bool") for rule in chosen}
        owners = {position: rule for rule in chosen for position in rules.members[rule]}
        constraints: list[Constraint] = []
        for position, constraint in excerpt.constraints.items():
            if position in owners:
                constraints += guarded(excerpt, constraint, switches[owners[position]])
            else:
                constraints.append(constraint)
        flat = excerpt.model(constraints)
        self._bindings = lower(flat, first_domains(flat).by_index)
        self._literals = {rule: self._bindings.get(switch) for rule, switch in switches.items()}
        self._engine = Engine(self._bindings.model, merges=True)
        self._search = Search(self._engine.native, seed)

    def guess(self, chosen: list[int]) -> list[int] | Answer:
        """The rules of a core, or SOLVABLE for a solution that has passed the check."""
        self._search.assume([truth(self._literals[rule]) for rule in chosen], [], 0)
        work = _FIRST_SEARCHES * parameters.schedule.first_search_budget(self._engine.size)
        outcome = self._search.run(work, NEVER)
        if outcome == Outcome.REFUTED:
            return sorted({chosen[place] for place in self._search.core})
        if outcome == Outcome.SOLVED and self._engine.is_whole and self._is_solution(chosen):
            return Answer.SOLVABLE
        return Answer.UNDECIDED

    def _is_solution(self, chosen: list[int]) -> bool:
        """It may not be, if a rule that is on needs a constraint of one that is off."""
        wanted = [self._excerpt.constraints[position] for position in self._rules.positions(chosen)]
        try:
            Checker(self._excerpt.model(wanted)).check(self._bindings.values(self._engine.best()))
        except InternalError:
            return False
        return True
