"""Temporary sums and their guards leave nothing behind, and their successors start afresh."""

from random import Random

from fzn2amo import parameters
from fzn2amo.native import _core
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER

from .problems import Problem
from .test_propagators import learning


def test_temporary_sums_and_guards_are_reused(monkeypatch):
    monkeypatch.setattr(parameters.search, "first_learned_clauses", 1)
    monkeypatch.setattr(parameters.search, "more_learned_clauses", 1)
    guards, visits = 0, 0
    for seed in range(12):
        learning(problem := Problem(Random(seed)))
        engine, random, search = problem.engine, problem.random, problem.search()
        rows, sum_count, used = problem.brute_force(), engine.sum_count, set()
        integers = [variable for variable in problem.domains if _core.is_integer(variable)]
        for _ in range(40 * bool(rows)):
            used.add(guard := engine.new_guard())
            pairs = [random.sample(integers, 2) for _ in range(3)]
            for pair in pairs:
                assert engine.add_sum(guard, pair, [1, -2], -1) < sum_count + 3
            search.assume([_core.truth(guard)], [], 0)
            is_solved = search.run(NEVER, NEVER) == Outcome.SOLVED
            assert is_solved == any(all(row[x] < 2 * row[y] for x, y in pairs) for row in rows)
            engine.retire_guard(guard)
            assert engine.sum_count == sum_count
            visits += 1
        guards += len(used)
    assert guards < visits
