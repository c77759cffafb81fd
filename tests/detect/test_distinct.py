"""Cliques of `!=` are found, and lose no solution."""

from itertools import combinations
from random import Random

import pytest

from tests.support.solving import assert_matches_brute_force, run


def distinct(domains, pairs=None, offset=0):
    text = "".join(f"var {set(domain)}: x{i} :: output_var;" for i, domain in enumerate(domains))
    for i, j in combinations(range(len(domains)), 2) if pairs is None else pairs:
        text += f"constraint int_lin_ne([1, -1], [x{i}, x{j}], {offset});"
    return text + "solve satisfy;"


@pytest.mark.parametrize(
    "domains",
    [[range(19)] * 20, [range(0, 57, 3)] * 20, [range(14)] * 15 + [range(100)] * 3],
    ids=["too few values", "values with gaps", "a crowded part"],
)
def test_pigeons_are_refuted_without_search(domains):
    result = run(distinct(domains), statistics=True)
    assert result.is_exhausted and not result.solutions
    assert result.figures.get("failures", 0) == 0


def test_without_detection_they_need_search():
    assert run(distinct([range(4)] * 5), statistics=True, detect="none").figures["failures"] > 0


@pytest.mark.parametrize("offset", [0, 1])
@pytest.mark.parametrize("seed", range(12))
def test_the_solutions_stay(seed, offset):
    random = Random(seed)
    values = random.sample(range(-2, 6), random.randint(4, 6))
    domains = [random.sample(values, random.randint(3, 4)) for _ in range(5)]
    pairs = random.sample(list(combinations(range(5), 2)), random.randint(9, 10))
    assert_matches_brute_force(distinct(domains, pairs, offset))
