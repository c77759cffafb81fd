"""On easy models, counted work and literals grow no faster than the model does."""

import pytest

from fzn2amo import parameters
from fzn2amo.native import _core
from tests.support.solving import run


def array(name, size, lo, hi):
    return f"array [1..{size}] of var {lo}..{hi}: {name};"


def sizes(n, most):
    return [1 + index * 7 % most for index in range(n)]


def chain(n):
    links = [index * 7919 % (n - 1) for index in range(n - 1)]
    return "".join(f"var 0..{10 * n}: x{index};" for index in range(n)) + "".join(
        f"constraint int_lin_le([1,-1],[x{link},x{link + 1}],-1);" for link in links
    )


def call(name, *arguments):
    return f"constraint {name}({', '.join(map(str, arguments))});"


MODELS = {
    "all_different": lambda n: array("x", n, 1, n) + call("fzn_all_different_int", "x"),
    "except_0": lambda n: array("x", n, 0, n) + call("fzn_alldifferent_except", "x", "0..0"),
    "circuit": lambda n: array("x", n, 1, n) + call("fzn2amo_circuit", "x", 1),
    "inverse": lambda n: (
        array("x", n, 1, n) + array("y", n, 1, n) + call("fzn2amo_inverse", "x", 1, "y", 1)
    ),
    "cumulative": lambda n: (
        array("x", n, 0, 10 * n) + call("fzn_cumulative", "x", sizes(n, 9), sizes(n, 5), 10)
    ),
    "chain": chain,
    "maximum": lambda n: (
        array("x", n, 0, 1000) + "var 500..1000: m;" + call("array_int_maximum", "m", "x")
    ),
    "element": lambda n: (
        array("x", n, 0, 1000)
        + f"var 1..{n}: i; var 500..1000: m;"
        + call("array_var_int_element", "i", "x", "m")
    ),
}


@pytest.fixture
def engines(monkeypatch):
    made, plain = [], _core.Engine
    monkeypatch.setattr(_core, "Engine", lambda count: made.append(plain(count)) or made[-1])
    return made


@pytest.mark.parametrize("name", MODELS)
def test_five_times_the_size_costs_at_most_twice_five_times_as_much(name, engines, monkeypatch):
    monkeypatch.setattr(parameters.engine, "most_value_literals", 10_000)
    costs = []
    for size in (500, 2500):
        engines.clear()
        assert run(MODELS[name](size) + "solve satisfy;").solutions
        costs.append(sum(engine.work for engine in engines))
        assert engines[0].boolean_count < 5 * size
    assert costs[1] <= 10 * costs[0]


def test_many_boxes_need_no_literals_for_pairs(engines):
    model = array("x", 400, 0, 400) + array("y", 400, 0, 400)
    model += call("fzn_diffn", "x", "y", sizes(400, 5), sizes(400, 4))
    assert run(model + "solve satisfy;").solutions
    assert engines[0].boolean_count < 2000


def test_each_of_many_wide_times_cannot_follow_another(engines):
    count = 30
    model = array("t", count, 0, 10**12) + array("i", count, 1, count)
    model += array("before", count, 0, 10**12)
    for k in range(1, count + 1):
        model += call("array_var_int_element", f"i[{k}]", "t", f"before[{k}]")
        model += call("int_lt", f"before[{k}]", f"t[{k}]")
    answer = run(model + "solve satisfy;")
    assert answer.is_exhausted and not answer.solutions
    assert engines[0].conflicts == 0
