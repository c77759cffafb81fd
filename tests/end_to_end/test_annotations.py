"""Annotations through the real commands."""

import pytest

from tests.support.commands import pigeons, run_fzn2amo, run_minizinc, statistics_of

GOALS = """include "experimental.mzn";
array [1..3] of var 0..9: x;
constraint sum(x) = 14 /\\ 0.5 * x[1] <= 3.2;
solve :: goal_hierarchy([sat_goal(x[3] > 2), max_goal(x[1]), int_min_goal(x[3] - x[2])]) satisfy;
"""


def minizinc(tmp_path, model, *flags):
    path = tmp_path / "model.mzn"
    path.write_text(model)
    return run_minizinc(*flags, path)


@pytest.mark.parametrize("flags", [(), ("-p", 3, "--without", "dive")])
def test_a_goal_hierarchy_prints_its_best_solution(tmp_path, flags):
    result = minizinc(tmp_path, GOALS, *flags)
    assert result.stdout == "x = [6, 5, 3];\n----------\n==========\n", result.stderr


def test_a_hierarchy_that_is_cut_short_claims_nothing():
    goals = "solve :: goal_hierarchy([sat_goal(b0), max_goal(n)]) satisfy;"
    text = pigeons(30, 29, "maximize").replace("solve maximize n;", goals)
    result = run_fzn2amo("-s", "-t", 1500, "-", input=text)
    assert result.returncode == 0
    assert "==========" not in result.stdout
    assert not statistics_of(result.stdout).keys() & {"objective", "objectiveBound"}


def test_an_unknown_annotation_gets_one_warning(tmp_path):
    model = """annotation mine(var int: x); var 1..3: x; var 1..3: y;
        solve :: seq_search([mine(x), mine(y)]) satisfy;"""
    result = minizinc(tmp_path, model, "--keep-paths")
    assert result.stderr.strip() == "fzn2amo: warning: ignoring the search annotation mine"
    assert "----------" in result.stdout


def test_restarts_and_both_forms_of_reconstruction_pass_through_minizinc(tmp_path):
    model = """array [1..3] of var 1..9: x;
        solve :: relax_and_reconstruct(x, 50) :: relax_and_reconstruct(x, 80, [4, 2, 6])
              :: restart_geometric(1.5, 100) maximize sum(x);"""
    result = minizinc(tmp_path, model, "-i", "--fixed-search")
    assert not result.stderr
    assert result.stdout.startswith("x = [4, 2, 6];\n")
    assert result.stdout.endswith("x = [9, 9, 9];\n----------\n==========\n")
