"""An engine that stays loaded, and answers one question after another.

A question and each step of the objective are assumptions, so all that it learns holds for the
model itself and serves the next question.
"""

import time
from typing import NamedTuple, cast

from fzn2amo import parameters
from fzn2amo.detect.loading import load_engine
from fzn2amo.engine import Fact
from fzn2amo.engine.variables import TooWideError
from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.flatzinc.printer import output_values
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.start import between, equal_to, exposed_variables
from fzn2amo.model import Assignment
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.problem import make_problem
from fzn2amo.runs.diversity import is_on_diversity
from fzn2amo.runs.extension import value_of
from fzn2amo.runs.goals import split_hierarchy
from fzn2amo.runs.questions import Question
from fzn2amo.stopping import StopRule
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import Outcome, SharedEngine
from fzn2amo.workers.on_engine.start import facts_of
from fzn2amo.workers.worker import NEVER


class Answer(NamedTuple):
    solution: Solution | None = None
    bound: int | None = None
    is_settled: bool = False
    is_final: bool = False  # settled, good enough or out of time


class _Unheard:
    def bound(self, bound: int) -> None:
        """The pool here only gives the searches what they are made from."""


class Resident:
    def __init__(self, flat: FlatModel, options: Options) -> None:
        """Raises TooWideError for a model whose verdicts one engine cannot give."""
        domains = first_domains(flat)
        has_loop = split_hierarchy(flat)[1] or any(map(is_on_diversity, leaves(flat.solve[2])))
        if domains.assumed or has_loop or flat.assumptions:
            raise TooWideError
        problem = make_problem(flat, domains.by_index, options, lambda _: None, is_steered=True)
        self._engine = load_engine(problem.model, options.detect)
        if not self._engine.is_whole:
            raise TooWideError
        pool = Pool(problem.model, "minimize", lambda *_: None, cast(Reporter, _Unheard()))
        self._shared = SharedEngine(self._engine, pool, options.seed)
        self._search = Searches(self._shared, options.uses("hints")).free(follows_hints=True)
        self._flat = flat
        self._bindings = problem.bindings
        self._exposed = exposed_variables(flat)
        self._checker = Checker(flat)
        self._sign = -1 if flat.solve.sense == "maximize" else 1

    def answer(self, question: Question, rule: StopRule, deadline: float) -> Answer:
        """It gives way after about the work that a whole run needs to load the model."""
        engine, objective = self._engine, self._engine.model.objective
        if (facts := self._facts(question)) is None:
            return Answer()
        last_work = engine.native.work + parameters.rounds.question_budget(engine.size)
        best: Assignment | None = None
        cost: int | None = None
        lower, leap = engine.variables.bounds(engine.cost)[0] if engine.cost else 0, 0
        self._search.assume(facts, [], 0)
        while not (is_settled := cost is not None and lower >= cost):
            rule.note(cost, lower, now := time.monotonic())
            is_final = now >= deadline or rule.seconds_left(now) == 0
            if is_final or engine.native.work >= last_work:
                return Answer(self._checked(best), self._sign * lower, False, is_final)
            outcome = self._search.run(parameters.schedule.slice_work, NEVER)
            if outcome == Outcome.PAUSED:
                continue
            if outcome == Outcome.SOLVED:
                best, leap = engine.best(), 0 if best is None else 2 * leap + 1
                cost = 0 if objective is None else objective.evaluate(best)
                engine.native.work += self._shared.work_per_solution
            elif cost is None:
                return Answer(is_settled=True, is_final=True)
            else:
                lower, leap = cost - leap, 0
            if lower < cost:
                leap = min(leap, (cost - lower) // 2)
                self._search.assume([*facts, self._shared.cost_at_most(cost - 1 - leap)], [], 0)
        solution = self._checked(best)
        return Answer(solution, solution and solution.objective, is_settled, True)

    def _facts(self, question: Question) -> list[Fact] | None:
        """None if the engine cannot be asked this."""
        variables, terms = self._flat.variables, self._bindings.terms
        if not all(variables[index] in self._exposed for index, *_ in question.ranges):
            return None
        if not all(isinstance(terms[index], dict) for index, _ in question.sets):
            return None
        conditions = [between(terms[index], least, most) for index, least, most in question.ranges]
        conditions += [equal_to(terms[index], members) for index, members in question.sets]
        try:
            return [fact for each in conditions for fact in facts_of(self._engine, each)]
        except TooWideError:
            return None

    def _checked(self, assignment: Assignment | None) -> Solution | None:
        if assignment is None:
            return None
        values, goal = self._bindings.values(assignment), self._flat.solve.objective
        self._checker.check(values)
        outputs = output_values(self._flat, values)
        return Solution(outputs, None if goal is None else value_of(goal, values), b"", values)
