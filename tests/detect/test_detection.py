"""What detection claims is implied by the model, and what it assumes is enforced."""

import itertools
import random

import pytest

from fzn2amo import parameters
from fzn2amo.detect.detector import detect
from fzn2amo.engine import Engine
from fzn2amo.intset import IntSet
from fzn2amo.model import Model, Sum
from fzn2amo.model.linear import difference, post_le
from fzn2amo.native._core import MutexGraph
from tests.support.formulas import (
    assignments,
    clauses_of,
    formula_of,
    projected,
    translate,
    weighted,
)


def random_model(rng):
    """A model over seven literals, and its solutions as sets of literals."""
    model = Model()
    variables = [model.new_literal() for _ in range(7)]

    def literals(count):
        return [rng.choice((1, -1, -1)) * variable for variable in rng.sample(variables, count)]

    clauses = [literals(rng.choice((2, 2, 3))) for _ in range(rng.randint(2, 8))]
    sums = [(rng.choices(range(1, 9), k=6), literals(6), rng.randint(9, 22)) for _ in range(2)]
    guards = [1, rng.choice(variables)]
    for clause in clauses:
        model.add_clause(clause)
    for (weights, members, bound), guard in zip(sums, guards, strict=True):
        post_le(model, weighted(weights, members, -bound), guard)
    solutions = [
        set(row)
        for row in assignments(variables)
        if all(set(row) & set(clause) for clause in clauses)
        and all(
            -guard in row or sum(w for w, item in zip(ws, members, strict=True) if item in row) <= k
            for (ws, members, k), guard in zip(sums, guards, strict=True)
        )
    ]
    return model, variables, solutions


def detected(model, level):
    return detect(Engine(model, merges=level == "eo"), level)


def large_groups(detection):
    return [group for total in detection.sums for group in total.groups if len(group.literals) > 1]


def test_every_group_and_fixed_literal_is_implied():
    rng, kinds = random.Random(1), set()
    for _ in range(300):
        model, _, solutions = random_model(rng)
        detection = detected(model, "eo")
        assert detection.engine.native.settle() or not solutions
        for solution in solutions:
            assert solution >= set(detection.engine.fixed()) - {1}
            for group in large_groups(detection):
                kinds.add(group.is_exactly_one)
                assert group.is_exactly_one <= len(solution & set(group.literals)) <= 1
    assert kinds == {True, False}


def test_every_mutex_is_implied():
    rng, found = random.Random(2), 0
    for _ in range(100):
        model, variables, solutions = random_model(rng)
        graph = MutexGraph(Engine(model, merges=False).native, [variables], [], 10**6)
        for pair in itertools.combinations(variables, 2):
            for clique in graph.cover(pair, [1, 1]):
                if len(clique) == 2:
                    found += 1
                    assert not any(solution >= set(clique) for solution in solutions)
    assert found > 100


@pytest.mark.parametrize("budget", [0, 300, 1000, 10**6])
def test_any_effort_keeps_the_solutions(monkeypatch, budget):
    monkeypatch.setattr(parameters.detect, "probing_budget", lambda size: budget)
    rng = random.Random(3)
    for _ in range(60):
        model, variables, solutions = random_model(rng)
        rows = projected(clauses_of(formula_of(model, pb_encoding="mdd")), variables)
        assert set(map(frozenset, rows)) == set(map(frozenset, solutions))


def test_a_sum_that_is_the_only_source_of_its_group_still_excludes_its_members():
    model = Model()
    variables = [model.new_literal() for _ in range(5)]
    weights = [6, 7, 8, 1, 2]
    post_le(model, weighted(weights, variables, -10))
    formula = formula_of(model, pb_encoding="mdd")
    assert [set(group.literals) for group in large_groups(formula.detection)] == [
        set(variables[:3])
    ]
    assert projected(clauses_of(formula), variables) == {
        row
        for row in assignments(variables)
        if sum(weight for weight, item in zip(weights, row, strict=True) if item > 0) <= 10
    }


