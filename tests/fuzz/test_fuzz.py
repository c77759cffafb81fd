"""A seeded slice of the differential fuzzer, the cases that it once found, and its own parts."""

from contextlib import ExitStack
from pathlib import Path

import pytest

from fzn2amo.flatzinc.reader import parse
from tests.fuzz.auditor import Auditor
from tests.fuzz.budgets import impose
from tests.fuzz.case import Case
from tests.fuzz.faults import FAULTS, first_catches, planted
from tests.fuzz.generator import QUICK_SEEDS, generate, generate_planted
from tests.fuzz.judge import judge
from tests.fuzz.minizinc_calls import generate_model
from tests.fuzz.minizinc_judge import judge_model
from tests.fuzz.native_faults import FAULTS as NATIVE_FAULTS
from tests.fuzz.native_faults import faulty_sources
from tests.fuzz.oracle import brute_force, known_solutions
from tests.fuzz.patching import look_up
from tests.fuzz.shrink import shrink

REGRESSIONS = sorted(Path(__file__).parent.glob("regressions/*.fzn"))


@pytest.mark.parametrize("first", range(0, QUICK_SEEDS, 100))
def test_random_models_match_brute_force(first, tmp_path):
    for seed in range(first, first + 100):
        assert judge(*generate(seed), tmp_path / "case.fzn") is None, f"seed {seed}"


def test_no_claim_excludes_a_planted_solution(tmp_path):
    for seed in range(60):
        assert judge(*generate_planted(seed), tmp_path / "case.fzn") is None, f"seed {seed}"


@pytest.mark.parametrize("seed", range(12, 20))
def test_random_globals_match_brute_force(seed):
    assert judge_model(generate_model(seed)) is None


@pytest.mark.parametrize("path", REGRESSIONS, ids=lambda path: path.stem)
def test_a_case_that_once_failed(path, tmp_path):
    case = Case.from_text(path.read_text())
    assert judge(case, known_solutions(case), tmp_path / "case.fzn") is None


@pytest.mark.parametrize(
    ("goal", "least", "kind"),
    [
        ("minimize x", 1, None),
        ("minimize x", 3, "false optimum"),
        ("satisfy", 1, None),
        ("satisfy", 3, "lost solution"),
        ("satisfy", 9, "no solution found"),
    ],
)
def test_a_verdict_that_excludes_a_planted_solution_is_caught(
    goal, least, kind, tmp_path, monkeypatch
):
    """A constraint that the judge does not know of plays the part of a wrong clause."""
    flat = parse(f"var 1..5: x :: output_var; constraint int_le({least}, x); solve {goal};")
    case = Case(flat, {"all_solutions": True}, {}, planted=[{"x": 4}, {"x": 2}])
    table = known_solutions(case._replace(flat=flat._replace(constraints=[])))
    disagreement = judge(case, table, tmp_path / "case.fzn")
    assert (disagreement and disagreement.kind) == (kind and "false claim of loading")
    # With no witness in the engine, the verdict itself must give it away.
    monkeypatch.setattr("tests.fuzz.judge.Auditor", lambda stack, _: Auditor(stack, []))
    disagreement = judge(case, table, tmp_path / "case.fzn")
    assert (disagreement and disagreement.kind) == kind


@pytest.mark.parametrize(("sense", "best"), [("minimize", 2), ("maximize", 4)])
def test_the_best_planted_solution_follows_the_objective(sense, best):
    flat = parse(f"var 1..5: x; solve {sense} x;")
    assert Case(flat, {}, {}, [{"x": 3}, {"x": 4}, {"x": 2}]).best_planted() == {"x": best}


def test_a_planted_case_replays_with_its_solutions():
    for case, table in map(generate_planted, range(30)):
        replayed = Case.from_text(case.text())
        assert known_solutions(replayed).projection(replayed.flat.variables) == table.projection(
            case.flat.variables
        )


@pytest.mark.parametrize("name", ["search.no_such_parameter", "fzn2amo.encode.choice.NO_SUCH"])
def test_a_stale_budget_is_an_error(name):
    with ExitStack() as stack, pytest.raises((AttributeError, KeyError)):
        impose(stack, {name: 1})


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_still_fits_its_function(fault):
    function = look_up(f"fzn2amo.{FAULTS[fault][0]}")
    code = function.__code__
    with planted(fault):
        assert function.__code__ is not code
    assert function.__code__ is code


def test_the_native_faults_still_fit_their_files():
    assert sum(text.count("kFault ==") for text in faulty_sources().values()) == len(NATIVE_FAULTS)


def test_a_planted_fault_is_caught_and_shrunk_to_a_file_that_replays(tmp_path):
    fault, path = "detection: at most one is taken for exactly one", tmp_path / "case.fzn"
    ((_, seed, disagreement),) = first_catches([fault], range(QUICK_SEEDS), path)
    case, _ = generate(seed)
    with planted(fault):
        shrunken, _ = shrink(case, disagreement, path)
        replayed = Case.from_text(shrunken.text())
        assert judge(replayed, brute_force(replayed.flat), path).kind == disagreement.kind
    assert len(shrunken.text()) < len(case.text())
    assert judge(replayed, brute_force(replayed.flat), path) is None
