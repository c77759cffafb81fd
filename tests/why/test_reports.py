"""What `--why` and assumptions print: through minizinc, standalone and from Python."""

import signal
import sys

import pytest

import fzn2amo
from tests.support import solving
from tests.support.commands import FZN2AMO, ROOT, run, run_fzn2amo, run_minizinc, started

FULL = ("-g", "--keep-paths", "--why")
X = "array[1..3] of var 1..4: x;"
ASSUMING = """
predicate fzn_assume(array [int] of var bool: b);
var 1..10: x :: output_var; var bool: low; var bool: high; var bool: odd;
constraint int_le_reif(x, 4, low);
constraint int_le_reif(8, x, high);
constraint set_in_reif(x, {{1, 3, 5, 7, 9}}, odd);
constraint fzn_assume([{}]);
solve maximize x;
"""


def listed(output):
    return [line.removeprefix("%   ") for line in output.splitlines() if line.startswith("%   ")]


def explained(tmp_path, *lines, flags=FULL):
    (model := tmp_path / "m.mzn").write_text("\n".join(lines))
    result = run_minizinc(*flags, model)
    assert result.stdout.endswith("=====UNSATISFIABLE=====\n"), result.stderr
    assert "The set is minimal." in result.stdout
    return result.stdout


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        pytest.param(
            [
                "predicate least(int: i) = forall(j in 1..3 where j != i)(x[i] < x[j]);",
                'constraint forall(i in 1..2)(least(i) :: "least \\(i)");',
            ],
            ['m.mzn:3 "least 1" with i=1, j=2', 'm.mzn:3 "least 2" with i=2, j=1'],
            id="own predicate",
        ),
        pytest.param(
            ["constraint x[1] < x[2]", "/\\ x[1] != x[3]", "/\\ x[2] < x[1] + 1;"],
            ["m.mzn:2", "m.mzn:4"],
            id="conjunction",
        ),
        pytest.param(
            ['include "increasing.mzn"; constraint increasing(x);', "constraint x[3] < x[1];"],
            ["m.mzn:2", "m.mzn:3"],
            id="decomposed global",
        ),
        pytest.param(
            [
                "constraint abs(x[1] - x[2]) <= 1;",
                "constraint abs(x[1] - x[2]) + x[3] >= 6;",
                "constraint x[1] != x[3];",
            ],
            ["m.mzn:2 (a value must be in 0..1)", "m.mzn:3"],
            id="bound folded into a shared helper",
        ),
        pytest.param(
            [
                "var 0..2: y; constraint x[1] div y = 2 \\/ x[3] = 1;",
                "constraint x[1] div y = 4 \\/ x[2] > x[3] + 2;",
                "constraint x[1] < x[2];",
                "constraint x[2] < x[3];",
            ],
            ["m.mzn:3", "m.mzn:4", "m.mzn:5"],
            id="shared local constraints",
        ),
        pytest.param(
            [
                "constraint sum(i in 1..3)(x[i] = 3) <= 1;",
                "constraint x[1] = 3;",
                "constraint x[1] + x[2] = 6;",
            ],
            ["m.mzn:2", "x[1] = 3 (MiniZinc merged it with a part of m.mzn:2)", "m.mzn:4"],
            id="merged with an earlier expression",
        ),
        pytest.param(
            ["var 0..8: area = x[1] * x[2];", "constraint forall(i in 1..3)(x[i] >= 3);"],
            ["m.mzn:2 the declaration of area", "m.mzn:3 with i=1", "m.mzn:3 with i=2"],
            id="declaration",
        ),
        pytest.param(
            [
                "var float: cost = sum(i in 1..3)(0.1 * i * x[i]);",
                'constraint :: "budget" cost <= 0.9;',
                "constraint x[3] >= 3;",
                "constraint x[1] >= 2; solve maximize cost;",
            ],
            ['m.mzn:3 "budget"', "m.mzn:4"],
            id="floats",
        ),
    ],
)
def test_the_constraints_of_a_model(tmp_path, lines, expected):
    assert listed(explained(tmp_path, X, *lines)) == expected


def test_without_flags_the_report_has_names_and_says_what_to_add(tmp_path):
    rules = 'constraint :: "rising" forall(i in 1..2)(x[i] < x[i + 1]); constraint x[3] <= x[1];'
    output = explained(tmp_path, X, rules, flags=["--why"])
    named, unnamed = listed(output)
    assert named == '"rising"'
    assert unnamed.startswith("FlatZinc line ") and unnamed.endswith("over x[3], x[1]")
    assert "--keep-paths" in output and " -g" in output


def test_the_clash_in_a_roster():
    output = run_minizinc(*FULL, "-p", "2", ROOT / "bench/models/roster_clash.mzn").stdout
    request, rest, training = listed(output.rpartition("The set is minimal.")[2])
    # MiniZinc 2.10 passes this array on without its index sets.
    assert request.startswith(("shift[17,12] = 3 ", "shift[#460] = 3 "))
    assert rest.endswith('"rest after a night" with n=17, d=13')
    assert training.endswith('"training"')


