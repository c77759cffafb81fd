"""Tightens the bound on the objective from both sides, in steps that grow while they come cheap."""

from collections.abc import Iterator

from fzn2amo.search.strategies.base import Strategy

_LEAP_CONFLICTS = 500


class Bounds(Strategy):
    name = "bounds"
    idle_share = 0.4

    def steps(self) -> Iterator[None]:
        incumbent = self.incumbent
        leap = rise = 0
        stalls, next_rise = 0, 1
        while True:
            half = (incumbent.ceiling - incumbent.lower + 1) // 2
            leap = min(leap, half)
            answer = self._try(incumbent.ceiling - leap, _LEAP_CONFLICTS if leap else 0)
            yield
            if answer is not False:
                leap = 2 * leap + 1 if answer else leap // 4
            stalls += answer is None
            if stalls < next_rise:
                continue
            # From below, the problem is tighter, and its solutions are optimal or nearly so.
            next_rise = 2 * stalls + 1
            while True:
                rise = min(rise, (incumbent.ceiling - incumbent.lower) // 2)
                answer = self._try(incumbent.lower + rise, _LEAP_CONFLICTS)
                yield
                rise = 2 * rise + 1 if answer is False else rise // 4
                if answer is None:
                    break

    def _try(self, target: int, conflicts: int) -> bool | None:
        self.session.tighten()
        answer = self.session.solve(self.objective.focus(target), conflicts)
        if answer is False:
            self.incumbent.raise_lower(target + 1)
        return answer
