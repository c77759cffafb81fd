"""The Python API, and the `minizinc` package as a client."""

import gc
import itertools
import operator
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from pysat.solvers import Solver

import fzn2amo
from tests.support.commands import (
    KNAPSACK,
    MENU,
    ON_WINDOWS,
    PATIENCE,
    needs_minizinc,
    pigeons,
    registered_environment,
    run,
    started,
)


@pytest.fixture
def model(tmp_path):
    def write(text):
        (tmp_path / "m.fzn").write_text(text)
        return tmp_path / "m.fzn"

    return write


def test_solve_gives_the_optimum():
    result = fzn2amo.solve(KNAPSACK, detect="amo", time_limit_ms=None)
    assert result.status is fzn2amo.Status.OPTIMAL_SOLUTION
    assert result.objective == result.statistics["objectiveBound"] == 18
    assert result.solution == {"profit": 18, "take": [0, 1, 0, 1, 0]}


def test_values_are_plain_python(model):
    path = model("""
        var bool: b :: output_var = true;
        var set of 1..3: s :: output_var = {1, 3};
        array [1..6] of var int: m :: output_array([0..1, 1..3]) = [1, 2, 3, 4, 5, 6];
        array [1..0] of var int: e :: output_array([1..2, 1..0]) = [];
        solve satisfy;
    """)
    result = fzn2amo.solve(path)
    assert (result.status, result.objective) == ("SATISFIED", None)
    assert result.solution == {"b": True, "s": {1, 3}, "m": [[1, 2, 3], [4, 5, 6]], "e": [[], []]}
    assert result.solution["b"] is True


@pytest.mark.parametrize(
    ("holes", "limit", "status"), [(2, None, "UNSATISFIABLE"), (20, 50, "UNKNOWN")]
)
def test_results_without_a_solution(model, holes, limit, status):
    result = fzn2amo.solve(model(pigeons(holes + 1, holes)), time_limit_ms=limit)
    assert (result.status, result.solution, result.objective) == (status, None, None)


def test_the_iterator_gives_every_solution_or_every_improvement(model):
    path = model("var 1..3: x :: output_var;\nsolve satisfy;")
    assert sorted(solution["x"] for solution in fzn2amo.solutions(path)) == [1, 2, 3]
    assert len(list(fzn2amo.solutions(path, solution_limit=2))) == 2
    profits = [solution["profit"] for solution in fzn2amo.solutions(KNAPSACK)]
    assert profits == sorted(set(profits))
    assert profits[-1] == 18


def test_errors_are_exceptions(model):
    path = model("var 1..3: x;\nconstraint sorcery(x);\nsolve satisfy;")
    with pytest.raises(fzn2amo.InputError, match="sorcery") as caught:
        fzn2amo.solve(path)
    assert (caught.value.source, caught.value.line) == (str(path), 2)
    if not ON_WINDOWS:
        with pytest.raises(fzn2amo.Error, match="standard output"):
            fzn2amo.solve(KNAPSACK, dimacs="/dev/stdout")
    with pytest.raises(ValueError, match="detect: 'all' is not one of"):
        fzn2amo.solve(path, detect="all")
    with pytest.raises(TypeError, match="unknown option 'colour'"):
        fzn2amo.solutions(path, colour=True)
    with pytest.raises(TypeError, match="workers: expected int"):
        fzn2amo.solve(path, workers="2")


def test_warnings_are_python_warnings(model):
    with pytest.warns(fzn2amo.ModelWarning, match="boundless"):
        fzn2amo.solve(model("var int: boundless :: output_var;\nsolve satisfy;"))


def test_calls_from_threads():
    with ThreadPoolExecutor(3) as pool:
        assert [result.objective for result in pool.map(fzn2amo.solve, [KNAPSACK] * 3)] == [18] * 3


