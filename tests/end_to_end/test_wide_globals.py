"""The library's own decompositions of `count`, `nvalue` and `sort`."""

import re
from itertools import product

import pytest

from tests.support.commands import run_minizinc, statistics_of


def listed(model):
    text = f'include "globals.mzn"; {model} output ["\\(x ++ [n])\\n"];'
    result = run_minizinc("-a", "-", input=text)
    assert result.stdout.endswith("==========\n"), result.stderr
    rows = re.findall(r"(?m)^\[(.*)]$", result.stdout)
    return sorted(tuple(map(int, row.split(", "))) for row in rows)


@pytest.mark.parametrize(
    ("constraint", "holds"),
    [
        ("nvalue(n, x)", lambda x, n: len(set(x)) == n),
        ("not nvalue(n, x)", lambda x, n: len(set(x)) != n),
        ("nvalue(n, [v * v * w | v in x])", lambda x, n: len(set(x)) == n),
        ("n = 1 \\/ nvalue([v * v * w | v in x]) = n", lambda x, n: n in (1, len(set(x)))),
        ("sort(x)[2] = n", lambda x, n: sorted(x)[1] == n),
        ("count_leq(x, 1, n)", lambda x, n: n <= x.count(1)),
        ("count_lt(x, 1, n)", lambda x, n: n < x.count(1)),
        ("count_geq(x, 1, n)", lambda x, n: n >= x.count(1)),
        ("count_gt(x, 1, n)", lambda x, n: n > x.count(1)),
    ],
)
def test_the_solutions(constraint, holds):
    model = "array [1..3] of var 0..2: x; var 0..3: n; var 1..999: w; constraint w * w = 9;"
    expected = [(*x, n) for x in product(range(3), repeat=3) for n in range(4) if holds(x, n)]
    assert listed(f"{model} constraint {constraint};") == expected


@pytest.mark.parametrize(
    ("items", "objective"),
    [
        ("constraint nvalue(3, x); solve minimize sum(x);", "3"),
        (
            "array [1..5] of var int: y = sort(x); constraint sum(x) = 1000000007;"
            "solve maximize y[2] - y[1] + y[3] - y[5];",
            "250000001",
        ),
    ],
)
def test_wide_domains_are_settled(items, objective):
    model = f'include "globals.mzn"; array [1..5] of var 0..1000000000: x; {items}'
    output = run_minizinc("-s", "-", input=model).stdout
    assert "==========" in output
    assert statistics_of(output)["objective"] == objective
