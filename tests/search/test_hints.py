"""Restarts, `relax_and_reconstruct`, and the annotations that we do not know."""

import itertools
import random

import pytest

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.driver import lower
from fzn2amo.lower.hints import lower_hints
from fzn2amo.pool import Pool
from fzn2amo.workers.on_engine.reconstruction import Reconstruction
from fzn2amo.workers.on_engine.searches import Searches
from fzn2amo.workers.on_engine.shared import SharedEngine
from fzn2amo.workers.worker import NEVER
from tests.support.solving import Recorder, run

PAIR = "var 1..9: x :: output_var; var 1..9: y :: output_var; solve :: {} satisfy;"


def loaded(text):
    flat, recorder = parse(text), Recorder()
    bindings = lower(flat, first_domains(flat).by_index)
    lower_hints(bindings, recorder.warn)
    model = bindings.model
    pool = Pool(model, flat.solve.sense, lambda *_: None, recorder)
    return SharedEngine(Engine(model, merges=True), pool, 0)


def test_searched_views_add_nothing_to_a_loaded_model():
    shared = loaded(
        """var 1..4: x; var 1..50: y; var 0..1: b; var 0..4: few; var 0..50: many; var 0..99: s;
        constraint int_times(b, x, few); constraint int_times(b, y, many);
        constraint int_lin_eq([1, 1, -1], [x, y, s], 0) :: defines_var(s);
        solve :: int_search([few, s], first_fail, indomain_median, complete)
              :: relax_and_reconstruct([many], 50) satisfy;"""
    )
    Searches(shared, uses_hints=True)
    engine = shared.engine
    assert engine.model.variable_count == engine.boolean_count
    assert len(engine.model.integers) == engine.integer_count


def decisions_to_refute(restart):
    """Each restart takes the 300 idle decisions again."""
    idle, birds = [f"i{n}" for n in range(300)], [f"b{n}" for n in range(7)]
    text = "".join(f"var 1..6: {name};" for name in idle + birds)
    text += "".join(f"constraint int_ne({a}, {b});" for a, b in itertools.combinations(birds, 2))
    text += f"solve :: int_search([{', '.join(idle + birds)}], input_order, indomain_min, complete)"
    # Detection would refute the birds with no decision.
    options = {"fixed_search": True, "statistics": True, "detect": "none"}
    recorder = run(f"{text} :: {restart} satisfy;", **options)
    assert recorder.is_exhausted
    assert not (recorder.solutions or recorder.warnings)
    return recorder.figures["nodes"]


def test_each_kind_of_restart_comes_as_often_as_it_says():
    kinds = ("constant(1)", "luby(1)", "linear(1)", "geometric(4.0, 1)", "none")
    counts = [decisions_to_refute(f"restart_{kind}") for kind in kinds]
    assert counts == sorted(set(counts), reverse=True)
    assert decisions_to_refute("restart_constant(1000000)") == counts[-1]


def knapsack(seed, annotations, size=9):
    rng = random.Random(seed)
    weights, gains = ([rng.randint(1, 30) for _ in range(size)] for _ in range(2))
    names = ", ".join(f"x{n}" for n in range(size))
    text = "".join(f"var 0..2: x{n} :: output_var;" for n in range(size))
    text += f"""var 0..9999: gain; array [1..{size}] of var int: xs = [{names}];
        constraint int_lin_le({weights}, xs, {sum(weights)});
        constraint int_lin_eq({[*gains, -1]}, [{names}, gain], 0) :: defines_var(gain);
        solve :: int_search(xs, input_order, indomain_min, complete) :: {annotations}
        maximize gain;"""
    best = {0: 0}
    for weight, gain in zip(weights, gains, strict=True):
        for (load, total), count in itertools.product(list(best.items()), (1, 2)):
            load += count * weight
            best[load] = max(best.get(load, 0), total + count * gain)
    return text, max(total for load, total in best.items() if load <= sum(weights))


@pytest.mark.parametrize("percentage", [0, 70, 100])
@pytest.mark.parametrize("fixed_search", [False, True])
def test_reconstruction_runs_and_the_optimum_is_still_proved(monkeypatch, percentage, fixed_search):
    monkeypatch.setattr(parameters.schedule, "shortest_turn", 1)
    for seed in range(4):
        annotations = f"relax_and_reconstruct(xs, {percentage}) :: restart_luby(5)"
        text, optimum = knapsack(seed, annotations)
        recorder = run(text, fixed_search=fixed_search, statistics=True)
        assert recorder.is_exhausted
        assert recorder.solutions[-1].objective == optimum
        assert recorder.figures["reconstructionWork"] > 0


def test_reconstruction_keeps_the_named_variables_and_frees_the_rest():
    shared = loaded(knapsack(0, "relax_and_reconstruct([x0, x1, x2], 100)")[0])
    searches = Searches(shared, uses_hints=True)
    shared.run(searches.annotated(), "first", NEVER)
    Reconstruction(shared, searches).turn(1_000_000)
    assert list(shared.pool.best.integers[:3]) == [0, 0, 0]
    assert any(shared.pool.best.integers[3:9])
    assert not shared.pool.is_settled


def test_reconstruction_starts_from_the_given_values():
    recorder = run(PAIR.format("relax_and_reconstruct([x, y], 80, [7, 4])"))
    assert [output.value for output in recorder.solutions[0].outputs] == [7, 4]


@pytest.mark.parametrize(
    ("annotation", "word"),
    [
        ("seq_search([priority_search([x], [], smallest, complete)])", "priority_search"),
        ("int_search([x], cleverest, indomain_min, complete)", "dom_w_deg in place of"),
        ("int_search([x], first_fail, indomain_best, complete)", "indomain_best"),
        ("int_search([x], first_fail, indomain_min, lds(3))", "lds"),
        ("restart_luby([1])", "restart_luby"),
        ("float_search([], 0.1, input_order, indomain_min, complete)", "float_search"),
    ],
)
def test_an_annotation_that_we_do_not_follow_gets_a_warning(annotation, word):
    recorder = run(PAIR.format(annotation))
    (warning,) = recorder.warnings
    assert word in warning
    assert len(recorder.solutions) == 1


def test_names_and_paths_get_no_warning():
    assert not run(PAIR.format('mzn_path("m.mzn") :: constraint_name("goal")')).warnings


def test_fixed_search_says_when_it_cannot_be_had():
    text = f"var 0..{2**63 - 1}: x :: output_var; solve satisfy;"
    assert ["--fixed-search" in warning for warning in run(text, fixed_search=True).warnings] == [
        True
    ]
