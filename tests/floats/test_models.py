"""Float models as people write them, and what they get back."""

import json
import os
import re
import sys
from fractions import Fraction

import pytest

import fzn2amo
from fzn2amo import system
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
        ("var 0..999: x; solve maximize sqrt(3) * x;", "1730.318756761"),
        (
            """array [1..3] of int: w = [8237530, 4489280, 717783]; array [1..3] of var 0..1: x;
            solve maximize sum(i in 1..3)(w[i] / sum(w) * x[i]);""",
            "1",
        ),
        ("var 1..2: x; solve minimize 1500000000.2 * x - 1500000000.0;", "0.2"),
        ("var 1..9: x; solve maximize x / 7000000001 - x * x / 70000000001;", "3.571428570e-10"),
        (
            """array [1..5] of var 0..2: x; constraint sum(x) >= 6;
            solve maximize sum(i in 1..5)([9, 14, 5, 11, 7][i] * x[i])
              / sum(i in 1..5)([4, 7, 2, 6, 3][i] * x[i]);""",
            "2.333333333333",
        ),
        (
            """var 0..1000: deposit; array [1..360] of var 0.0..1e7: balance;
            constraint balance[1] = deposit /\\ balance[360] >= 500000.0;
            constraint forall(t in 2..360)(balance[t] = 1.0037 * balance[t - 1] + deposit);
            solve minimize deposit;""",
            "666",
        ),
        (
            """array [1..4] of var 1..2: m; var float: peak; var 0.0..99.0: low; var bool: rush;
            array [1..2] of var float: load = [sum(j in 1..4)(j / 3.7 * (m[j] = k)) | k in 1..2];
            constraint forall(k in 1..2)(peak >= load[k] /\\ low <= load[k]);
            constraint rush -> peak >= 1.5; solve minimize 2 * peak - low - rush;""",
            "0.648648648649",
        ),
        ("var 1..1000000: x; solve maximize ln(x) - x / 50000;", "9.819778284410"),
        (
            """var 0..9999: x; var 0..9999: y; constraint x + y >= 9000;
            solve minimize sqrt(x * x + 4) + 0.5 * y;""",
            "4501.736067977",
        ),
    ],
    ids=[
        *("objective", "prices", "share", "a root", "computed shares", "cancelling", "tiny"),
        *("ratio", "interest", "peak", "wide ln", "wide sqrt"),
    ],
)
def test_optima_through_minizinc(model, objective):
    output = run_minizinc("-s", "-", input=model).stdout
    assert "==========" in output
    figures = statistics_of(output)
    assert figures["objective"] == figures["objectiveBound"]
    assert float(figures["objective"]) == pytest.approx(float(objective), rel=1e-9, abs=0)
    assert objective != "1" or figures["objective"] == "1.0"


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
        ("var 0..5: x; constraint not (sqrt(1.5 * x - 2.0) < 2.0); var int: v = x;", "0 1 4 5"),
        (
            "var 0..3: x; var float: w; var float: u = 0.7 * x; var float: v = w;"
            "constraint (u < 0.7 -> w = 1.0) /\\ (u = 0.7 -> w = 2.0) /\\ (u > 0.7 -> w = u);",
            "1.0 1.4 2.0 2.1",
        ),
        ("var 0..99999: x; constraint sqrt(x) <= 1.5; var int: v = x;", "0 1 2"),
        ("var 0..9: x; constraint pow(x, 0.5) = 2 \\/ exp(x) < 1.5; var int: v = x;", "0 4"),
        (
            "var 1..3: x; var 2..3: y; constraint x / y + y / x <= 13 / 6;var int: v = 10 * x + y;",
            "22 23 32 33",
        ),
        (
            "var 0..9: x; var float: v = piecewise_linear(x, [2, 4, 5], [1, 2, 0.25]);"
            'include "piecewise_linear.mzn";',
            "0.25 1.0 1.5 2.0",
        ),
        (
            "var 0..9: x; var float: v = piecewise_linear(x, [0, 4], [1, 6], [1, 7], [2, 8]);"
            'include "globals.mzn";',
            "1.0 2.0 7.0 7.5 8.0",
        ),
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
            "array [1..2] of var 0.0..1.0: flow;\nconstraint sum(flow) * 2 = x;",
            r"flow\[1\] is a cont.*var int",
        ),
        ("var float: w;\nconstraint x = 1 -> w = 0.5; constraint x = 2 -> w = 1.5;", "w is a cont"),
        ("var float: w; constraint w >= x; solve maximize w;", "w is a cont"),
        ("var float: w; constraint w > x; solve minimize w;", "w is a cont"),
        ("var -3..3: y; constraint pow(int2float(y), int2float(x)) <= 1.5;", "a power .* positive"),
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
    monkeypatch.setattr(system, "can_draw", lambda: True)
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
