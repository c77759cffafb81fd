"""Each local search finds what it is for, with no help from the other strategies."""

from itertools import pairwise, permutations
from random import Random

import pytest

from fzn2amo.native._core import Jumps, Tours
from tests.engine.problems import Problem, value

WORK = 300_000


def proposed_row(problem, facts):
    """The one assignment that has these facts."""
    engine, search = problem.engine, problem.search()
    search.assume(facts, [], 0)
    assert search.run(10**9, 0) == 0, "the proposal is no solution"
    assert engine.conflicts == 0
    return problem.found()


@pytest.mark.parametrize("seed", range(20))
def test_jumps_reach_the_optimum_of_sums_over_groups(seed):
    random, problem = Random(seed), Problem(Random(seed))
    xs = [problem.variable(random.sample(range(-3, 4), 3)) for _ in range(3)]
    members = [problem.literal() for _ in range(4)]
    problem.engine.add_at_most_one(members)
    xs += [2 * abs(literal) for literal in members]
    problem.at_most(
        [(2 * abs(literal), literal // abs(literal), literal < 0) for literal in members], 1
    )
    planted = random.choice(problem.brute_force())
    for _ in range(3):
        terms = [(x, random.randint(-9, 9), 0) for x in xs]
        problem.at_most(terms, sum(value(term, planted) for term in terms) + 3)
    weights = [random.randint(1, 9) * random.choice((1, -1)) for _ in xs]

    def cost(row):
        return 5 + sum(weight * row[x] for weight, x in zip(weights, xs, strict=True))

    best = min(map(cost, problem.brute_force()))
    jumps = Jumps(problem.engine, [], xs, weights, 5, seed)
    assert jumps.blindness == 0
    assert cost(proposed_row(problem, jumps.propose(WORK, best + 20))) == best
    assert not jumps.has_objective or jumps.propose(WORK, best - 1) == []


@pytest.mark.parametrize("is_symmetric", [False, True])
def test_moves_on_a_tour_reach_the_shortest(is_symmetric):
    nodes = range(8)
    for seed in range(10):
        random, engine = Random(seed), Problem(Random(seed)).engine
        far = {pair: random.randint(1, 99) for pair in permutations(nodes, 2)}
        far = {(a, b): far[min(a, b), max(a, b)] for a, b in far} if is_symmetric else far
        literals = {pair: engine.new_literal() for pair in far}
        arcs = [[(b, literals[a, b]) for b in nodes if b != a] for a in nodes]
        costs = [[far[a, b] for b in nodes if b != a] for a in nodes]
        facts = Tours(engine, arcs, costs, seed).propose(WORK, 0)
        tours = [set(pairwise((0, *rest, 0))) for rest in permutations(nodes[1:])]
        taken = {pair for pair, literal in literals.items() if (2 * literal, 1) in facts}
        assert taken in tours
        assert sum(map(far.get, taken)) == min(sum(map(far.get, tour)) for tour in tours)
