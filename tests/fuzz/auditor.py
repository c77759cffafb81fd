"""Puts every engine of a run under audit, with known solutions as witnesses."""

from contextlib import suppress

from fzn2amo.detect.loading import load_engine
from fzn2amo.engine.variables import TooWideError, at_least, at_most, truth
from fzn2amo.model import IntVar, TwoValued
from fzn2amo.native import _core
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER
from tests.engine.audit import AuditedEngine, FalseClaimError
from tests.engine.witness import Witness

from .patching import follow, replace

_MOST_CONFLICTS = 1000  # to extend a solution to the variables that the solver adds


class Auditor:
    """`solutions` give values by name. Each is a witness until the search no longer wants it."""

    def __init__(self, stack, solutions):
        self.engines = []
        self._solutions = solutions
        self._bindings = None
        self._searched = None
        self._assignments = {}  # by witness
        self._plain = _core.Engine
        self._is_paused = False
        replace(stack, "fzn2amo.native._core.Engine", lambda _: self._new_native)
        self._beaten = None  # a later round of widening keeps only better objectives
        follow(stack, "fzn2amo.runs.widening.first_domains", self._note_wanted)
        follow(stack, "fzn2amo.runs.widening.wider_domains", self._note_wanted)
        follow(stack, "fzn2amo.problem.lower", self._note_bindings)
        follow(stack, "fzn2amo.runs.solve.load_engine", self._call_witnesses)
        follow(stack, "fzn2amo.runs.solve._publish", self._dismiss_listed)
        for method in ("improve", "listen"):
            follow(stack, f"fzn2amo.pool.Pool.{method}", self._dismiss_beaten)

    def check(self):
        for engine in self.engines:
            engine.check()

    def _new_native(self, booleans):
        if self._is_paused:
            return self._plain(booleans)
        self.engines.append(AuditedEngine(booleans))
        return self.engines[-1]

    def _note_wanted(self, _, flat, wanted=None, *__):
        best = wanted and wanted.better_than
        self._beaten = best if best is None or flat.solve.sense == "minimize" else -best

    def _note_bindings(self, bindings, *_):
        self._bindings = bindings

    def _call_witnesses(self, engine, model, level):
        """A twin of the engine, which numbers its variables alike, extends each solution."""
        self._searched, self._assignments = engine, {}
        if not (self._solutions and engine.is_whole):
            return
        self._is_paused = True
        twin = load_engine(model, level)
        self._is_paused = False
        booleans = twin.native.new_literal()
        for solution in self._solutions:
            with suppress(TooWideError):
                if (found := self._extended(twin, solution)) is not None:
                    values = {2 * literal: found.truths[literal] for literal in range(2, booleans)}
                    for index in range(engine.native.integer_count):
                        values[~(2 * index)] = found.integers[index]
                    self._assignments[Witness(engine.native, values)] = found
        engine.native.witnesses = list(self._assignments)

    def _extended(self, twin, solution):
        bindings, facts = self._bindings, []
        if self._beaten is not None and self._cost(solution) >= self._beaten:
            return None
        for variable in bindings.flat.variables:
            term, value = bindings.terms[variable.index], solution[variable.name]
            if variable.kind == "bool":
                facts.append(truth(term if value else -term))
            elif variable.kind == "int":
                if variable.domain is None and value not in bindings.domain(variable):
                    return None  # beyond an assumed range
                if not term.lo <= value <= term.hi:
                    raise FalseClaimError("lowering", solution)
                if not isinstance(term, IntVar | TwoValued):
                    continue  # it follows from the others, and an operand might add to the model
                operand = twin.variables.operand(term)
                facts += at_least(operand, value), at_most(operand, value)
        search = _core.Search(twin.native, 0)
        search.uses_activity = search.follows_best = False
        if twin.cost is not None:
            facts.append(at_most(twin.cost, self._cost(solution)))
        search.assume(facts, [], 0)
        outcome = search.run(NEVER, _MOST_CONFLICTS)
        if outcome in (Outcome.REFUTED, Outcome.EXHAUSTED):
            raise FalseClaimError("loading", solution)
        return twin.best() if outcome == Outcome.SOLVED else None

    def _cost(self, solution):
        sense, objective, _ = self._bindings.flat.solve
        value = objective if isinstance(objective, int) else solution[objective.name]
        return value if sense == "minimize" else -value

    def _keep(self, is_wanted):
        native = self._searched.native
        native.check()
        native.witnesses = [
            witness for witness in native.witnesses if is_wanted(self._assignments[witness])
        ]

    def _dismiss_beaten(self, _, pool, *__):
        total = self._searched.model.objective

        def cost(assignment):
            return 0 if total is None else total.evaluate(assignment)

        if pool.best is not None and pool.ceiling != cost(pool.best) - 1:
            raise FalseClaimError("the pool", f"a ceiling of {pool.ceiling}")
        if any(cost(assignment) < pool.lower for assignment in self._assignments.values()):
            raise FalseClaimError("the pool", f"a lower bound of {pool.lower}")
        self._keep(lambda assignment: cost(assignment) <= pool.ceiling)

    def _dismiss_listed(self, _, bindings, checker, reporter, assignment, packed):
        def shown(solution):
            return [
                output.evaluate(solution) if isinstance(output, IntVar) else solution.holds(output)
                for output in bindings.model.outputs
            ]

        if bindings.model.objective is None:
            self._keep(lambda witnessed: shown(witnessed) != shown(assignment))
