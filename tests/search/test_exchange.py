"""Clauses between two engines that were built alike."""

from random import Random

from fzn2amo.native._core import Exchange
from fzn2amo.workers.worker import NEVER
from tests.engine.problems import Problem


def knapsack(seed):
    problem, random = Problem(Random(seed)), Random(seed)
    xs = [problem.variable(range(3)) for _ in range(5)]
    cost = problem.variable(range(-14, -6))
    for _ in range(2):
        problem.at_most([(x, random.randint(2, 9), 0) for x in xs], 24)
    problem.at_most([*[(x, -random.randint(1, 3), 0) for x in xs], (cost, -1, 0)], 0)
    return problem, cost


def test_a_clause_that_was_learned_under_a_tighter_bound_loses_no_solution():
    received = 0
    for seed in range(40):
        (sender, cost), (receiver, _) = knapsack(seed), knapsack(seed)
        outgoing = Exchange(sender.engine, cost)
        incoming = Exchange(receiver.engine, cost)
        sender.engine.require((cost ^ 1, 11))
        sender.search().run(NEVER, NEVER)
        batch, count = outgoing.take()
        assert outgoing.take() == (b"", 0)
        assert incoming.receive(batch) == count
        received += count
        receiver.assert_lists_all(receiver.search())
    assert received >= 20
