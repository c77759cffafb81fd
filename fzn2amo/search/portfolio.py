"""Shares the work among the strategies, by what each has gained of late."""

from collections.abc import Callable
from math import sqrt

from fzn2amo import tuning
from fzn2amo.search.incumbent import Incumbent

NEVER = 1 << 60


class Strategy:
    name: str
    # Its share of the work once it has stopped paying, beside a share of 1 for one that pays.
    idle_share = 0.1
    # Its least share until there is a solution.
    first_share = 0.0
    # One that cannot finish the run loses share while no better solution turns up.
    can_prove = True

    def is_ready(self, spent: int) -> bool:
        """Whether it wants turns, now that the portfolio has spent this much."""
        return True

    def turn(self, work: int) -> int:
        """Work on the incumbent for about this much, and say how much it was."""
        raise NotImplementedError


class _Runner:
    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self.debt = 0.0
        self.promise = 0.5
        self.spent = 0


class Portfolio:
    """The one owner of effort."""

    def __init__(self, incumbent: Incumbent, size: int, after_turn: Callable[[], None]) -> None:
        self.spent = 0
        self._after_turn = after_turn
        self._incumbent = incumbent
        self._size = size
        self._runners: list[_Runner] = []
        self._clock = 0.0  # the least debt, at which a strategy joins
        self._flushed_at = self._improved_at = 0
        self._latest = incumbent.best
        self._best_rate = 0.0  # of gain for each unit of work, of late

    def add(self, *strategies: Strategy) -> None:
        self._runners += map(_Runner, strategies)

    def keep(self, strategies: list[Strategy]) -> None:
        self._runners = [own for own in self._runners if own.strategy in strategies]

    @property
    def strategies(self) -> list[Strategy]:
        return [runner.strategy for runner in self._runners]

    def shares(self) -> dict[str, int]:
        """The work of each strategy that has had a turn."""
        return {runner.strategy.name: runner.spent for runner in self._runners if runner.spent}

    def run(self, work: int = NEVER) -> None:
        """Run for this much work, or until the incumbent is settled or no strategy is left."""
        incumbent, stop = self._incumbent, self.spent + work
        while self.spent < stop:
            incumbent.listen()  # only between turns, so that no strategy gets credit for the news
            ready = [own for own in self._runners if own.strategy.is_ready(self.spent)]
            if incumbent.is_settled or not ready:
                break
            self._give_turn(min(ready, key=lambda runner: runner.debt))
            if self.spent >= self._flushed_at + tuning.WORK_PER_CHECKED_TERM * self._size:
                self._flushed_at = self.spent
                incumbent.flush()
            incumbent.log()
            self._after_turn()
        incumbent.flush()

    def _give_turn(self, runner: _Runner) -> None:
        incumbent = self._incumbent
        self._clock = runner.debt = max(runner.debt, self._clock)
        lower, ceiling, had_solution = incumbent.lower, incumbent.ceiling, incumbent.best
        length = max(tuning.TURN_PER_TERM * self._size, self.spent // tuning.TURNS_PER_RUN)
        length = max(length, tuning.SHORTEST_TURN)
        # An empty turn costs too, or a strategy with nothing to do would never give way.
        spent = max(runner.strategy.turn(length), length // 8, 1)
        self.spent += spent
        runner.spent += spent
        closed = (incumbent.lower - lower) / max(ceiling - lower + 1, 1)
        gain = ceiling - incumbent.ceiling if had_solution else 0
        reward = max(self._reward(gain, spent), min(4 * closed, 1.0))
        runner.promise = max(tuning.FADE * runner.promise, reward)
        if incumbent.best is not self._latest:
            self._latest, self._improved_at = incumbent.best, self.spent
        runner.debt += spent / max(runner.promise, self._least_share(runner.strategy))

    def _least_share(self, strategy: Strategy) -> float:
        if self._incumbent.best is None:
            return max(strategy.idle_share, strategy.first_share)
        if strategy.can_prove:
            return strategy.idle_share
        patience = tuning.PATIENCE * max(self._improved_at, tuning.FIRST_WALK_WORK)
        stalest = max(tuning.STALEST, self._incumbent.open_share**2)
        return strategy.idle_share * min(max(patience / self.spent, stalest), 1)

    def _reward(self, gain: int, spent: int) -> float:
        """A strategy that crawls earns little while another leaps."""
        rate = min(gain, NEVER) / spent
        self._best_rate = max(tuning.FADE * self._best_rate, rate)
        return tuning.LARGEST_SHARE * sqrt(rate / self._best_rate) if rate else 0.0