def test_a_script_needs_no_guard_keeps_its_handlers_and_is_left_no_children(model, tmp_path):
    (tmp_path / "script.py").write_text(f"""if True:
        import psutil, signal, fzn2amo
        signal.signal(signal.SIGINT, handler := lambda *_: None)
        before = psutil.Process().children()  # on Windows, the console
        for solution in fzn2amo.solutions({str(model(pigeons(21, 20, "maximize")))!r}):
            break
        print(signal.getsignal(signal.SIGINT) is handler)
        print("alone" if psutil.Process().children() == before else "not alone")
    """)
    with started([sys.executable, tmp_path / "script.py"]) as process:
        assert process.communicate(timeout=PATIENCE) == ("True\nalone\n", "")


def test_the_search_ends_with_a_killed_caller(model):
    path = model(pigeons(21, 20, "maximize"))
    script = f"import fzn2amo\nfor s in fzn2amo.solutions({str(path)!r}): print(s, flush=True)"
    with started([sys.executable, "-c", script]) as process:
        assert process.stdout.readline().startswith("{'n': ")
        process.kill()


@needs_minizinc
def test_the_minizinc_package_is_a_client():
    script = f"""if True:
        import minizinc
        solver = minizinc.Solver.lookup("fzn2amo")
        result = minizinc.Instance(solver, minizinc.Model({str(MENU)!r})).solve(detect="amo")
        print(result.status.name, result.objective, result.statistics["objectiveBound"])
    """
    result = run([sys.executable, "-c", script], env=registered_environment())
    assert result.stdout == "OPTIMAL_SOLUTION 33 33\n", result.stderr


COMPARATORS = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "=": operator.eq,
    "!=": operator.ne,
}


@pytest.mark.parametrize("comparator", COMPARATORS)
def test_an_encoded_sum_has_exactly_the_right_solutions(comparator):
    chance = random.Random(comparator)
    variables = [1, 2, 4, 7, 8, 9]
    everything = variables + [-variable for variable in variables]
    for _ in range(25):
        literals = chance.choices(everything, k=chance.randint(0, 7))
        weights = [chance.randint(-9, 9) for _ in literals]
        clauses = [chance.choices(everything, k=2) for _ in range(chance.randint(0, 6))]
        bound = chance.randint(-5, 10)
        formula = fzn2amo.encode_sum(
            literals, weights, bound, comparator=comparator, clauses=clauses, top_id=20
        )
        used = {abs(literal) for clause in formula.clauses for literal in clause}
        assert all(v in variables or 20 < v <= formula.nv for v in used)
        with Solver(bootstrap_with=formula.clauses) as solver:
            for true in itertools.product(*((v, -v) for v in variables)):
                total = sum(w for w, lit in zip(weights, literals, strict=True) if lit in true)
                holds = all(set(clause) & set(true) for clause in clauses)
                assert solver.solve(true) == (holds and COMPARATORS[comparator](total, bound))


def test_a_sum_keeps_variables_past_32_bits_and_leaves_the_collector_on():
    variables = [2**40 + number for number in range(8)]
    formula = fzn2amo.encode_sum(variables, range(3, 11), 20)
    used = {abs(literal) for clause in formula.clauses for literal in clause}
    assert used == set(range(2**40, formula.nv + 1))
    assert gc.isenabled()
    with pytest.raises(ValueError, match="too large for a variable"):
        fzn2amo.encode_sum([2**70], [1], 0)


def test_the_surrounding_clauses_make_the_sum_smaller():
    groups = [range(start, start + 4) for start in range(1, 21, 4)]
    clauses = [[-a, -b] for group in groups for a, b in itertools.combinations(group, 2)]
    weights = random.Random(1).sample(range(1, 60), 20)
    grouped, plain = (
        fzn2amo.encode_sum(
            range(1, 21), weights, 150, clauses=clauses, detect=detect, pb_encoding="mdd"
        )
        for detect in ("eo", "none")
    )
    assert 2 * grouped.nv < plain.nv


@pytest.mark.parametrize(
    ("literals", "weights", "comparator"), [([0], [1], "<="), ([1], [], "<="), ([1], [1], "=<")]
)
def test_a_malformed_sum_is_refused(literals, weights, comparator):
    with pytest.raises(ValueError):
        fzn2amo.encode_sum(literals, weights, 1, comparator=comparator)
