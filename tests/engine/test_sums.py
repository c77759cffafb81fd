"""The strength of sums: groups prune as the grouped diagram does, and cycles fail at once."""

from itertools import pairwise, product
from random import Random

import pytest

from fzn2amo import parameters
from fzn2amo.detect.regrouping import Regrouping
from fzn2amo.engine import Engine
from fzn2amo.model.linear import post_le
from fzn2amo.native import _core
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER
from tests.support.formulas import clauses_of, formula_of, grouped_model, propagate

from .audit import AuditedEngine
from .problems import Problem


def bounded(groups, bound):
    model, literals, total = grouped_model(groups)
    post_le(model, total.scaled(1, -bound))
    return model, literals


def pruned(groups, bound, assumed, is_grouped):
    """The literals that the engine then has fixed, or None on a conflict."""
    engine = Engine(bounded(groups, bound)[0], merges=True)
    if is_grouped:
        Regrouping(engine, "eo").step(10**6)
    for literal in assumed:
        engine.native.add_clause([literal])
    return set(engine.fixed()) if engine.native.settle() else None


def test_a_grouped_sum_prunes_what_the_grouped_diagram_prunes(monkeypatch):
    monkeypatch.setattr(parameters.detect, "fewest_uses", 0)
    random, gains = Random(0), 0
    for _ in range(60):
        sizes = random.choices((2, 3), k=3)
        groups = [
            [random.choice((-1, -1, 1)) * random.randint(1, 9) for _ in range(n)] for n in sizes
        ]
        bound = random.randint(sum(min(0, *weights) for weights in groups), 2)
        model, literals = bounded(groups, bound)
        members = [literal for group in literals for literal in group]
        clauses = clauses_of(formula_of(model, members, pb_encoding="mdd"))
        options = [
            [(0, 0), *zip(*pair, strict=True)] for pair in zip(groups, literals, strict=True)
        ]
        solutions = [
            {literal if literal in [item for _, item in row] else -literal for literal in members}
            for row in product(*options)
            if sum(weight for weight, _ in row) <= bound
        ]
        for _ in range(10):
            assumed = {
                random.choice((literal, -literal, -literal))
                for literal in random.sample(members, 2)
            }
            left = [solution for solution in solutions if solution >= assumed]
            by_engine, by_diagram = (
                pruned(groups, bound, assumed, True),
                propagate(clauses, assumed),
            )
            assert (by_engine is None) == (not left)
            if left:
                assert by_engine - {1} <= set.intersection(*left)
                assert by_engine >= {literal for literal in by_diagram if abs(literal) in members}
            gains += by_engine != pruned(groups, bound, assumed, False)
    assert gains > 50


@pytest.mark.parametrize("length", [2, 3, 20])
@pytest.mark.parametrize("weight", [1, 3])
@pytest.mark.parametrize("has_durations", [False, True])
@pytest.mark.parametrize("is_guarded", [False, True])
def test_a_wide_cycle_of_differences_takes_little_work(length, weight, has_durations, is_guarded):
    engine = AuditedEngine(1)
    times = [engine.add_integer([0], [10**15], [], []) for _ in range(length)]
    guard = engine.new_literal() if is_guarded else 1
    for earlier, later in zip(times, times[1:] + times[:1], strict=True):
        if has_durations:
            duration = engine.add_integer([1], [5], [], [])
            engine.add_sum(guard, [earlier, later, duration], [weight, -weight, 1], 0)
        else:
            engine.add_sum(guard, [earlier, later], [weight, -weight], -1)
    search = _core.Search(engine, 0)
    search.assume([(2 * guard, 1)], [], 0)
    assert search.run(10**6, NEVER) == (Outcome.REFUTED if is_guarded else Outcome.EXHAUSTED)
    assert engine.work < 200 * length**2
    engine.check()
    assert engine.counts["cycle"] == 1


def test_following_a_chain_keeps_every_solution(monkeypatch):
    monkeypatch.setattr(parameters.engine, "fewest_chained_sums", 1)
    for seed in range(30):
        problem = Problem(random := Random(seed))
        times = [problem.variable(range(6)) for _ in range(3)]
        for earlier, later in random.sample(list(pairwise(times)), 2):
            lag = [problem.operand(0, 1)] * random.randint(0, 1)
            problem.at_most([(earlier, random.randint(1, 2), 0), (later, -1, 0), *lag], -1)
        problem.assert_lists_all(problem.search())
