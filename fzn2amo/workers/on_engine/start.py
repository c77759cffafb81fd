"""Turns a start into the first solution. Its values are held, and let go only where they fail."""

from contextlib import suppress
from itertools import chain

from fzn2amo import parameters
from fzn2amo.engine import Engine, Fact
from fzn2amo.engine.variables import TooWideError, at_least, at_most, truth
from fzn2amo.lower.start import Condition, lower_start
from fzn2amo.model import FALSE
from fzn2amo.problem import Problem, Start
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import Outcome, SharedEngine

# Values that cannot all hold may be hard to refute, so each further try holds fewer.
_SHARES_HELD = (1.0, 0.9, 0.7, 0.4)


def take_start(shared: SharedEngine, problem: Problem, start: Start) -> None:
    pool = shared.pool
    if start.bound is not None:
        sign = -1 if problem.bindings.flat.solve.sense == "maximize" else 1
        pool.raise_lower(sign * start.bound, "an earlier search")
    if not start.values or pool.is_settled:
        return
    if shared.engine.is_whole:
        _repair(shared, lower_start(problem.bindings, start.values, start.is_whole))
    elif not start.is_whole:
        pool.reporter.warn("not starting from the solution: the model's numbers are too large")


def _repair(shared: SharedEngine, conditions: list[Condition]) -> None:
    held = []
    for condition in conditions:
        with suppress(TooWideError):
            held.append(facts_of(shared.engine, condition))
    search, pool = Searches(shared, uses_hints=True).free(follows_hints=True), shared.pool
    work = parameters.rounds.repair_budget(shared.engine.size)
    for share in _SHARES_HELD:
        facts = list(chain(*(facts for facts in held if shared.random.random() < share)))
        search.assume([], facts, len(facts))
        if shared.run(search, "start", work) != Outcome.PAUSED or pool.best is not None:
            break
    pool.flush()


def facts_of(engine: Engine, condition: Condition) -> list[Fact]:
    facts = []
    for term, least, most in condition:
        if least > min(most, term.hi) or most < term.lo:
            return [truth(FALSE)]
        if least > term.lo:
            facts.append(at_least(engine.variables.operand(term), least))
        if most < term.hi:
            facts.append(at_most(engine.variables.operand(term), most))
    return facts
