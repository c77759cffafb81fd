"""Routes and machines are read alike in every spelling, and the search on them finds the best."""

import re
from functools import cache
from random import Random

import pytest

from bench.planning.runs import MODELS
from fzn2amo.detect.loading import load_engine
from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.driver import lower
from fzn2amo.native._core import confirm
from fzn2amo.workers.on_engine.planners import find_planners, signed_cost
from tests.support.commands import run_minizinc
from tests.support.solving import run

SIZES = {
    **dict.fromkeys(("shop", "shop_binary", "shop_optional"), 6),
    **dict.fromkeys(("lines", "lines_circuit", "late_jobs", "project", "prizes"), 30),
    **dict.fromkeys(("routes", "routes_before", "routes_binary", "routes_soft"), 25),
    **dict.fromkeys(("routes_fleet", "deliveries"), 30),
}


@pytest.fixture(scope="module")
def flatten(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planning")

    @cache
    def flatten(name, size, extra=""):
        text = (MODELS / f"{name}.mzn").read_text()
        text = re.sub(r"int: n = \d+;", f"int: n = {size};", text, count=1)
        (folder / "model.mzn").write_text(text + extra)
        result = run_minizinc("-c", "-O-", "--fzn", folder / "model.fzn", folder / "model.mzn")
        assert result.returncode == 0, result.stderr
        return (folder / "model.fzn").read_text()

    return flatten


def loaded(text):
    flat = parse(text)
    return load_engine(lower(flat, first_domains(flat).by_index, False).model, "eo")


def confirmed_cost(engine, planner):
    """The engine must take the plan as it is, at the cost that the planner worked out."""
    assert planner.excess == 0
    assert confirm(engine.native, planner.facts())
    _, scale, shift = signed_cost(engine)
    assert engine.model.objective.evaluate(engine.best()) == scale * planner.cost + shift
    return scale * planner.cost + shift


def planned(text, work):
    engine = loaded(text)
    planner = next(find_planners(engine, Random(0)))
    planner.improve(work)
    return confirmed_cost(engine, planner)


@pytest.mark.parametrize("name", SIZES)
def test_each_spelling_is_read_whole(flatten, name):
    engine = loaded(flatten(name, SIZES[name]))
    planner, other = (next(find_planners(engine, Random(seed))) for seed in (0, 1))
    planner.improve(3_000_000)
    cost = confirmed_cost(engine, planner)
    other.adopt_best()
    assert confirmed_cost(engine, other) <= cost


@pytest.mark.parametrize(
    ("names", "size"),
    [(("routes", "routes_before", "routes_binary"), 15), (("shop", "shop_binary"), 5)],
)
def test_all_spellings_reach_the_optimum(flatten, names, size):
    proof = run(flatten(names[0], size), without="repairs")
    assert proof.is_exhausted
    for name in names:
        assert planned(flatten(name, size), 3_000_000) == proof.solutions[-1].objective


def test_tasks_keep_out_of_breaks(flatten):
    breaks = "constraint forall(j in JOB)(start[j] + time[j] <= 300 \\/ start[j] >= 340);"
    planned(flatten("late_jobs", 12, breaks), 300_000)


def test_a_model_without_sequences_has_no_planner(flatten):
    assert list(find_planners(loaded(flatten("lots", 3)), Random(0))) == []
