"""The relaxation's cuts and reasons keep every solution, and its bounds are true."""

from collections import Counter
from itertools import combinations, permutations
from random import Random

import pytest

from fzn2amo import parameters
from fzn2amo.native._core import Engine, Relaxation

from .problems import Problem, value
from .witness import Witness


def knapsacks(problem):
    """Gives the terms of a cost, rows with whether each is an equality, and perhaps a tour."""
    random = problem.random
    xs = [2 * abs(problem.literal()) for _ in range(6)]
    xs += [problem.variable(range(own, own + 3)) for own in random.sample(range(-3, 3), 2)]
    rows = []
    for _ in range(3):
        terms = [(x, random.randint(-4, 20), 0) for x in random.sample(xs, 6)]
        point = {x: random.choice(problem.domains[x]) for x in xs}
        rows.append((problem.at_most(terms, sum(value(own, point) for own in terms) - 3), False))
    return [(x, random.randint(-20, 2), 0) for x in xs], rows, None


def clusters(problem):
    """Two cheap cycles, which a tour must join."""
    random, engine, nodes = problem.random, problem.engine, range(4)
    arcs = {pair: abs(problem.literal()) for pair in permutations(nodes, 2)}
    rows = []
    for end in (0, 1):
        for node in nodes:
            terms = [(2 * own, 1, 0) for pair, own in arcs.items() if pair[end] == node]
            rows.append((problem.at_most(terms, 1), True))
            problem.at_most([(own, -1, 0) for own, _, _ in terms], -1)
    tour = [[(head, arcs[tail, head]) for head in nodes if head != tail] for tail in nodes]
    engine.add_circuit(tour, [1] * len(nodes))
    problem.rules.append(
        lambda row: not any(row[2 * arcs[a, b]] and row[2 * arcs[b, a]] for a, b in arcs)
    )
    costs = [(2 * own, random.randint(1, 9) + 20 * (a ^ b > 1), 0) for (a, b), own in arcs.items()]
    return costs, rows, tour


def hidden_rules(problem):
    """Mutexes and implied bounds that only the engine has."""
    random = problem.random
    xs = [2 * abs(problem.literal()) for _ in range(6)] + [problem.variable(range(3, 5))]
    level = problem.variable(range(-2, 5))
    for pair in random.sample(list(combinations(xs[:6], 2)), 9):
        problem.at_most([(own, 1, 0) for own in pair], 1)
    for x in xs:
        step = random.randint(-3, 6)
        problem.at_most([(x, step, 0), (level, -1, 0)], 2 + max(step, 0) * problem.domains[x][0])
    row = problem.at_most([(x, random.randint(1, 3), 0) for x in xs], 14)
    return [(x, random.randint(-20, 4), 0) for x in xs] + [(level, 2, 0)], [(row, False)], None


@pytest.mark.parametrize("most_slack_rows", [0, 100])
@pytest.mark.parametrize(
    ("state", "cuts"),
    [(knapsacks, ["cover", "rounding"]), (clusters, ["subtour"]), (hidden_rules, ["implied"])],
)
def test_cuts_reasons_and_bounds_keep_every_solution(state, cuts, most_slack_rows, monkeypatch):
    monkeypatch.setattr(parameters.lp, "most_slack_rows", most_slack_rows)
    counts, lifted = Counter(), 0
    for seed in range(30):
        costs, rows, tour = state(problem := Problem(Random(seed)))
        engine, solutions = problem.engine, problem.brute_force()
        totals = [sum(value(own, row) for own in costs) for row in solutions]
        ceiling = min(totals, default=0) + problem.random.randint(0, 25)
        cost = engine.add_integer([-1000], [ceiling], [], [])
        variables, weights, _ = map(list, zip(*costs, strict=True))
        engine.add_sum(1, [*variables, cost], [*weights, -1], 0)
        engine.witnesses = [
            Witness(engine, row | {cost: total})
            for row, total in zip(solutions, totals, strict=True)
            if total <= ceiling
        ]
        if not engine.settle():
            assert not solutions
            continue
        plain = engine.bounds(cost)[0]
        relaxation = Relaxation.post(engine, variables, weights, 0, (cost, 1, 0))
        relaxation.probes = "implied" in cuts
        for row, is_equality in rows:
            relaxation.add_row(*row, is_equality)
        if tour:
            relaxation.add_tour(tour)
        relaxation.strengthen(10**7)
        engine.check()
        assert engine.is_consistent or not solutions
        assert engine.bounds(cost)[0] <= min(totals, default=ceiling)
        lifted += engine.bounds(cost)[0] > plain
        problem.rules.append(
            lambda row, own=costs, most=ceiling: sum(value(x, row) for x in own) <= most
        )
        search = problem.search()
        search.adviser = relaxation if seed % 2 else None
        problem.assert_lists_all(search)
        counts += engine.counts
    assert lifted >= 10
    assert counts["relaxation"] >= 30
    assert all(counts[f"{kind} cut"] >= 5 for kind in cuts)


def test_cuts_at_the_root_lift_the_bound_beyond_the_plain_relaxation():
    # Two of the five items fit, and the plain relaxation takes nearly three.
    problem = Problem(Random(0))
    engine, xs = problem.engine, [2 * abs(problem.literal()) for _ in range(5)]
    row = problem.at_most([(x, 10, 0) for x in xs[1:]] + [(xs[0], 11, 0)], 29)
    cost = engine.add_integer([-1000], [0], [], [])
    engine.add_sum(1, [*xs, cost], [-100] * 5 + [-1], 0)
    assert engine.settle()
    relaxation = Relaxation.post(engine, xs, [-100] * 5, 0, (cost, 1, 0))
    relaxation.add_row(*row, False)
    assert relaxation.strengthen(10**7)
    assert engine.bounds(cost)[0] == -200


@pytest.mark.parametrize(("probes", "bound"), [(False, -300), (True, -100)])
def test_probing_finds_a_group_that_no_row_states(probes, bound):
    problem = Problem(Random(0))
    engine, xs = problem.engine, [2 * abs(problem.literal()) for _ in range(3)]
    for pair in combinations(xs, 2):
        problem.at_most([(own, 1, 0) for own in pair], 1)
    cost = engine.add_integer([-1000], [0], [], [])
    engine.add_sum(1, [*xs, cost], [-100] * 3 + [-1], 0)
    assert engine.settle()
    relaxation = Relaxation.post(engine, xs, [-100] * 3, 0, (cost, 1, 0))
    relaxation.probes = probes
    assert relaxation.strengthen(10**7)
    assert engine.bounds(cost)[0] == bound


def test_the_bound_of_a_large_matching_is_its_optimum():
    # Its basis has thousands of rows. The duals are planted, so the optimum is known.
    random, size, engine = Random(0), 1500, Engine(1)
    prices = [[random.randrange(50) for _ in range(size)] for _ in "ab"]
    rows, xs, weights = [[[] for _ in range(size)] for _ in "ab"], [], []
    for one in range(size):
        for other in {one, *random.sample(range(size), 4)}:
            xs.append(2 * engine.new_literal())
            weights.append(
                prices[0][one] + prices[1][other] + random.randint(1, 9) * (one != other)
            )
            rows[0][one].append(xs[-1])
            rows[1][other].append(xs[-1])
    cost = engine.add_integer([0], [10**7], [], [])
    relaxation = Relaxation.post(engine, xs, weights, 0, (cost, 1, 0))
    for row in (*rows[0], *rows[1]):
        relaxation.add_row(row, [1] * len(row), 1, True)
    assert relaxation.strengthen(10**10)
    assert engine.bounds(cost)[0] == sum(map(sum, prices))
