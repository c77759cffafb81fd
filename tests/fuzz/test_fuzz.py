"""A seeded slice of the differential fuzzer, the cases that it once found, and its own parts."""

from contextlib import ExitStack
from pathlib import Path

import pytest

from fzn2amo.flatzinc.model import Constraint, Variable
from tests.fuzz.case import Case
from tests.fuzz.faults import FAULTS, first_catch
from tests.fuzz.generator import generate, generate_planted
from tests.fuzz.judge import judge, replace
from tests.fuzz.minizinc_calls import generate_model
from tests.fuzz.minizinc_judge import judge_model
from tests.fuzz.oracle import brute_force, known_solutions
from tests.fuzz.shrink import shrink

REGRESSIONS = sorted(Path(__file__).parent.glob("regressions/*.fzn"))


@pytest.mark.parametrize("first", range(0, 1000, 100))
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


def _only_worse_than_planted(case):
    """The same case, but for a constraint that excludes its best planted solution."""
    flat, objective = case.flat, case.flat.solve.objective
    ends = (case.best_planted()[objective.name], objective)
    worse = Constraint("int_lt", ends if flat.solve.sense == "minimize" else ends[::-1], 0)
    return case._replace(flat=flat._replace(constraints=[*flat.constraints, worse]))


def test_a_verdict_that_excludes_a_planted_solution_is_caught(tmp_path):
    kinds = set()
    for case, table in map(generate_planted, range(30)):
        if isinstance(case.flat.solve.objective, Variable):
            disagreement = judge(_only_worse_than_planted(case), table, tmp_path / "case.fzn")
            kinds.add(disagreement and disagreement.kind)
    assert kinds >= {"false optimum", "no solution found"}


def test_a_planted_case_replays_with_its_solutions():
    for case, table in map(generate_planted, range(30)):
        replayed = Case.from_text(case.text())
        assert known_solutions(replayed).projection(replayed.flat.variables) == table.projection(
            case.flat.variables
        )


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
