"""How the work is shared among strategies."""

import pytest

from fzn2amo import tuning
from fzn2amo.model import Model, Sum
from fzn2amo.search.incumbent import Incumbent
from fzn2amo.search.portfolio import Portfolio, Strategy
from tests.support.solving import Recorder


class Scripted(Strategy):
    """Each turn takes this share of its work, and lowers the ceiling by this gain."""

    def __init__(self, incumbent, name, effort, gain):
        self.name, self.turns = name, 0
        self._incumbent, self._effort, self._gain = incumbent, effort, gain

    def turn(self, work):
        self.turns += 1
        self._incumbent.ceiling -= self._gain
        return int(work * self._effort)


def with_a_solution():
    model = Model()
    model.objective = Sum()
    incumbent = Incumbent(model, "minimize", None, Recorder())
    incumbent.ceiling, incumbent.best = 10**9, object()
    return incumbent, Portfolio(incumbent, 1, lambda: None)


def turns(*scripts):
    incumbent, portfolio = with_a_solution()
    portfolio.add(*(Scripted(incumbent, str(script), *script) for script in scripts))
    portfolio.run(100 * tuning.SHORTEST_TURN)
    return [strategy.turns for strategy in portfolio.strategies]


def test_a_strategy_with_nothing_to_do_gives_way():
    idle, busy = turns((0, 0), (1, 0))
    assert idle < 20 * busy


def test_leaps_earn_more_turns_than_crawling_and_crawling_more_than_nothing():
    leaping, crawling, stuck = turns((1, 1000), (1, 30), (1, 0))
    assert leaping > 2 * crawling > 2 * stuck > 0


@pytest.mark.parametrize(("lower", "fades"), [(0, False), (10**9 - 1, True)])
def test_work_moves_to_the_proof_only_if_the_gap_is_small(lower, fades, monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_WALK_WORK", tuning.SHORTEST_TURN)
    incumbent, portfolio = with_a_solution()
    incumbent.lower = lower
    prover, improver = (Scripted(incumbent, name, 1, 0) for name in ("prover", "improver"))
    improver.can_prove = False
    portfolio.add(prover, improver)
    portfolio.run(200 * tuning.SHORTEST_TURN)
    assert (prover.turns > 2 * improver.turns) == fades
    assert improver.turns > 10
