"""Presolve keeps every solution, and the reduction keeps a best one."""

from collections import Counter
from contextlib import suppress

import pytest

from fzn2amo.detect.loading import load_engine
from fzn2amo.engine.variables import at_most
from fzn2amo.native._core import Search
from fzn2amo.options import Options
from fzn2amo.parameters.settings import applied
from fzn2amo.pool import Pool
from fzn2amo.presolve.derivation import Derivation
from fzn2amo.presolve.reduction import Reduction
from fzn2amo.workers.on_engine.components import Components
from fzn2amo.workers.on_engine.enumeration import list_on_engine
from fzn2amo.workers.on_engine.shared import SharedEngine
from tests.fuzz import matrices
from tests.fuzz.oracle import TooLargeError
from tests.support.solving import Recorder

from .models import drawn, loaded

SEEDS = range(12)
# Each structure with a size that brute force can take, and what presolve must find in some.
CASES = [
    (matrices.fair_roster, 5, {"totals", "shares", "congruences"}),
    (matrices.identical_machines, 6, {"totals", "networks"}),
    (matrices.desks, 5, {"networks"}),
    (matrices.rooms_and_slots, 6, {"conjunctions"}),
    (matrices.dinners, 4, {"products"}),
    (matrices.colouring, 6, {"networks"}),
]


def cases(structure, size):
    for seed in SEEDS:
        with suppress(TooLargeError):
            yield drawn(structure, size, seed)


def listed(problem, engine):
    names = [variable.name for variable in problem.bindings.flat.variables]
    assignments = list_on_engine(engine, [Search(engine.native, 0)], [])
    return [dict(zip(names, problem.bindings.values(x), strict=True)) for x in assignments]


def as_set(solutions):
    return {frozenset(solution.items()) for solution in solutions}


def listable(text):
    problem, _ = loaded(text)
    model = problem.model
    model.outputs = [*model.integers, *range(2, model.variable_count + 1)]
    return problem


@pytest.mark.parametrize(("structure", "size", "expected"), CASES)
def test_every_good_solution_stays(structure, size, expected):
    found = Counter()
    for text, cost, solutions in cases(structure, size):
        costs = sorted({solution[cost] for solution in solutions})
        for ceiling in (costs[0], costs[len(costs) // 2]):
            problem = listable(text)
            engine = load_engine(problem.model, "eo")
            derivation = Derivation(engine, detects=True)
            with applied({"presolve.tightness": 0.3, "presolve.flow_share": 1000.0}):
                derivation.run()
                engine.native.require(at_most(engine.cost, ceiling))
                derivation.tighten()
            wanted = [solution for solution in solutions if solution[cost] <= ceiling]
            assert as_set(listed(problem, engine)) == as_set(wanted), text
            results = vars(derivation) | {"congruences": derivation.congruences.derived}
            found.update(name for name in expected if results[name])
    assert set(found) == expected


@pytest.mark.parametrize(
    ("structure", "size"), [*[case[:2] for case in CASES], (matrices.two_problems, 4)]
)
def test_a_best_solution_stays(structure, size):
    dropped = 0
    for text, cost, solutions in cases(structure, size):
        problem = listable(text)
        kept = listed(problem, load_engine(Reduction(problem.model, 1000).model, "eo"))
        assert as_set(kept) <= as_set(solutions), text
        assert min(x[cost] for x in kept) == min(x[cost] for x in solutions), text
        dropped += len(solutions) - len(as_set(kept))
    assert dropped


def test_independent_parts_reach_the_optimum():
    proofs = 0
    for text, cost, solutions in cases(matrices.two_problems, 6):
        problem, engine = loaded(text)
        pool = Pool(problem.model, "minimize", lambda *_: None, Recorder())
        shared = SharedEngine(engine, pool, 0)
        shared.run(shared.new_search(), "first", 10**6)
        worker = Components(shared, Options())
        while not pool.is_settled and worker.is_ready(10**9):
            worker.turn(1000)
            proofs += pool.is_settled
        best = min(solution[cost] for solution in solutions)
        assert pool.lower <= best <= pool.ceiling + 1
    assert proofs >= len(SEEDS) // 2
