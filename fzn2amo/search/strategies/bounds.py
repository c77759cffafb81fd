"""Tightens the bound on the objective, in steps that grow while they succeed quickly."""

from collections.abc import Iterator

from fzn2amo.search.strategies.base import Strategy

_CONFLICTS = 2_000
_LEAP_CONFLICTS = 500


class Bounds(Strategy):
    name = "bounds"

    def steps(self) -> Iterator[None]:
        incumbent = self.incumbent
        leap = 0
        while True:
            self.session.tighten()
            target = incumbent.ceiling - min(leap, (incumbent.ceiling - incumbent.lower + 1) // 2)
            is_leap = target < incumbent.ceiling
            self.objective.prepare(incumbent.lower, incumbent.ceiling)
            answer = self.session.solve(
                self.objective.focus(target), _LEAP_CONFLICTS if is_leap else _CONFLICTS
            )
            if answer:
                leap = 2 * leap + 1
            elif answer is False:
                incumbent.raise_lower(target + 1)
            else:
                leap = (incumbent.ceiling - target) // 4
            yield
