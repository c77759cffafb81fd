from fractions import Fraction
from math import inf, sqrt
from random import Random

import pytest

from fzn2amo.flatzinc.constants import exact, exact_range


def as_minizinc_writes(number):
    return float(f"{number:.16g}")


@pytest.mark.parametrize(
    ("number", "meant"),
    [
        (0.1 + 0.2, "0.3"),
        (1 / 3, "1/3"),
        (-2 / 7, "-2/7"),
        (1 / 86400, "1/86400"),
        (2.49 / 1.19, "249/119"),
        (1234567.88 / 3, "123456788/300"),
        (100 + 1 / 3 - 100, "1/3"),
        (0.1 + 0.2 - 0.3, "0"),
        (1000000.37 - 1000000, "0.37"),
        (1000.0137 - 1000, "0.0137"),
        (1234567.89 * 1.1, "1358024.679"),
        (0.1**7 * 3, "3e-7"),
        (0.333333333, "0.333333333"),
        (1.00000000001, "1.00000000001"),
        (1e-15, "1e-15"),
        (12345678901.23, "12345678901.23"),
        (2.0**53, "9007199254740992"),
        (sqrt(2), "1.414213562"),
        (-5e-324, "-5e-324"),
    ],
)
def test_a_constant_is_what_its_author_meant(number, meant):
    assert exact(as_minizinc_writes(number)) == Fraction(meant)


def test_sums_of_prices_are_exact():
    random = Random(1)
    for _ in range(300):
        cents = [random.randint(-(10**6), 10**6) for _ in range(random.randint(1, 50))]
        total = sum([each / 100 for each in cents])
        assert exact(as_minizinc_writes(total)) == Fraction(sum(cents), 100)


def test_no_constant_moves_beyond_the_tolerance():
    random = Random(2)
    for _ in range(1000):
        number = random.uniform(-1, 1) * 10 ** random.randint(-12, 15)
        assert abs(exact(number) - Fraction(number)) <= max(1, abs(number)) / 10**9


def test_a_derived_bound_admits_the_value_that_it_came_from():
    random = Random(3)
    for _ in range(200):
        roots = [sqrt(random.randint(2, 10**4)) for _ in range(20)]
        counts = [random.randint(1, 1000) for _ in roots]
        bound = as_minizinc_writes(sum(r * n for r, n in zip(roots, counts, strict=True)))
        value = sum(exact(as_minizinc_writes(r)) * n for r, n in zip(roots, counts, strict=True))
        assert exact_range(-inf, bound)[1] >= value >= exact_range(bound, inf)[0]


def test_a_bound_that_an_author_wrote_is_sharp():
    assert exact_range(0.1 + 0.2, 24.9) == [Fraction("0.3"), Fraction("24.9")]
