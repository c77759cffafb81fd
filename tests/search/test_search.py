"""Every strategy finds the optimum and claims only true bounds."""

import itertools
import random

import pytest

from fzn2amo import parameters
from tests.support.solving import assert_matches_brute_force, run


@pytest.fixture
def short_turns(monkeypatch):
    """Or the first search would finish these models alone."""
    monkeypatch.setattr(parameters.schedule, "first_search_budget", lambda size: 0)
    monkeypatch.setattr(parameters.schedule, "shortest_turn", 2_000)
    monkeypatch.setattr(parameters.formula, "first_work", 0)
    monkeypatch.setattr(parameters.formula, "work_per_clause", 0)


def knapsack(seed, classes=8, annotation=""):
    """A multiple-choice knapsack in two dimensions, and its best profit by dynamic programming."""
    rng = random.Random(seed)
    profit, *weights = (
        [[rng.randint(1, 30) for _ in range(3)] for _ in range(classes)] for _ in range(3)
    )
    capacity = 14 * classes
    variables = [f"var 1..3: x{c} :: output_var;" for c in range(classes)]
    constraints = []
    for name, table in zip("puv", (profit, *weights), strict=True):
        variables += [f"var 1..30: {name}{c};" for c in range(classes)]
        constraints += [f"array_int_element(x{c}, {table[c]}, {name}{c})" for c in range(classes)]
    names = {name: ", ".join(f"{name}{c}" for c in range(classes)) for name in "puv"}
    constraints += [f"int_lin_le({[1] * classes}, [{names[name]}], {capacity})" for name in "uv"]
    constraints.append(f"int_lin_eq({[1] * classes + [-1]}, [{names['p']}, total], 0)")
    text = "\n".join(
        [
            *variables,
            "var 0..1000: total;",
            *(f"constraint {item};" for item in constraints),
            f"solve {annotation} maximize total;",
        ]
    )
    best = {(0, 0): 0}
    for c in range(classes):
        states, best = best, {}
        for ((u, v), gain), i in itertools.product(states.items(), range(3)):
            key = (u + weights[0][c][i], v + weights[1][c][i])
            if max(key) <= capacity:
                best[key] = max(best.get(key, 0), gain + profit[c][i])
    return text, max(best.values())


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"without": "dive"},
        {"without": "lp"},
        {"without": "dive", "sat_solver": "kissat"},
        *({"without": "lp", "strategy": name} for name in ("bounds", "cores", "neighbourhoods")),
        {"strategy": "cores", "detect": "none"},
        {"without": "dive", "pb_encoding": "watchdog"},
        {"without": "dive", "pb_encoding": "adder"},
    ],
    ids=str,
)
def test_the_optimum_is_proved_and_every_bound_is_true(short_turns, options):
    for seed in range(5):
        text, best = knapsack(seed)
        result = run(text, **options)
        objectives = [solution.objective for solution in result.solutions]
        assert result.is_exhausted
        assert objectives == sorted(set(objectives))
        assert objectives[-1] == best
        assert all(bound >= best for bound in result.bounds)


@pytest.mark.parametrize(
    ("prover", "options"),
    [("lp", {}), ("cores", {"without": "lp,formula", "strategy": "cores"})],
)
def test_the_lp_and_cores_each_prove_a_better_bound_than_the_domains(short_turns, prover, options):
    text, best = knapsack(1, classes=12)
    result = run(text, **options)
    assert proved_by(prover, result)
    assert all(best <= bound < result.bounds[0] for bound in proved_by(prover, result))


def proved_by(prover, result):
    return [int(row.split()[1]) for row in result.lines if f"{prover} (bound)" in row]


def test_cores_climb_the_long_ladders_of_wide_terms(short_turns):
    text = """var 0..200: x; var -150..150: y; var 0..200: z; var -1000..2000: cost;
        constraint int_lin_le([-1, 1], [x, y], -170); constraint int_lin_le([-1, -2], [z, y], -40);
        constraint int_lin_eq([3, -1, 2, -1], [x, y, z, cost], 0); solve minimize cost;"""
    best = min(3 * (y + 170) - y + 2 * max(40 - 2 * y, 0) for y in range(-80, 31))
    result = run(text, without="lp,formula", strategy="cores")
    assert result.is_exhausted
    assert result.solutions[-1].objective == best
    assert max(result.bounds) <= best


@pytest.mark.parametrize("without", ["", "lp", "dive"])
def test_a_run_repeats_exactly(short_turns, without):
    text, _ = knapsack(1, classes=16)
    first, second = (run(text, without=without, seed=7, statistics=True) for _ in range(2))
    assert (first.solutions, first.lines) == (second.solutions, second.lines)
    assert first.figures == second.figures
    assert len(first.lines) > 2


HINTED = """var 1..9: x :: output_var; var 1..9: y :: output_var;
constraint int_lin_le([1, 1], [x, y], 12); solve :: {} satisfy;"""


def first_solution(annotation, **options):
    return [
        output.value for output in run(HINTED.format(annotation), **options).solutions[0].outputs
    ]


@pytest.mark.parametrize("without", ["", "dive"])
def test_a_warm_start_is_the_first_solution(without):
    annotation = "warm_start_array([warm_start([x], [7]), warm_start([y], [4])])"
    assert first_solution(annotation, without=without) == [7, 4]


def test_search_annotations_give_the_first_solution():
    search = "int_search([{}], input_order, indomain_max, complete)"
    assert first_solution(search.format("y, x")) == [3, 9]
    assert first_solution(f"seq_search([{search.format('x')}, {search.format('y')}])") == [9, 3]
    assert first_solution(search.format("y, x"), without="hints") == [1, 1]


def test_malformed_annotations_are_ignored():
    assert first_solution("seq_search([int_search(x), warm_start([x], 3), other([y], 1)])") == [
        1,
        1,
    ]


def test_the_lp_refutes_a_decision_problem_with_no_sat_call(short_turns):
    # The lighter sum must exceed the heavier one, which no single bound shows.
    names = [f"x{index}" for index in range(30)]
    rng = random.Random(1)
    first = [rng.randint(10, 40) for _ in names]
    second = [weight + rng.randint(0, 3) for weight in first]
    text = "".join(f"var 0..1: {name};" for name in names)
    text += f"constraint int_lin_le({second}, [{', '.join(names)}], 300);"
    text += f"constraint int_lin_le({[-w for w in first]}, [{', '.join(names)}], -310);"
    result = run(text + "solve satisfy;", statistics=True)
    assert result.is_exhausted
    assert result.lines[-1] == "no solution (lp)"
    assert not result.solutions
    assert "clauses" not in result.figures


@pytest.mark.parametrize("work", [100, 500, 10**6])
def test_the_annotations_and_the_free_search_list_each_output_once_between_them(monkeypatch, work):
    monkeypatch.setattr(parameters.schedule, "annotation_budget", lambda size: work)
    text = """var 1..6: x :: output_var; var 1..6: hidden; var 1..6: y :: output_var;
        constraint int_lin_le([1, 1, 1], [x, hidden, y], 9);
        solve :: int_search([hidden, y], input_order, indomain_max, complete) satisfy;"""
    assert_matches_brute_force(text, without="")
