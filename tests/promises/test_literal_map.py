"""A reader that was written for the `c map` lines of 0.1.0 still reads today's files."""

import re
from pathlib import Path

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from tests.support.commands import run_fzn2amo

LINE = re.compile(r"c map (true|-?\d+) (\S+) (=|>=|\+=|contains) (true|false|-?\d+(?:\.\.-?\d+)?)")
MODEL = """
    var -1..3: x :: output_var; var 0..9: y; var 0..20: total :: output_var;
    var bool: b :: output_var; var set of 1..2: s :: output_var;
    array [1..2] of var int: pair :: output_array([0..1]) = [y, 7];
    constraint int_lin_eq([3, 2, -1], [x, y, total], 0) :: defines_var(total);
    constraint int_lin_le([3, 2], [x, y], 3);
    constraint int_le_reif(x, 0, b);
    constraint set_in_reif(1, s, b);
    constraint set_in(2, s);
"""
SOLUTIONS = [
    {"x": x, "total": 3 * x + 2 * y, "b": x <= 0, "pair[0]": y, "pair[1]": 7}
    | {"s": {1, 2} if x <= 0 else {2}}
    for x, y in [(-1, 2), (-1, 3), (0, 0), (0, 1), (1, 0)]
]


def read(text, model):
    holding, values = {"true", *map(str, model)}, {}
    for line in text.splitlines():
        if not line.startswith("c map "):
            continue
        literal, name, operator, value = LINE.fullmatch(line).groups()
        if literal not in holding:
            continue
        if operator == "contains":
            first, _, last = value.partition("..")
            values.setdefault(name, set()).update(range(int(first), int(last or first) + 1))
        elif operator == "+=":
            values[name] += int(value)
        else:
            values[name] = value == "true" if value.isalpha() else int(value)
    return values


def assert_reads_as_the_solutions(text):
    count = int(re.search(r"^p cnf (\d+)", text, re.MULTILINE)[1])
    with Solver(bootstrap_with=[*CNF(from_string=text).clauses, [count, -count]]) as solver:
        found = [read(text, model) for model in solver.enum_models()]
    assert all(values in SOLUTIONS for values in found)
    assert all(values in found for values in SOLUTIONS)


def export(goal, *flags):
    return run_fzn2amo(*flags, "/dev/stdout", "-", input=MODEL + goal, check=True).stdout


def test_the_reader_reads_a_file_of_that_version():
    assert_reads_as_the_solutions(Path(__file__).with_name("mapped.cnf").read_text())


@pytest.mark.parametrize("encoding", ["order", "binary"])
def test_dimacs(encoding):
    assert_reads_as_the_solutions(export("solve satisfy;", "--int-encoding", encoding, "--dimacs"))


def test_wcnf():
    text = export("solve maximize x;", "--wcnf")
    offset, sign = map(int, re.search(r"^c offset (\S+)\nc sign (\S+)$", text, re.M).groups())
    with RC2(WCNF(from_string=text)) as solver:
        assert read(text, solver.compute()) == SOLUTIONS[-1]
        assert offset + sign * solver.cost == 1
