"""Conflicts of counting: how they are found in a large model, and the sentence about them."""

import re

import pytest

from fzn2amo.flatzinc.reader import parse
from fzn2amo.why.rules import model_rules
from fzn2amo.why.slices import slices
from tests.support.commands import ROOT, run_minizinc

SHIFTS = """array [1..5] of var 0..2: shift; array [1..5] of var 0..9: hours;
    constraint forall(s in 1..2)((count(i in 1..5)(shift[i] = s) >= {}) :: "cover \\(s)");"""


def remarks(model):
    result = run_minizinc("--why", "-", input=model)
    assert result.stdout.endswith("UNSATISFIABLE=====\n"), result.stderr
    return re.findall(r"(?m)^% (.* a total of .*)$", result.stdout)


@pytest.mark.parametrize(
    ("model", "sentence"),
    [
        (
            SHIFTS.format(3),
            'Together, "cover 1" and "cover 2" need a total of 6, but at most 5 is possible.',
        ),
        (
            SHIFTS.format(2)
            + 'constraint :: "pay" forall(i in 1..5)(shift[i] > 0 -> hours[i] >= 8);'
            + 'constraint :: "budget" sum(hours) <= 30;',
            'Together, "cover 1" and "cover 2" need a total of 4, but at most 3 is possible.',
        ),
        (
            """array [1..3] of var 1..9: x; include "all_different.mzn";
            constraint all_different(x); constraint :: "budget" sum(x) <= 5;""",
            '"budget" allows a total of 5, but at least 6 is needed.',
        ),
    ],
)
def test_the_sentence(model, sentence):
    assert remarks(model) == [sentence]


def test_a_conflict_that_no_total_explains_gets_no_sentence():
    model = "array [1..3] of var 0..5: x; constraint sum(x) = 3;"
    assert remarks(model + "constraint forall(v in x)(v mod 2 = x[1] * x[2] * 2);") == []


def test_the_slices_of_a_grid_are_its_rows_and_columns():
    cells = [[f"x{row}_{column}" for column in range(5)] for row in range(4)]
    lines = [f"var 0..1: {cell};" for row in cells for cell in row]
    for line in (*cells, *zip(*cells, strict=True)):
        lines.append(f"constraint int_lin_le({[1] * len(line)}, [{', '.join(line)}], 2);")
    lines += ["constraint int_le(x0_0, x0_1);", "constraint int_le(x0_0, x1_1);", "solve satisfy;"]
    rules, _ = model_rules(parse("\n".join(lines)))
    assert sorted(slices(rules)) == [[0, 9], *([rule] for rule in range(1, 9))]


def test_one_day_of_a_large_roster_is_blamed():
    output = run_minizinc("--why", ROOT / "examples" / "short_staffed.mzn").stdout
    assert re.findall(r"(?m)^%   (.*)$", output)[-2:] == [
        '"cover day 10 Day"',
        '"cover day 10 Night"',
    ]
