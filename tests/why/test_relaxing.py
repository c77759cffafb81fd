"""`--relax`: against brute force, and as users see it."""

import pytest

import fzn2amo
from tests.fuzz.rules import RuleModel, judge_relaxing
from tests.support import solving
from tests.support.commands import run_fzn2amo, run_minizinc

CLASH = """var 1..9: x :: output_var; var 1..9: y :: output_var;
    constraint int_lin_le([1, 1], [x, y], 5) :: mzn_constraint_name("budget");
    constraint int_le(5, x) :: mzn_constraint_name("wish x");
    constraint int_le(5, y) :: mzn_constraint_name("wish y");
    solve minimize x;"""


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_the_fewest_are_dropped_and_the_rest_is_solved(first):
    for seed in range(first, first + 30):
        assert judge_relaxing(RuleModel(seed, extra=seed % 6)) is None, f"seed {seed}"


def test_the_command_prints_what_is_dropped_above_the_plan():
    lines = run_fzn2amo("--relax", "-", input=CLASH).stdout.splitlines()
    assert lines[:2] == ["% Dropped 1 constraint, the fewest possible:", '%   "budget"']
    assert ("x = 5;" in lines, lines[-1]) == (True, "==========")


def test_python_and_a_name_that_stands_for_longer_ones(tmp_path):
    (tmp_path / "m.fzn").write_text(CLASH)
    result = fzn2amo.solve(tmp_path / "m.fzn", relax_only="wish", workers=2)
    assert (result.dropped, result.dropped_is_fewest) == (['"wish x"', '"wish y"'], True)
    assert result.objective == 1


def test_a_model_with_a_solution_drops_nothing():
    output = run_fzn2amo("--relax", "-", input=CLASH.replace("], 5)", "], 10)")).stdout
    assert output.startswith("% No constraint needs to be dropped.\nx = 5;")


def test_dropping_may_not_be_enough():
    result = run_fzn2amo("--relax-only", "wish x", "-", input=CLASH)
    assert result.stdout == "=====UNSATISFIABLE=====\n"
    assert "even without" in result.stderr


def test_an_unknown_name_is_an_error():
    result = run_fzn2amo("--relax-only", "wis", "-", input=CLASH)
    assert result.returncode == 1
    assert 'no constraint is named "wis"; the names begin with budget, wish' in result.stderr


def test_all_solutions_of_the_rest_are_listed():
    claims = solving.run(CLASH.replace("minimize x", "satisfy"), relax=True, all_solutions=True)
    assert (len(claims.solutions), claims.is_exhausted) == (25, True)


@pytest.mark.parametrize(
    ("items", "dropped", "plan"),
    [
        (
            'constraint :: "near" abs(x - y) <= 1; constraint :: "far" x - y >= 3;'
            'constraint :: "farther" x >= 2 * y + 2; solve maximize abs(x - y);',
            "m.mzn:2",
            "x = 5;\ny = 1;",
        ),
        (
            'var float: cost = 1.5 * x + sqrt(2) * y; constraint :: "cheap" x / 3 + y / 7 <= 1.0;'
            'constraint :: "big" x + y >= 8; constraint :: "bigger" x * y >= 20;'
            "solve minimize cost;",
            'm.mzn:2 "cheap"',
            "x = 4;\ny = 5;",
        ),
    ],
    ids=["a bound that became a domain", "floats"],
)
def test_through_minizinc(tmp_path, items, dropped, plan):
    (model := tmp_path / "m.mzn").write_text(f"var 1..5: x; var 1..5: y;\n{items}")
    result = run_minizinc("-g", "--keep-paths", "--relax", model)
    assert f"the fewest possible:\n%   {dropped}" in result.stdout, result.stderr
    assert result.stdout.endswith(f"{plan}\n----------\n==========\n")
