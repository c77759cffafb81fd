"""When a solution is good enough: `--gap` and `--stall`, for a whole run or for one round of it."""

import math
from typing import NamedTuple


class Tolerance(NamedTuple):
    """A distance between two values of the objective, in the model's units or in percent."""

    amount: float
    is_relative: bool

    @staticmethod
    def parse(text: str) -> "Tolerance":
        number = text.strip().removesuffix("%")
        try:
            amount = float(number)
        except ValueError:
            amount = math.nan
        if not 0 <= amount < math.inf:
            raise ValueError(f"expected an amount such as 50 or a share such as 1%, not {text!r}")
        return Tolerance(amount, number != text.strip())

    def around(self, value: int, scale: int) -> int:
        """The widest distance allowed. Both it and `value` are the model's units times `scale`."""
        from fractions import Fraction

        unit = Fraction(abs(value), 100) if self.is_relative else scale
        return math.floor(Fraction(repr(self.amount)) * unit)


class StopRule:
    """It is never met before the first solution. Times are seconds on any one clock."""

    def __init__(self, gap: str | None, stall: float | None, scale: int = 1) -> None:
        self.scale = scale
        self._gap = None if gap is None else Tolerance.parse(gap)
        self._stall = math.inf if stall is None else stall
        self._standing: tuple[int | None, int | None] = None, None
        self._met_at = math.inf

    def note(self, best: int | None, bound: int | None, now: float) -> None:
        if best is not None and (best, bound) != self._standing:
            self._standing = best, bound
            self._met_at = now if self._is_within_gap(best, bound) else now + self._stall

    def _is_within_gap(self, best: int, bound: int | None) -> bool:
        if self._gap is None or bound is None:
            return False
        return abs(best - bound) <= self._gap.around(max(abs(best), abs(bound)), self.scale)

    def seconds_left(self, now: float) -> float:
        """Until the rule is met, if nothing improves."""
        return max(self._met_at - now, 0.0)
