"""The local search on tours finds what it is for, with no help from the other strategies."""

from itertools import pairwise, permutations
from random import Random

import pytest

from fzn2amo.native._core import Tours
from tests.engine.problems import Problem

WORK = 300_000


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
