"""A float that is only bounded, against a search of the grid that holds all its breakpoints."""

from itertools import product
from random import Random

import pytest

from fzn2amo.errors import InputError
from tests.support.solving import run

HALVES = [half / 2 for half in range(-8, 9)]


def random_model(random):
    """FlatZinc over an integer, a Boolean and two continuous floats, and its least objective."""
    lines = ["var 0..2: n; var bool: b; var float: m; var -4.0..4.0: p; var -4.0..4.0: q;"]
    least = random.choice((-99.0, -99.0, -2.0))
    lines += [f"var {least}..99.0: cost;", "constraint int2float(n, m);"]
    tests = []
    for _ in range(random.randint(1, 4)):
        weights = [random.randint(-2, 2) / 2, *random.choice(([1, 0], [0, 1], [1, 0], [1, 1]))]
        weights = [float(weight * random.choice((1, -1))) for weight in weights]
        limit, suffix = random.randint(-4, 4) / 2, random.choice(("", "", "", "_reif", "_imp"))
        control = ", b" if suffix else ""
        lines.append(f"constraint float_lin_le{suffix}({weights}, [m, p, q], {limit}{control});")
        tests.append((weights, limit, suffix))
    costs = [float(random.randint(-2, 2)) for _ in range(3)]
    lines.append(f"constraint float_lin_eq({[*costs, -1.0]}, [m, p, q, cost], 0.0);")

    def total(weights, point):
        return sum(weight * value for weight, value in zip(weights, point, strict=True))

    def holds(point, b, weights, limit, suffix):
        is_met = total(weights, point) <= limit
        return is_met == b if suffix == "_reif" else is_met or (suffix and not b)

    values = [
        total(costs, point)
        for point in product(range(3), HALVES, HALVES)
        if total(costs, point) >= least
        and any(all(holds(point, b, *test) for test in tests) for b in (False, True))
    ]
    return "\n".join([*lines, "solve minimize cost;"]), min(values, default=None)


def test_no_point_of_the_grid_beats_the_tight_solution():
    solved = 0
    for seed in range(200):
        text, best = random_model(Random(seed))
        try:
            claims = run(text)
        except InputError as error:
            assert "continuous" in error.cause
            continue
        solved += 1
        found = [each.objective / claims.objective_scale for each in claims.solutions[-1:]]
        assert (found, claims.is_exhausted) == ([] if best is None else [best], True), seed
    assert solved >= 60


@pytest.mark.parametrize("lists", [False, True])
def test_a_list_says_that_it_has_only_the_tightest_value(lists):
    text = """var 1..2: n :: output_var; var float: m; var float: peak :: output_var;
        constraint int2float(n, m); constraint float_le(m, peak); solve satisfy;"""
    assert any("tightest" in line for line in run(text, all_solutions=lists).warnings) == lists
