"""A seeded slice of the differential fuzzer, the cases that it once found, and its own parts."""

from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.fuzz.calls import BUILTINS, GLOBALS
from tests.fuzz.case import Case
from tests.fuzz.faults import FAULTS, first_catch
from tests.fuzz.generator import generate
from tests.fuzz.judge import judge, replace
from tests.fuzz.oracle import brute_force
from tests.fuzz.shrink import shrink
from tests.fuzz.through_minizinc import generate_model, judge_model

REGRESSIONS = sorted(Path(__file__).parent.glob("regressions/*.fzn"))


@pytest.mark.parametrize("first", range(0, 1000, 100))
def test_random_models_match_brute_force(first, tmp_path):
    for seed in range(first, first + 100):
        assert judge(*generate(seed), tmp_path / "case.fzn") is None, f"seed {seed}"


@pytest.mark.parametrize("seed", range(4))
def test_random_globals_match_gecode(seed, tmp_path):
    assert judge_model(generate_model(seed), tmp_path / "case.mzn") is None


@pytest.mark.parametrize("path", REGRESSIONS, ids=lambda path: path.stem)
def test_a_case_that_once_failed(path, tmp_path):
    case = Case.from_text(path.read_text())
    assert judge(case, brute_force(case.flat), tmp_path / "case.fzn") is None


def test_the_slice_calls_every_constraint():
    called = {call.name for seed in range(1000) for call in generate(seed)[0].flat.constraints}
    assert called == {*BUILTINS, *GLOBALS}


def test_a_planted_fault_is_caught_and_shrunk_to_a_file_that_replays(tmp_path):
    fault, path = "a sum loses its guard", tmp_path / "case.fzn"
    seed, disagreement = first_catch(fault, range(500), path)
    case, _ = generate(seed)
    with ExitStack() as stack:
        replace(stack, *FAULTS[fault])
        shrunken, _ = shrink(case, disagreement, path)
        replayed = Case.from_text(shrunken.text())
        assert judge(replayed, brute_force(replayed.flat), path).kind == disagreement.kind
    assert len(shrunken.text()) < len(case.text())
    assert judge(replayed, brute_force(replayed.flat), path) is None
