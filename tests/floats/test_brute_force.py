"""A seeded slice of the fuzzer's float models."""

import pytest

from tests.fuzz.floats import FloatModel
from tests.fuzz.floats_judge import judge_floats, judge_floats_through_minizinc


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_solutions_and_optima_match_exact_fractions(first):
    for seed in range(first, first + 50):
        assert judge_floats(FloatModel(seed), seed) is None, f"seed {seed}"


@pytest.mark.parametrize("seed", range(8))
def test_they_match_through_minizinc(seed):
    assert judge_floats_through_minizinc(FloatModel(seed, ties=False)) is None


def test_the_judge_sees_a_lost_solution_and_a_false_optimum():
    model = FloatModel(0)
    model.verdicts = [True] * len(model.points)
    model.sense = "satisfy"
    assert model.fault(model.points[1:], is_complete=True) == "lost solution"
    model.sense = "minimize"
    worst = max(zip(model.goal.values, model.points, strict=True))[1]
    assert model.fault([worst], is_complete=True) == "false optimum"
