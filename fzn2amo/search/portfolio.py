"""Shares the solver's effort among the strategies, by how much of the gap each has closed."""

from fzn2amo.search.session import Session
from fzn2amo.search.strategies.base import Strategy

_FADE = 0.8


class _Runner:
    def __init__(self, strategy: Strategy) -> None:
        self.name = strategy.name
        self.idle_share = strategy.idle_share
        self.steps = strategy.steps()
        self.debt = 0.0
        self.promise = 0.5


def optimise(session: Session, strategies: list[Strategy]) -> None:
    """Run until the incumbent is settled."""
    incumbent, solver = session.incumbent, session.solver
    runners = [_Runner(strategy) for strategy in strategies]
    while not incumbent.is_settled:
        incumbent.listen()  # only between turns, so that no strategy gets credit for the news
        runner = min(runners, key=lambda runner: runner.debt)
        start, lower, ceiling = solver.effort, incumbent.lower, incumbent.ceiling
        stop = start + session.turn * 3 // 4  # a call that took about a turn ends it
        while solver.effort <= stop and not incumbent.is_settled:
            next(runner.steps)
        has_improved = incumbent.ceiling < ceiling
        closed = (incumbent.lower - lower) / max(ceiling - lower + 1, 1)
        reward = 1.0 if has_improved else min(4 * closed, 1.0)
        runner.promise = max(_FADE * runner.promise, reward)
        runner.debt += (solver.effort - start) / max(runner.promise, runner.idle_share)
        if has_improved or closed:
            incumbent.reporter.log(f"{runner.name}: cost in {incumbent.lower}..{incumbent.ceiling}")
        incumbent.reporter.statistics({"failures": solver.conflicts})
