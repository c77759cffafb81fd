"""Float models as people write them, and what they get back."""

import json
import os
import re
import sys
from fractions import Fraction

import pytest

import fzn2amo
from fzn2amo.errors import InputError, InternalError
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.reader import parse
from fzn2amo.floats import scale_floats
from fzn2amo.options import Options
from fzn2amo.runtime import progress
from fzn2amo.runtime.standings import Standings
from tests.support import solving
from tests.support.commands import run, run_fzn2amo, run_minizinc, statistics_of

PRICE = """var 1..4: n :: output_var; var float: m; var 0.0..0.3: cost :: output_var;
    array [1..2] of var float: both :: output_array([1..2]) = [m, 0.5];
    constraint int2float(n, m); constraint float_lin_eq([0.1, -1.0], [m, cost], 0.0);
    solve maximize cost;"""


@pytest.mark.parametrize(
    ("model", "objective"),
    [
        (
            """array [1..4] of float: rate = [11.26, 7.4, 4.5, 15.8]; array [1..4] of var 0..3: n;
            constraint 5 * n[1] + 3 * n[2] + 2 * n[3] + 7 * n[4] >= 12;
            solve minimize sum(i in 1..4)(rate[i] * n[i]);""",
            "27.02",
        ),
        (
            """array [1..5] of float: price = [2.49, 0.99, 4.15, 1.75, 3.05];
            array [1..5] of var 0..9: buy; constraint sum(i in 1..5)(price[i] * buy[i]) <= 24.90;
            solve maximize sum(i in 1..5)([9, 3, 17, 6, 12][i] * buy[i]);""",
            "102",
        ),
        (
            """var 0..40: old; var 0..40: young; solve maximize old + young;
            constraint old >= 0.6 * (old + young) /\\ 7 * old + 4 * young <= 150;""",
            "25",
        ),
        ("var 0..999: x; solve maximize sqrt(3) * x;", "1730.318757192"),
    ],
    ids=["objective", "prices", "share", "a rounded constant at its bound"],
)
def test_optima_through_minizinc(model, objective):
    output = run_minizinc("-s", "-", input=model).stdout
    assert "==========" in output
    figures = statistics_of(output)
    assert figures["objective"] == figures["objectiveBound"] == objective


@pytest.mark.parametrize(
    ("model", "values"),
    [
        ("var 1..2: x; var 1..2: y; constraint 0.1 * x + 0.2 * y <= 0.3; var int: v = x;", "1"),
        (
            "var 0..5: x; var 0..2: y; constraint x / y >= 2; var int: v = 10 * y + x;",
            "12 13 14 15 24 25",
        ),
        (
            "var 2..4: x; var 1..2: y; constraint x / y != 2; var float: v = x / y;",
            "1.0 1.5 3.0 4.0",
        ),
        ("var 0..1: x; var 1..2: y; constraint x / y != 0; var float: v = x / y;", "0.5 1.0"),
        ("var -1..1: x; var 2..3: y; constraint x / y != 0; var int: v = x + 1;", "0 2"),
        ("var {0.5, 1.25, 4.0}: size; constraint size < 4.0; var float: v = size;", "0.5 1.25"),
        (
            "var 1..3: x; var float: w; var float: v = w;"
            "constraint (x > 2 -> w = 0.5) /\\ (x <= 2 -> w = 0.1 * x);",
            "0.1 0.2 0.5",
        ),
        ("var int: x; constraint 0.25 * x >= 0.5 /\\ 0.1 * x <= 0.3; var int: v = x;", "2 3"),
    ],
)
def test_all_values_through_minizinc(model, values):
    result = run_minizinc("-a", "-", input=model + 'output ["\\(v)\\n"];')
    assert result.stdout.endswith("==========\n"), result.stderr
    assert sorted(re.findall(r"(?m)^[\d.]+$", result.stdout)) == values.split()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            "array [1..2] of var 0.0..1.0: flow;\nconstraint sum(flow) <= x;",
            r"flow\[1\] is a cont.*var int",
        ),
        ("var float: w;\nconstraint x = 1 -> w = 0.5; constraint x = 2 -> w = 1.5;", "w is a cont"),
        ("constraint sqrt(x) <= 1.5;", "float_sqrt .* look it up"),
        ("var 1..3: y; solve maximize x / y;", "the objective .* `div`"),
        ("var 1..3: y; constraint x / y + y / x <= 2.2;", "a quotient .* `div`"),
        ("constraint pow(x, 0.5) <= 1.5;", "a power .* whole exponent"),
        ("var 0..3: y; constraint 1e-12 * x + 1e12 * y <= 2e12;", "scaled .* 64-bit .* round"),
    ],
)
def test_a_refusal_gives_the_models_line_and_what_to_do(tmp_path, lines, message):
    (tmp_path / "m.mzn").write_text(f"var 1..3: x;\n{lines}")
    result = run_minizinc("--keep-paths", tmp_path / "m.mzn")
    assert result.returncode == 1
    assert re.search(rf"m\.mzn:2: {message}", result.stderr)
    assert "X_INTRODUCED" not in result.stderr


