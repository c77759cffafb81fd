"""Our runs among published ones, from a results file in the Challenge's format."""

import json

import pytest

from bench.cases import Case
from bench.judge.placing import Placing, format_placing, measure_speed
from bench.judge.published import Published
from bench.judge.runs import Run
from bench.judge.scoring import Contest
from bench.process import BenchError

EASY, HARD = Case("plan/easy", (), "min"), Case("plan/hard", (), "min")
RIVAL = "or-tools_cp-sat-free"


@pytest.fixture
def published(tmp_path):
    tables = {
        "solvers": [RIVAL, "chuffed-free", "gecode-par"],
        "free_solvers": [True, True, False],
        "problems": ["plan"],
        "instances": [[0, 1]],
        "benchmarks": ["easy", "hard"],
        "results": [["SC", "S"], ["SC", "ERR"], ["S", "UNK"]],
        "times": [[3900, 1200000], [30000, " "], [1200000, 1200000]],
        "objectives": [[5, 70], [5, " "], [6, " "]],
        "step_times": [[[900], [2000, 500000]], [[25000], []], [[10], []]],
        "step_obj": [[[5], [90, 70]], [[5], []], [[6], []]],
    }
    (tmp_path / "results.json").write_text(json.dumps({"results": tables}))
    return Published(tmp_path / "results.json")


def contest(hard_objective):
    runs = [
        Run(EASY.name, "ours", "OPTIMAL_SOLUTION", 0.9, 5, 1),
        Run(HARD.name, "ours", "SATISFIED", 10.0, hard_objective, 1),
        Run(EASY.name, "chuffed", "OPTIMAL_SOLUTION", 10.0, 5, 1),
        Run(HARD.name, "chuffed", "UNKNOWN", 10.0),
    ]
    return Contest([EASY, HARD], ["ours", "chuffed"], {(r.label, r.case): r for r in runs}, 10)


def test_times_are_matched_and_cut_to_whole_seconds(published):
    assert measure_speed(contest(70), published) == 3
    placing = Placing(contest(70), published, 2, is_cut=False)
    assert placing.points("ours", RIVAL, [EASY]) == 3 / (1 + 3)


def test_stopping_early_without_a_proof_earns_nothing(published):
    assert Placing(contest(70), published, 2, is_cut=False).share(RIVAL, [HARD]) == 0.5


@pytest.mark.parametrize(("is_cut", "share"), [(False, 0), (True, 1)])
def test_a_cut_run_has_only_its_early_solutions(published, is_cut, share):
    placing = Placing(contest(80), published, 2, is_cut)
    assert placing.share(RIVAL, [HARD]) == share
    assert placing.run("chuffed-free", EASY).answered != is_cut


def test_the_ranking_holds_the_free_class_alone(published):
    placing = Placing(contest(60), published, 2, is_cut=False)
    assert [label for _, label in placing.ranking([EASY, HARD])] == ["ours", RIVAL, "chuffed-free"]
    assert "| All | 2 | 1 |" in " ".join(format_placing(placing, 5).split())


def test_bad_input_is_named(published, tmp_path):
    with pytest.raises(BenchError, match="no case plan/other"):
        published.run(RIVAL, Case("plan/other", (), "min"))
    (tmp_path / "list.json").write_text("[]")
    with pytest.raises(BenchError, match="not a results file"):
        Published(tmp_path / "list.json")
