"""Every name that 0.1.0 exported, with every argument."""

from itertools import product
from operator import eq, ge, gt, le, lt, ne

import pytest
from pysat.solvers import Solver

import fzn2amo
from tests.promises.models import BEST, MAXIMISE, SATISFY, SOLUTIONS
from tests.promises.test_flags import VALUES

NAMES = """
    Error InputError InternalError ModelWarning Result Status encode_sum solutions solve
"""
STATUSES = ["OPTIMAL_SOLUTION", "ALL_SOLUTIONS", "SATISFIED", "UNSATISFIABLE", "UNKNOWN"]
COMPARATORS = {"<=": le, "<": lt, ">=": ge, ">": gt, "=": eq, "==": eq, "!=": ne}


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "model.fzn").write_text(MAXIMISE)
    return path


def test_the_names_are_exported():
    assert set(NAMES.split()) <= set(fzn2amo.__all__)
    assert isinstance(fzn2amo.__version__, str)
    assert issubclass(fzn2amo.InputError, fzn2amo.Error)
    assert issubclass(fzn2amo.InternalError, fzn2amo.Error)
    assert issubclass(fzn2amo.ModelWarning, UserWarning)
    assert [fzn2amo.Status[name] for name in STATUSES] == STATUSES


def test_a_result_keeps_its_fields_and_their_order():
    fields = {"status": fzn2amo.Status.SATISFIED, "objective": 1, "solution": {}, "statistics": {}}
    assert fzn2amo.Result(*fields.values()) == fzn2amo.Result(**fields)


def test_an_input_error_keeps_its_fields(path):
    assert str(fzn2amo.InputError(cause="bad", source="file", line=3)) == "file:3: bad"
    path.write_text("\nnonsense;")
    with pytest.raises(fzn2amo.InputError) as caught:
        fzn2amo.solve(path)
    assert (caught.value.source, caught.value.line) == (str(path), 2)
    assert caught.value.cause in str(caught.value)


def test_solve_takes_every_keyword(path, tmp_path, capsys):
    result = fzn2amo.solve(
        path=path,
        all_solutions=False,
        solution_limit=None,
        intermediate=True,
        free_search=True,
        statistics=True,
        verbose=True,
        seed=7,
        time_limit_ms=60_000,
        workers=2,
        detect="amo",
        pb_encoding="mdd",
        int_encoding="order",
        strategy="bounds",
        without="dive,lp",
        sat_solver="cadical",
        external_solver="cadical",
        explain=True,
        dot=tmp_path / "sum.dot",
        dot_sum=1,
    )
    assert (result.status, result.objective, result.solution) == ("OPTIMAL_SOLUTION", 16, BEST)
    assert result.statistics["objectiveBound"] == 16
    assert "digraph" in (tmp_path / "sum.dot").read_text()
    assert "clauses" in capsys.readouterr().err


def test_solve_writes_formulas(path, tmp_path):
    assert fzn2amo.solve(str(path), dimacs=tmp_path / "a", wcnf=tmp_path / "b").solution is None
    assert "\np cnf " in (tmp_path / "a").read_text()
    assert "\nh " in (tmp_path / "b").read_text()


def test_solutions_lists_all_or_some(path):
    path.write_text(SATISFY)
    assert sorted(fzn2amo.solutions(path=path), key=lambda found: found["take"]) == SOLUTIONS
    assert len(list(fzn2amo.solutions(path, solution_limit=2))) == 2


@pytest.mark.parametrize("comparator", COMPARATORS)
def test_encode_sum_takes_every_argument(comparator):
    for detect, encoding in product(VALUES["--detect"], VALUES["--pb-encoding"]):
        formula = fzn2amo.encode_sum(
            literals=[1, 2, -3],
            weights=[3, 5, 4],
            bound=7,
            comparator=comparator,
            clauses=[[-1, -2]],
            top_id=9,
            detect=detect,
            pb_encoding=encoding,
        )
        assert not any(3 < abs(literal) <= 9 for clause in formula.clauses for literal in clause)
        with Solver(bootstrap_with=formula) as solver:
            for a, b, c in product((0, 1), repeat=3):
                holds = a + b < 2 and COMPARATORS[comparator](3 * a + 5 * b + 4 * (1 - c), 7)
                assert solver.solve([1 if a else -1, 2 if b else -2, 3 if c else -3]) == holds


def test_encode_sum_keeps_its_positions_and_means_at_most():
    with Solver(bootstrap_with=fzn2amo.encode_sum([1, 2], [3, 5], 5)) as solver:
        assert [solver.solve(chosen) for chosen in ([1], [2], [1, 2])] == [True, True, False]
