"""Each encoding of sums: its solutions, its size, and the strength that its docstring claims."""

import itertools
import random

import pytest
from pysat.solvers import Solver

from fzn2amo.encode.bounded_sum import BoundedSum
from fzn2amo.encode.sums import ENCODINGS
from fzn2amo.model import TRUE
from fzn2amo.model.linear import is_eq, is_le, post_eq, post_le
from fzn2amo.native._core import Cnf, Exclusions, merge_runs
from tests.support.formulas import (
    assignments,
    clauses_of,
    formula_of,
    grouped_model,
    projected,
    propagate,
)

NAMES = [encoding.name for encoding in ENCODINGS]


def random_groups(rng, name, signs=(1,)):
    if name == "network":
        return [[rng.choice(signs)] for _ in range(rng.randint(5, 7))]
    sizes = [rng.randint(1, 2) for _ in range(4)]
    return [[rng.choice(signs) * rng.randint(1, 12) for _ in range(size)] for size in sizes]


def used(formula):
    return {encoding.name for constraints in formula.sums for encoding in constraints.encodings}


def value_of(row, groups):
    """The sum under an assignment, or None if that breaks a group."""
    truths = iter(row)
    chosen = [[weight for weight in group if next(truths) > 0] for group in groups]
    return None if any(len(picked) > 1 for picked in chosen) else sum(map(sum, chosen))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("form", ["le", "eq", "reified le", "reified eq"])
def test_solutions_are_those_of_the_sum(name, form):
    rng, seen = random.Random(1), set()
    for _ in range(15):
        groups = random_groups(rng, name, signs=(1, 1, -1))
        model, _, total = grouped_model(groups)
        variables = list(total.literals)
        bound = sum(total.bounds()) // 2
        total.constant = -bound
        if form.startswith("reified"):
            result = (is_le if form.endswith("le") else is_eq)(model, total)
        else:
            (post_le if form == "le" else post_eq)(model, total)
            result = TRUE
        formula = formula_of(model, [result], pb_encoding=name)
        seen |= used(formula)
        expected = set()
        for row in assignments(variables):
            if (value := value_of(row, groups)) is not None:
                holds = value <= bound if form.endswith("le") else value == bound
                if holds or result != TRUE:
                    expected.add((*row, result if holds else -result))
        assert projected(clauses_of(formula), [*variables, result]) == expected
    assert name in seen


def partial_choices(literals, groups):
    """Each way to pick one literal from some of the groups, with its weight."""
    options = [
        [(0, 0), *zip(members, group, strict=True)]
        for members, group in zip(literals, groups, strict=True)
    ]
    for picks in itertools.product(*options):
        yield [literal for literal, _ in picks], sum(weight for _, weight in picks)


def bounded_cases(name):
    rng = random.Random(2)
    for _ in range(10):
        groups = random_groups(rng, name)
        model, literals, total = grouped_model(groups)
        bound = sum(map(max, groups)) // 2
        post_le(model, total.scaled(1, -bound))
        yield groups, literals, bound, clauses_of(formula_of(model, pb_encoding=name))


@pytest.mark.parametrize("name", ["mdd", "totalizer", "network"])
def test_propagation_removes_every_value_that_the_grouped_sum_rules_out(name):
    for groups, literals, bound, clauses in bounded_cases(name):
        for picks, weight in partial_choices(literals, groups):
            derived = propagate(clauses, filter(None, picks))
            assert (derived is None) == (weight > bound)
            for pick, members, group in zip(picks, literals, groups, strict=True):
                for literal, extra in zip(members, group, strict=True):
                    if derived is not None and not pick:
                        assert (-literal in derived) == (weight + extra > bound)


def test_the_watchdog_refutes_every_partial_assignment_that_is_too_heavy():
    for groups, literals, bound, clauses in bounded_cases("watchdog"):
        for picks, weight in partial_choices(literals, groups):
            assert (propagate(clauses, filter(None, picks)) is None) == (weight > bound)


def test_adders_decide_every_whole_assignment():
    for groups, literals, bound, clauses in bounded_cases("adder"):
        for picks, weight in partial_choices(literals, groups):
            row = [item if item in picks else -item for members in literals for item in members]
            assert (propagate(clauses, row) is None) == (weight > bound)


def constraints_of(groups, bounds, **options):
    model, _, total = grouped_model(groups)
    for bound in bounds:
        post_le(model, total.scaled(1, -bound), model.new_literal())
    (constraints,) = formula_of(model, **options).sums
    return constraints


