"""No verdict rests on a range that was only assumed."""

import random
import warnings

import pytest

import fzn2amo
from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains import inference
from tests.support.solving import as_mapping, run
from tests.support.unbounded import nearby_solutions, random_model

# x is 3 or 2^40. No rule sees that, and no constant is large enough to give it away.
FAR = f"""var int: x :: output_var; var int: y; var bool: p; var bool: q; var bool: r;
    var int: w; constraint int_lin_eq([1,-{2**20}],[w,y],0) :: defines_var(y);
    constraint int_lin_eq_reif([1,-{2**20}],[x,w],0,p); constraint int_eq_reif(x,3,q);
    constraint int_eq_reif(y,1,r); constraint bool_xor(p,q,true); constraint bool_xor(p,r,false);
    """


def has_widened(recorder):
    return any("widening" in line for line in recorder.lines)


def test_an_optimum_beyond_the_first_range_is_found():
    recorder = run(FAR + "solve maximize x;")
    assert has_widened(recorder)
    assert (recorder.solutions[-1].objective, recorder.is_exhausted) == (2**40, True)
    assert all(bound >= 2**40 for bound in recorder.bounds)


def test_a_list_goes_on_beyond_the_first_range():
    recorder = run(FAR + "solve satisfy;", all_solutions=True)
    assert [as_mapping(each.outputs)["x"] for each in recorder.solutions] == [3, 2**40]
    assert recorder.is_exhausted


def test_a_model_without_a_solution_in_the_first_range_is_not_unsatisfiable():
    (solution,) = run(FAR + "constraint int_ne(x,3); solve satisfy;").solutions
    assert as_mapping(solution.outputs) == {"x": 2**40}


@pytest.mark.parametrize("workers", [2, 3])
def test_each_worker_widens(tmp_path, workers):
    path = tmp_path / "far.fzn"
    path.write_text(FAR + "solve maximize x;")
    with warnings.catch_warnings(action="ignore", category=fzn2amo.ModelWarning):
        result = fzn2amo.solve(path, workers=workers)
    assert (result.status, result.objective) == ("OPTIMAL_SOLUTION", 2**40)


def test_a_refutation_within_64_bits_stands():
    recorder = run(
        "var int: x; var int: y; constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;"
    )
    assert (has_widened(recorder), recorder.solutions, recorder.is_exhausted) == (True, [], True)


@pytest.mark.parametrize(
    ("constraint", "goal"),
    [("int_le(0,x)", "maximize"), ("int_le(x,0)", "minimize"), ("int_div(y,4,x)", "maximize")],
)
def test_an_objective_that_runs_into_the_end_is_not_optimal(constraint, goal):
    recorder = run(f"var int: x; var int: y; constraint {constraint}; solve {goal} x;")
    assert 2**60 < abs(recorder.solutions[-1].objective) < 2**63
    assert (recorder.is_exhausted, recorder.bounds) == (False, [])
    assert "no solution is optimal" in recorder.warnings[-1]


def test_a_list_that_runs_into_the_end_is_not_complete():
    text = f"var int: x :: output_var; constraint int_le({2**63 - 3},x); solve satisfy;"
    recorder = run(text, all_solutions=True)
    assert (len(recorder.solutions), recorder.is_exhausted) == (3, False)


def test_a_printed_product_fits_in_64_bits():
    text = """var int: a; var int: b; var int: c :: output_var; constraint int_le(100000,a);
        constraint int_le(a,b); constraint int_times(a,b,c); solve satisfy;"""
    assert 10**10 <= as_mapping(run(text).solutions[0].outputs)["c"] < 2**63


@pytest.mark.parametrize(("last", "expected"), [(2, [3]), (1, [])])
def test_a_makespan_without_a_domain_needs_no_second_round(last, expected):
    starts = "abc"
    text = "".join(f"var 0..{last}: {start};" for start in starts) + "var int: end;"
    text += "".join(f"constraint int_lt({start},end);" for start in starts)
    recorder = run(text + "constraint fzn_all_different_int([a,b,c]); solve minimize end;")
    assert [solution.objective for solution in recorder.solutions[-1:]] == expected
    assert recorder.is_exhausted
    assert not has_widened(recorder)


def test_verdicts_hold_when_the_first_range_is_far_too_small(monkeypatch):
    monkeypatch.setattr(inference, "_FIRST_BITS", 2)
    monkeypatch.setattr(inference, "_largest_constant", lambda *_: 0)
    verdicts = widenings = 0
    for seed in range(40):
        text = random_model(random.Random(seed))
        flat, recorder = parse(text), run(text)
        sense, objective, _ = flat.solve
        nearby = list(nearby_solutions(flat))
        assert recorder.solutions or not nearby, text
        if objective is not None and nearby:
            sign = 1 if sense == "minimize" else -1
            best = min(sign * values[objective.index] for values in nearby)
            assert sign * recorder.solutions[-1].objective <= best, text
            assert all(sign * bound <= best for bound in recorder.bounds), text
        verdicts += recorder.is_exhausted
        widenings += has_widened(recorder)
    assert min(verdicts, widenings) > 5


BOX = """var int: w; var int: d; var int: h; var int: base; var int: volume :: output_var;
    constraint int_times(w, d, base); constraint int_times(base, h, volume);"""


def test_products_of_unbounded_integers_are_first_searched_by_the_engine():
    recorder = run(BOX + "constraint int_le(volume, 59); solve maximize volume;", without="formula")
    assert (recorder.solutions[-1].objective, recorder.is_exhausted) == (59, True)
    assert "formula" not in " ".join(recorder.lines)


def test_a_solution_beyond_the_narrow_range_is_found():
    limits = f"constraint int_le({2**30}, w); constraint int_le(1, d); constraint int_le(1, h);"
    recorder = run(BOX + limits + "solve minimize volume;")
    assert (recorder.solutions[-1].objective, recorder.is_exhausted) == (2**30, True)
