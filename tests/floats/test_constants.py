from fractions import Fraction
from math import sqrt
from random import Random

import pytest

from fzn2amo.flatzinc.constants import constant, constant_range, error_of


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
        (sqrt(2), "1.414213562373095"),
        (1500000000.2 - 1500000000, "0.2"),
        (1 / 7000000001, "1.428571428367347e-10"),
        (1 - 1 / 3000000001, "0.9999999996666666"),
        (2.0**-30, "9.313225746154785e-10"),
        (1 + 2.0**-20, "1.000000953674316"),
        (-5e-324, "-5e-324"),
    ],
)
def test_a_constant_is_what_its_author_meant(number, meant):
    assert constant(as_minizinc_writes(number)) == Fraction(meant)


def test_sums_of_prices_are_exact():
    random = Random(1)
    for _ in range(300):
        cents = [random.randint(-(10**6), 10**6) for _ in range(random.randint(1, 50))]
        total = sum([each / 100 for each in cents])
        assert constant(as_minizinc_writes(total)) == Fraction(sum(cents), 100)


def test_the_error_of_a_constant_covers_what_was_computed():
    random = Random(2)
    for _ in range(1000):
        large = 10 ** random.randint(0, 9)
        number = random.uniform(-1, 1) * 10 ** random.randint(-12, 15) + large - large
        read = constant(as_minizinc_writes(number))
        assert abs(read - Fraction(number)) <= max(error_of(read), 1e-15 * abs(number))


def test_a_bound_that_an_author_wrote_is_sharp():
    first, last = constant_range(0.1 + 0.2, 24.9)
    assert (first, last, error_of(last)) == (Fraction("0.3"), Fraction("24.9"), 0)