def test_no_assumed_range_makes_a_conflict():
    """Without the last rule, the only solutions lie far beyond the first assumed ranges."""
    text = """
    var int: a; var int: b; var int: c;
    constraint int_le(100000, a) :: mzn_constraint_name("a");
    constraint int_lin_le([100000, -1], [a, b], 0) :: mzn_constraint_name("b");
    constraint int_lin_le([100000, -1], [b, c], 0) :: mzn_constraint_name("c");
    constraint int_le(c, 5) :: mzn_constraint_name("small");
    solve satisfy;
    """
    assert solving.run(text, why=True).conflicts[-1][:2] == (['"a"', '"b"', '"c"', '"small"'], True)


def test_domains_alone():
    text = "var 1..0: x; var 1..2: y; constraint int_le(y, 1); solve satisfy;"
    assert "domains alone" in run_fzn2amo("--why", "-", input=text).stdout


@pytest.mark.parametrize("flags", [[], ["-p", "2"], ["-a"]])
def test_a_model_with_a_solution_just_solves(flags):
    text = "var 1..2: x :: output_var; constraint int_le(x, 1); solve maximize x;"
    result = run_fzn2amo("--why", *flags, "-", input=text)
    assert (result.stdout, result.stderr) == ("x = 1;\n----------\n==========\n", "")


def test_a_name_stays_on_its_line():
    name = r'mzn_constraint_name("a\n==========")'
    text = f"var 1..2: x; constraint int_le(x, 0) :: {name}; solve satisfy;"
    assert listed(run_fzn2amo("--why", "-", input=text).stdout) == [r'"a\n=========="']


def test_a_first_set_is_shown_and_a_stop_gives_the_best_so_far(tmp_path):
    """The second attempt never ends."""
    rules = "constraint int_le(x, 9); constraint int_le(x, 1); constraint int_le(2, x);"
    (path := tmp_path / "m.fzn").write_text(f"var 1..2: x; {rules} solve satisfy;")
    script = (
        "from fzn2amo.why.trial import Trials; from fzn2amo.cli import main; import time;"
        "real = Trials.attempt; calls = iter([real, lambda *_: time.sleep(60)]);"
        "Trials.attempt = lambda *arguments: next(calls)(*arguments); main()"
    )
    with started([sys.executable, "-c", script, "--why", path]) as child:
        assert "Looking for a smaller set" in child.stdout.readline()
        child.send_signal(signal.SIGINT)
        output = child.stdout.read()
    assert "stopped before the set was known to be minimal" in output
    assert output.endswith("=====UNSATISFIABLE=====\n")


@pytest.mark.parametrize(
    ("assumed", "expected"),
    [
        ("odd, low, high", "%%%mzn-core: [low, high]\n=====UNSATISFIABLE=====\n"),
        ("odd, false, true", "%%%mzn-core: [false]\n=====UNSATISFIABLE=====\n"),
        ("odd, low", "x = 3;\n----------\n==========\n"),
        ("", "x = 10;\n----------\n==========\n"),
    ],
)
def test_assumptions(assumed, expected):
    assert run_fzn2amo("-", input=ASSUMING.format(assumed)).stdout == expected


def test_the_core_is_empty_if_no_assumption_is_to_blame():
    text = ASSUMING.format("odd").replace("solve", "constraint int_lt(x, 1); solve")
    assert solving.run(text).cores[-1] == []


def test_an_assumption_must_be_boolean():
    result = run_fzn2amo("-", input=ASSUMING.format("x"))
    assert result.returncode == 1
    assert "fzn_assume must have the type array of var bool" in result.stderr


def test_assumptions_through_minizinc(tmp_path):
    """The library's own `assume` is only in 2.10, so this calls what it calls."""
    (model := tmp_path / "m.mzn").write_text(
        'include "experimental/assume/fzn_assume.mzn"; var bool: a; var bool: b; var bool: c;'
        "constraint a -> not c; constraint fzn_assume([a, b, c]);"
    )
    assert run_minizinc(model).stdout == "%%%mzn-core: [a, c]\n=====UNSATISFIABLE=====\n"


def test_from_python(tmp_path):
    (path := tmp_path / "m.fzn").write_text(ASSUMING.format("odd, low, high"))
    result = fzn2amo.solve(path, why=True)
    assert (result.status, result.core) == ("UNSATISFIABLE", ["low", "high"])
    assert result.conflict_is_minimal
    assert result.conflict == [
        "FlatZinc line 4: int_le_reif, over x, low",
        "FlatZinc line 5: int_le_reif, over x, high",
        "FlatZinc line 7: low = true",
        "FlatZinc line 7: high = true",
    ]
    assert fzn2amo.solve(path).conflict is None


@pytest.mark.parametrize("flags", [[], ["--why"]])
def test_only_a_run_that_asks_imports_the_package(flags):
    command = [FZN2AMO[0], "-X", "importtime", *FZN2AMO[1:], "-v", *flags, "-"]
    result = run(command, input="var 1..2: x; constraint int_le(x, 0); solve satisfy;")
    assert ("fzn2amo.why" in result.stderr) == bool(flags)
