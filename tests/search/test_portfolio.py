"""How the work is shared among workers."""

import pytest

from fzn2amo import parameters
from fzn2amo.model import Model, Sum
from fzn2amo.pool import Pool
from fzn2amo.schedule.portfolio import Portfolio
from fzn2amo.workers.worker import Worker
from tests.support.solving import Recorder


class Scripted(Worker):
    """Each turn takes this share of its work, and lowers the ceiling by this gain."""

    def __init__(self, pool, name, effort, gain):
        self.name, self.turns = name, 0
        self._pool, self._effort, self._gain = pool, effort, gain

    def turn(self, work):
        self.turns += 1
        self._pool.ceiling -= self._gain
        self._pool.gained += self._gain
        return int(work * self._effort)


def with_a_solution():
    model = Model()
    model.objective = Sum()
    pool = Pool(model, "minimize", None, Recorder())
    pool.ceiling, pool.best = 10**9, object()
    return pool, Portfolio(pool, 1, lambda: None)


def turns(*scripts):
    pool, portfolio = with_a_solution()
    portfolio.add(*(Scripted(pool, str(script), *script) for script in scripts))
    portfolio.run(100 * parameters.schedule.shortest_turn)
    return [worker.turns for worker in portfolio.workers]


def test_a_worker_with_nothing_to_do_gives_way():
    idle, busy = turns((0, 0), (1, 0))
    assert idle < 20 * busy


def test_leaps_earn_more_turns_than_crawling_and_crawling_more_than_nothing():
    leaping, crawling, stuck = turns((1, 1000), (1, 30), (1, 0))
    assert leaping > 2 * crawling > 2 * stuck > 0


@pytest.mark.parametrize(("lower", "fades"), [(0, False), (10**9 - 1, True)])
def test_work_moves_to_the_proof_only_if_the_gap_is_small(lower, fades, monkeypatch):
    monkeypatch.setattr(parameters.lns, "first_walk_work", parameters.schedule.shortest_turn)
    pool, portfolio = with_a_solution()
    pool.lower = lower
    prover, improver = (Scripted(pool, name, 1, 0) for name in ("prover", "improver"))
    improver.can_prove = False
    portfolio.add(prover, improver)
    portfolio.run(200 * parameters.schedule.shortest_turn)
    assert (prover.turns > 2 * improver.turns) == fades
    assert improver.turns > 10
