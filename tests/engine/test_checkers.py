"""The checkers can fail: none accepts a claim that excludes a solution."""

from random import Random

import pytest

from .audit import FalseClaimError
from .checkers.box import Box
from .problems import Problem
from .test_propagators import STATERS


def facts_around(row, random):
    """Some bounds that the row meets, most of them exactly."""
    return [
        (variable ^ side, (-number if side else number) - (random.random() < 0.1))
        for variable, number in row.items()
        for side in (0, 1)
        if random.random() < 0.9
    ]


@pytest.mark.parametrize("state", STATERS)
def test_no_checker_refutes_a_box_with_a_solution(state):
    tried = 0
    for seed in range(40):
        state(problem := Problem(random := Random(seed)))
        engine = problem.engine
        sources = [(index, 0) for index in engine._propagators] + [(-6, 0), (-9, 0)]
        for row in problem.brute_force()[::7][:5]:
            facts = facts_around(row, random)
            assert not Box(engine.vocabulary, facts).is_empty
            for source in sources + [(-4, index) for index in engine._sums]:
                tried += 1
                with pytest.raises(FalseClaimError):
                    engine._check(*source, facts)
    assert tried > 40


def test_a_learned_clause_must_follow_from_its_premises():
    problem = Problem(Random(0))
    engine, (x, y) = problem.engine, (problem.variable(range(9)) for _ in range(2))
    engine._premises += [[(y, 5)], [(x, 3), (y ^ 1, -4)]]
    engine._check(-22, 0, [(x, 3)])
    with pytest.raises(FalseClaimError):
        engine._check(-22, 0, [(x, 2)])
