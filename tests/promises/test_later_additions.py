"""What commit d7a47f1 had added to 0.1.0, and the planning flags with version 1 of the state."""

import shutil
from pathlib import Path

import pytest

import fzn2amo
from tests.promises.models import BEST, BEST_TEXT, CLIMB, MAXIMISE
from tests.promises.test_flags import solve
from tests.support.solving import solutions

CLASH = """
    var 1..3: x :: output_var; var bool: low; var bool: high;
    constraint int_le_reif(x, 1, low); constraint int_le_reif(3, x, high);
    constraint fzn_assume([low, high]); solve satisfy;
"""


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "model.fzn").write_text(MAXIMISE)
    return path


def test_the_flags_of_d7a47f1():
    assert solve(MAXIMISE, "--without", "formula").stdout == BEST_TEXT
    assert solve(CLIMB, "--fixed-search", "-a").stdout.startswith("x = 1;\n")
    assert solve(CLASH, "--why").stdout.endswith("=====UNSATISFIABLE=====\n")


def test_a_result_keeps_its_conflict_and_its_core(path):
    path.write_text(CLASH)
    result = fzn2amo.solve(path, why=True, fixed_search=True)
    assert result.conflict and result.conflict_is_minimal and result.core == ["low", "high"]
    fields = result.status, None, None, result.statistics, result.conflict, True, result.core
    assert fzn2amo.Result(*fields).core == result.core


def test_the_predicates_of_d7a47f1_keep_their_meaning():
    found = solutions("""
        var 1..2: a :: output_var; var 1..2: b :: output_var; var set of 1..3: s :: output_var;
        var float: f; var float: g; var float: top :: output_var; var float: low :: output_var;
        constraint int2float(a, f); constraint int2float(b, g);
        constraint array_float_maximum(top, [f, g]); constraint array_float_minimum(low, [f, g]);
        constraint fzn2amo_set_of([true, true, false], [a, b, 3], s); solve satisfy;
    """)
    assert len(found) == 4
    for each in found:
        pair = {each["a"], each["b"]}
        assert (set(each["s"]), each["low"], each["top"]) == (pair, min(pair), max(pair))


def test_a_state_of_version_1_is_resumed(path, tmp_path):
    state = shutil.copy(Path(__file__).with_name("version-1.state"), tmp_path)
    assert solve(MAXIMISE, "-i", "--state", state).stdout == BEST_TEXT
    assert fzn2amo.solve(path, state=state).solution == BEST


def test_the_planning_keywords(path, tmp_path):
    (plan := tmp_path / "plan.dzn").write_text("take = [0, 1, 0, 0];")
    seen, plot = [], tmp_path / "plot.svg"
    fzn2amo.solve(
        path, None, on_solution=seen.append, start_from=plan, gap="1%", stall=9, plot=plot
    )
    assert (seen[0].objective, seen[-1].objective) == (8, 16) and seen[0].bound >= 16
    assert plot.read_text().startswith("<svg")
    assert fzn2amo.solve(path, stay_near=plan).changes == []
    others = fzn2amo.solve(path, diverse=2, within=2).alternatives
    assert [(each.objective, each.distances) for each in others] == [(16, []), (14, [2])]
    assert len(fzn2amo.solve(path, pareto=["take[4]", "+profit"]).alternatives) == 2
    with fzn2amo.Session(path=path, data=None, seed=1) as session:
        result = session.solve(
            fixed={"take[4]": 0}, bounds={"profit": (1, None)}, time_limit_ms=9999
        )
    assert result.objective == 14
