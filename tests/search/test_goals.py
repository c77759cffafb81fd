"""`goal_hierarchy`, against brute force."""

import random

import pytest

from fzn2amo import parameters
from fzn2amo.errors import InputError
from tests.support.solving import as_mapping, brute_force, run


def solve_item(goals):
    return f"solve :: goal_hierarchy([{', '.join(goals)}]) satisfy;"


def answer(text, **options):
    recorder = run(text, **options)
    assert recorder.is_exhausted
    ranks = [solution.objective for solution in recorder.solutions]
    assert ranks == sorted(set(ranks), reverse=True)
    assert all(bound <= rank for bound in recorder.bounds for rank in ranks)
    return as_mapping(recorder.solutions[-1].outputs) if ranks else None


@pytest.mark.parametrize("options", [{}, {"fixed_search": True}, {"without": "dive"}], ids=str)
def test_goals_are_met_in_order_of_priority(monkeypatch, options):
    for seed in range(30):
        rng = random.Random(seed)
        monkeypatch.setattr(
            parameters.schedule, "first_search_budget", lambda size, seed=seed: seed % 2 * 10**6
        )
        text = "".join(f"var -2..1: {name} :: output_var;" for name in "abc")
        text += """var -6..6: s :: output_var; var bool: p :: output_var;
            constraint int_lin_eq([1, -2, -1], [a, b, s], 0) :: defines_var(s);
            constraint int_le_reif(c, a, p) :: defines_var(p);"""
        for relation in ("le", rng.choice(("eq", "ne"))):
            weights = rng.choices((-3, -2, -1, 1, 2, 3), k=3)
            text += f"constraint int_lin_{relation}({weights}, [a, b, c], {rng.randint(-5, 3)});"
        signs = {
            name: -1 if name == "p" else rng.choice((1, -1)) for name in rng.sample("abcsp", 3)
        }
        kinds = {1: "int_min_goal", -1: "max_goal"}
        goals = [f"{'sat_goal' if x == 'p' else kinds[sign]}({x})" for x, sign in signs.items()]

        def costs(solution, signs=signs):
            return solution and [sign * solution[name] for name, sign in signs.items()]

        expected = min(map(costs, brute_force(text + "solve satisfy;")), default=None)
        assert costs(answer(text + solve_item(goals), **options)) == expected, seed


def test_the_ranges_of_the_goals_may_pass_64_bits_together():
    top = 10**15
    text = "".join(f"var 0..{top}: {name} :: output_var;" for name in "abc")
    text += f"constraint int_lin_le([1, 1], [a, b], {top + 5});"
    text += "constraint int_lin_le([1, -1], [b, c], -2);"
    found = answer(text + solve_item(["max_goal(a)", "max_goal(b)", "min_goal(c)"]))
    assert found == {"a": top, "b": 5, "c": 7}


def test_a_goal_may_lie_beyond_the_assumed_range():
    text = """var int: a :: output_var; var int: b :: output_var; var int: c :: output_var;
        constraint int_le(3, a); constraint int_lin_le([-100000, 1], [a, b], 0);
        constraint int_lin_le([-100000, 1], [b, c], 0);"""
    found = answer(text + solve_item(["min_goal(a)", "max_goal(b)", "max_goal(c)"]))
    assert found == {"a": 3, "b": 3 * 10**5, "c": 3 * 10**10}


@pytest.mark.parametrize("goals", [[], ["min_goal(3)", "sat_goal(true)"]])
def test_fixed_goals_are_met_by_any_solution(goals):
    text = "var 1..3: x :: output_var;"
    assert answer(text + solve_item(goals))
    assert answer(text + solve_item([*goals, "max_goal(x)"])) == {"x": 3}


@pytest.mark.parametrize(
    ("item", "message"),
    [
        (solve_item(["min_goal(x)", "min_goal(f)"]), "no float goal"),
        (solve_item(["float_max_goal(1.5)"]), "no float goal"),
        (solve_item(["best_goal(x)"]), "best_goal"),
        (solve_item(["x"]), "takes min_goal"),
        ("solve :: goal_hierarchy(x) satisfy;", "an array of goals"),
        ("solve :: goal_hierarchy([min_goal(x)]) maximize x;", "solve satisfy"),
        ("solve :: goal_hierarchy([]) :: goal_hierarchy([]) satisfy;", "one goal_hierarchy"),
        ("solve :: min_goal(x) satisfy;", "only within goal_hierarchy"),
    ],
)
def test_other_goals_are_refused(item, message):
    with pytest.raises(InputError, match=message):
        run(f"var 1..3: x; var float: f; constraint int2float(x, f); {item}")


def test_several_goals_do_not_fit_a_wcnf_file(tmp_path):
    with pytest.raises(InputError, match="--wcnf"):
        run("var 1..3: x;" + solve_item(["min_goal(x)"] * 2), wcnf=str(tmp_path / "out"))