@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("mdd", 40 * 300 * 4),  # terms * bound * edges
        ("totalizer", 40 * 300**2 // 20),
        ("watchdog", 40 * 6**2 * 5),  # n * log^2 n * log weight
        ("adder", 14 * 40 * 5 + 1000),  # and the gates that make each group a number
    ],
)
def test_sizes_keep_to_their_bounds_and_estimates(name, most):
    rng = random.Random(3)
    groups = [[rng.randint(1, 31) for _ in range(3)] for _ in range(40)]
    constraints = constraints_of(groups, [300], pb_encoding=name)
    ((_, choice),) = constraints.choose(1)
    assert choice.encoding.name == name
    assert constraints.clause_count <= most
    assert choice.clauses / 3 <= constraints.clause_count <= 3 * choice.clauses


def test_a_network_grows_with_the_square_of_the_logarithm_of_its_bound():
    small, large = (constraints_of([[1]] * 2048, [k], pb_encoding="network") for k in (2**5, 2**9))
    assert large.clause_count / small.clause_count <= (9 / 5) ** 2


@pytest.mark.parametrize("name", ["totalizer", "watchdog", "adder"])
def test_sums_that_differ_only_in_their_bound_share_an_encoding(name):
    groups = [[weight] for weight in range(3, 23)]
    one = constraints_of(groups, [100], pb_encoding=name).clause_count
    assert constraints_of(groups, range(96, 101), pb_encoding=name).clause_count < 1.5 * one


def test_the_halves_of_an_equality_share_one_counter():
    model, _, total = grouped_model([[1]] * 60)
    post_eq(model, total.scaled(1, -20))
    (constraints,) = formula_of(model, pb_encoding="network").sums
    assert [encoding.demand.two_way for encoding in constraints.encodings] == [True]


def test_a_repeated_sub_sum_is_built_once():
    model, literals, total = grouped_model([[1]] * 64)
    post_le(model, total.scaled(1, -10))
    total.add_literal(-1, literals[-1][0])
    total.add_literal(1, model.new_literal())
    post_le(model, total.scaled(1, -10))
    first, second = formula_of(model, pb_encoding="network").sums
    assert second.clause_count < first.clause_count / 2


@pytest.mark.parametrize("name", ["auto", "mdd"])
def test_no_sum_explodes(name):
    rng = random.Random(4)
    groups = [[rng.randrange(10**12)] for _ in range(200)]
    assert constraints_of(groups, [50 * 10**12], pb_encoding=name).clause_count < 500_000


@pytest.mark.parametrize("name", NAMES)
def test_bounds_on_an_objective_hold_together_and_alone(name):
    groups = random_groups(random.Random(5), name)
    model, _, model.objective = grouped_model(groups)
    formula = formula_of(model, pb_encoding=name)
    objective = BoundedSum(formula, formula.detection.objective)
    objective.prepare(objective.lo, objective.hi)
    bounds = range(objective.hi, -2, -1)
    guards = [objective.at_most(bound) for bound in bounds]
    with Solver(name="minisat22", bootstrap_with=clauses_of(formula)) as solver:
        for row in assignments(model.objective.literals):
            if (value := value_of(row, groups)) is not None:
                for count, bound in enumerate(bounds, 1):
                    assert solver.solve([*row, *guards[:count]]) == (value <= bound)
                    assert solver.solve([*row, *objective.focus(bound)]) == (value <= bound)


@pytest.mark.parametrize(("left", "right", "cap"), [(17, 20, 37), (33, 18, 25), (40, 41, 30)])
def test_odd_even_merges_count_exactly(left, right, cap):
    cnf = Cnf(1, [], 10**6)
    runs = [[cnf.fresh() for _ in range(size)] for size in (left, right)]
    merged = merge_runs(cnf, *runs, cap, True)
    assert len(merged) == cap

    def unary(run, count):
        return [literal if index < count else -literal for index, literal in enumerate(run)]

    with Solver(name="minisat22", bootstrap_with=cnf.clauses()) as solver:
        for a, b in itertools.product(range(left + 1), range(right + 1)):
            inputs = unary(runs[0], a) + unary(runs[1], b)
            assert solver.solve(inputs)
            assert not any(solver.solve([*inputs, -output]) for output in unary(merged, a + b))


@pytest.mark.parametrize("size", [2, 5, 7, 8, 9, 20, 40, 41, 100, 1000])
def test_at_most_one_is_compact_and_propagates_at_every_size(size):
    cnf = Cnf(1, [], 10**6)
    members = [cnf.fresh() for _ in range(size)]
    Exclusions(cnf).post(members)
    clauses = cnf.clauses()
    assert len(clauses) <= 3 * size
    assert propagate(clauses, [-member for member in members]) is not None
    for member in members[:: size // 20 + 1]:
        assert propagate(clauses, [member]) >= {-other for other in members if other != member}