def test_the_free_float_is_blamed_under_the_name_of_its_array():
    model = """var float: total; var float: X_INTRODUCED_0_;
        array [1..1] of var float: flow = [X_INTRODUCED_0_];
        constraint float_times(flow[1], 2.0, total) :: defines_var(total); solve satisfy;"""
    with pytest.raises(InputError, match=r"flow\[#1\] is a continuous"):
        solving.run(model)


def test_the_check_is_of_the_floats_as_written():
    checker = Checker(parse(PRICE))
    checker.check([3, 3, Fraction(3, 10)])
    for wrong in ([4, 4, Fraction(4, 10)], [3, 3, Fraction(2, 10)], [3, 3, 0.3]):
        with pytest.raises(InternalError):
            checker.check(wrong)
    scaled = scale_floats(parse(PRICE))
    with pytest.raises(InternalError, match="float_dom"):
        Checker(scaled).check([4] + [0] * (len(scaled.variables) - 1))


def test_python_gets_floats(tmp_path):
    (tmp_path / "m.fzn").write_text(PRICE)
    result = fzn2amo.solve(tmp_path / "m.fzn")
    assert repr(result.solution) == "{'n': 3, 'cost': 0.3, 'both': [3.0, 0.5]}"
    assert result.objective == result.statistics["objectiveBound"] == 0.3


def test_json():
    model = {
        "variables": {
            "n": {"type": "int", "domain": [[1, 4]]},
            "m": {"type": "float"},
            "cost": {"type": "float", "domain": [[0, 0.3]]},
        },
        "arrays": {"w": {"a": [0.1, -1]}},
        "constraints": [
            {"id": "int2float", "args": ["n", "m"]},
            {"id": "float_lin_eq", "args": ["w", ["m", "cost"], 0]},
        ],
        "output": ["cost"],
        "solve": {"method": "maximize", "objective": "cost"},
    }
    assert run_fzn2amo("-", input=json.dumps(model)).stdout.startswith("cost = 0.3;")


def test_the_progress_line_shows_floats(monkeypatch):
    monkeypatch.setattr(progress, "_is_in_foreground", lambda: True)
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((80, 1)))
    standings = Standings(Options())
    standings.sense, standings.scale = "minimize", 100
    standings.add_solution(b"", 2702, b"")
    standings.add_bound(2650)
    assert "best 27.02  bound 26.5" in progress.ProgressLine().draw("search", 2.0, standings)


def test_an_export_says_what_is_scaled(tmp_path):
    solving.run(PRICE, wcnf=str(tmp_path / "m.wcnf"))
    text = (tmp_path / "m.wcnf").read_text()
    assert "c scale 10\n" in text
    assert " cost*10 >= 3\n" in text


def test_a_model_without_floats_loads_no_fractions():
    script = (
        "import sys; from fzn2amo.runs import run; from fzn2amo.flatzinc.reader import parse;"
        "run.scale_floats(parse('var 1..2: x :: output_var; solve minimize x;'));"
        "print({'fractions', 'decimal', 'fzn2amo.floats.rewriter'} & sys.modules.keys())"
    )
    assert run([sys.executable, "-c", script]).stdout == "set()\n"
