"""Machines that a model states pair by pair are found, and lose no solution."""

from itertools import combinations, permutations
from random import Random

import pytest

from fzn2amo.engine.scheduling import Scheduling
from tests.support.solving import assert_matches_brute_force, run


def reified(pair, lengths, horizon):
    text = ""
    for i, j in permutations(pair):
        text += f"var bool: b{i}_{j} :: is_defined_var;"
        text += f"constraint int_lin_le_reif([1, -1], [s{i}, s{j}], {-lengths[i]}, b{i}_{j})"
        text += f" :: defines_var(b{i}_{j});"
    return text + "constraint bool_clause([b{0}_{1}, b{1}_{0}], []);".format(*pair)


def big_weight(pair, lengths, horizon):
    (i, j), big = pair, 2 * horizon
    terms = f"[s{i}, s{j}, b{i}_{j}]"
    return (
        f"var 0..1: b{i}_{j}; constraint int_lin_le([1, -1, {big}], {terms}, {big - lengths[i]});"
        f"constraint int_lin_le([-1, 1, {-big}], {terms}, {-lengths[j]});"
    )


def shop(lengths, horizon, way, pairs=None):
    text = "".join(f"var 0..{horizon - n}: s{i} :: output_var;" for i, n in enumerate(lengths))
    for pair in combinations(range(len(lengths)), 2) if pairs is None else pairs:
        text += way(pair, lengths, horizon)
    items = sorted(text.split(";")[:-1], key=lambda item: item.startswith("constraint"))
    return ";".join([*items, "solve satisfy;"])


@pytest.fixture
def machines(monkeypatch):
    """The sorted lengths of each machine that is found."""
    found, add = [], Scheduling.add_machine

    def note(scheduling, spans):
        found.append(sorted(length.lo for _, length in spans))
        add(scheduling, spans)

    monkeypatch.setattr(Scheduling, "add_machine", note)
    return found


@pytest.mark.parametrize("way", [reified, big_weight])
def test_an_overfull_machine_is_refuted_without_search(machines, way):
    lengths = list(range(10, 24))
    result = run(shop(lengths, sum(lengths) - 1, way), statistics=True)
    assert machines == [lengths]
    assert result.is_exhausted and not result.solutions
    assert result.figures.get("failures", 0) == 0


def test_a_task_may_be_on_two_machines(machines):
    pairs = [*combinations((0, 1, 2), 2), *combinations((2, 3, 4), 2)]
    run(shop([2, 3, 4, 5, 6], 30, reified, pairs))
    assert sorted(machines) == [[2, 3, 4], [4, 5, 6]]


def test_a_duration_that_varies_counts_with_its_least(machines):
    text = shop([2, 3, 4], 30, reified)
    for other in (1, 2):
        text = text.replace(f"[1, -1], [s0, s{other}], -2", f"[1, 1, -1], [s0, d, s{other}], 0")
    run("var 5..9: d;" + text)
    assert machines == [[3, 4, 5]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (shop([2, 3, 4], 20, reified), {"detect": "none"}),
        (shop([1, 1, 1], 20, reified), {}),
        (shop([2, 3, 4], 20, reified).replace("constraint bool_clause([b0_1, b1_0], []);", ""), {}),
    ],
    ids=["detection is off", "values only differ", "a pair may overlap"],
)
def test_no_machine_is_found(machines, text, options):
    assert run(text, **options).solutions
    assert machines == []


@pytest.mark.parametrize("way", [reified, big_weight])
@pytest.mark.parametrize("seed", range(6))
def test_the_solutions_stay(machines, way, seed):
    random = Random(seed)
    lengths = [2, random.randint(1, 3), random.randint(1, 2)]
    assert_matches_brute_force(shop(lengths, sum(lengths) + random.randint(0, 2), way))
    assert machines