def test_a_mutex_under_a_guard_is_no_mutex():
    model = Model()
    guard, *variables = (model.new_literal() for _ in range(5))
    post_le(model, weighted([6, 7, 8, 1], variables, -10), guard)
    assert not large_groups(detected(model, "eo"))


def test_exactly_one_is_found_by_propagation_through_integers():
    model = Model()
    x, y = (model.new_int(IntSet.span(0, 9)) for _ in range(2))
    post_le(model, difference(x, y))
    post_le(model, difference(y, x))
    low, high, spare, other = x.at_most(4), y.at_least(5), model.new_literal(), model.new_literal()
    post_le(model, weighted([3, 4, 2, 2], [low, high, spare, other], -7))
    assert [group.is_exactly_one for group in large_groups(detected(model, "eo"))] == [True]
    assert [group.is_exactly_one for group in large_groups(detected(model, "amo"))] == [False]


def test_the_values_of_a_large_integer_are_one_clique():
    model = Model()
    x = model.new_int(IntSet.span(0, 1001))
    literals = [x.equals(value) for value in range(1, 1001)]
    post_le(model, weighted([*range(1, 1001), 900], [*literals, model.new_literal()], -1899))
    assert [len(group.literals) for group in large_groups(detected(model, "amo"))] == [1000]


def test_a_slow_cycle_of_bounds_is_refuted_at_once():
    model = Model()
    x, y = (model.new_int(IntSet.span(0, 10**15)) for _ in range(2))
    post_le(model, difference(x, y, 1))
    post_le(model, difference(y, x, 1))
    native = Engine(model, merges=True).native
    assert not native.is_consistent
    assert native.work < 1000


def test_the_engines_bounds_are_sound_and_at_a_fixed_point():
    rng = random.Random(4)
    for _ in range(200):
        model = Model()
        xs = [model.new_int(IntSet.of(rng.sample(range(-6, 7), 5))) for _ in range(3)]
        weights, bound = [rng.choice((-3, -2, 1, 2, 5)) for _ in xs], rng.randint(-20, 5)
        post_le(model, Sum(zip(weights, xs, strict=True), -bound))
        rows = [
            row
            for row in itertools.product(*[x.domain for x in xs])
            if sum(weight * value for weight, value in zip(weights, row, strict=True)) <= bound
        ]
        engine = Engine(model, merges=True)
        assert engine.native.settle() == bool(rows)
        if rows:
            assert engine.bounds() == [
                (min(column), max(column)) for column in zip(*rows, strict=True)
            ]


def knapsack(spell_out):
    tables = [[4, 9, 2], [7, 1, 5], [3, 8, 6], [5, 2, 9]]
    variables, constraints, terms = [], [], []
    for c, table in enumerate(tables):
        variables.append(f"var 1..3: x{c} :: output_var;")
        if not spell_out:
            variables.append(f"var 1..9: w{c};")
            constraints.append(f"constraint array_int_element(x{c}, {table}, w{c});")
            terms.append((1, f"w{c}"))
        for i, weight in enumerate(table if spell_out else [], 1):
            variables.append(f"var bool: b{c}{i}; var 0..1: n{c}{i};")
            constraints.append(f"constraint int_eq_reif(x{c}, {i}, b{c}{i});")
            constraints.append(f"constraint bool2int(b{c}{i}, n{c}{i});")
            terms.append((weight, f"n{c}{i}"))
    weights, names = zip(*terms, strict=True)
    total = f"constraint int_lin_le({list(weights)}, [{', '.join(names)}], 20);"
    return "\n".join([*variables, *constraints, total, "solve satisfy;"])


def test_a_sum_over_equalities_and_a_sum_over_look_ups_are_the_same_sum():
    explicit, natural = (translate(knapsack(spell_out))[1] for spell_out in (True, False))
    shapes = [
        [term.layer()[0] for term in formula.sums[0].encodings[0].demand.terms]
        for formula in (explicit, natural)
    ]
    assert shapes[0] == shapes[1] == [[2, 7], [4, 6], [3, 5], [3, 7]]
    assert explicit.statistics() == natural.statistics()
