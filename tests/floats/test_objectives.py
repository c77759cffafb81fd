"""Objectives that a linear one stands in for, against brute force."""

from fractions import Fraction
from itertools import product
from math import prod
from random import Random

import pytest

from fzn2amo.runs import stand_in
from tests.support.commands import run_minizinc, statistics_of
from tests.support.solving import run


def optimum(text):
    claims = run(text)
    assert claims.is_exhausted
    values = [solution.objective / claims.objective_scale for solution in claims.solutions]
    return values[-1], [bound / claims.objective_scale for bound in claims.bounds]


@pytest.mark.parametrize("seed", range(20))
def test_a_quotient(seed, monkeypatch):
    random, names = Random(seed), "abcd"
    monkeypatch.setattr(stand_in, "_SPARE_TURNS", random.choice((0, 20)))
    gains, costs = ([random.randint(least, 9) for _ in names] for least in (-9, -3))
    sense, best = random.choice((("minimize", min), ("maximize", max)))
    text = "".join(f"var 0..3: {name};" for name in names)
    text += f"""var -999..999: gain; var -999..999: cost; var float: g; var float: c; var float: q;
        constraint int_lin_eq({[*gains, -1]}, [a, b, c0, d, gain], 0);
        constraint int_lin_eq({[*costs, -1]}, [a, b, c0, d, cost], -1);
        constraint int2float(gain, g); constraint int2float(cost, c);
        constraint float_div(g, c, q); solve {sense} q;"""
    sums = [
        [sum(w * x for w, x in zip(weights, point, strict=True)) for weights in (gains, costs)]
        for point in product(range(4), repeat=4)
    ]
    expected = best(Fraction(gain, cost + 1) for gain, cost in sums if cost + 1)
    assert optimum(text.replace("0..3: c;", "0..3: c0;"))[0] == pytest.approx(expected, rel=1e-12)


def test_a_long_product_keeps_the_digits_of_a_tiny_optimum():
    risks, prices = [0.3, 0.05, 0.001], [1, 4, 9]
    model = f"""array [1..8] of var 1..3: c;
        constraint sum(i in 1..8)({prices}[c[i]] * (1 + i mod 3)) <= 110;
        solve minimize product(i in 1..8)({risks}[c[i]]);"""
    expected = min(
        prod(risks[c] for c in plan)
        for plan in product(range(3), repeat=8)
        if sum(prices[c] * (1 + i % 3) for i, c in enumerate(plan, 1)) <= 110
    )
    output = run_minizinc("-s", "-p", 2, "-", input=model).stdout
    assert "==========" in output
    assert float(statistics_of(output)["objective"]) == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_bounds_of_a_falling_curve_are_in_its_own_units():
    best, bounds = optimum("""var 4..40000: n; var float: m; var float: r; var float: goal;
        constraint int2float(n, m); constraint float_sqrt(m, r);
        constraint float_lin_eq([-2.0, -1.0], [r, goal], -1.0); solve minimize goal;""")
    assert best == pytest.approx(-399)
    assert bounds and all(bound == pytest.approx(-399) for bound in bounds)
