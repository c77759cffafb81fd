"""Optimises a float objective through a linear one that stands in for it.

A monotone curve, such as the `exp` of a long product's logarithm, has the optimum of its operand.
A quotient is solved in rounds, by Dinkelbach's method: to beat p / q is to make the sum
q * dividend - p * divisor positive.
"""

from fractions import Fraction
from math import frexp
from typing import Any, cast

from fzn2amo.events import News, Reporter, Solution
from fzn2amo.flatzinc.model import Annotation, Constraint, FlatModel, Solve, StandIn, Variable
from fzn2amo.flatzinc.sources import MADE_UP
from fzn2amo.intset import IntSet
from fzn2amo.options import Options
from fzn2amo.runs.widening import solve_widening

_BITS = 200  # after the leading one of the least value that the objective is likely to have
_LOW = 1 << 64  # below this, a reported objective holds the stand-in's own value
_SPARE_TURNS = 20  # a round that has found a better quotient gets these, and as many as that took


class _NextRound(Exception):
    pass


def solve_standing_in(
    flat: FlatModel, stand_in: StandIn, options: Options, reporter: Reporter
) -> None:
    goal = flat.solve.objective
    ends = (goal.domain.lo, goal.domain.hi) if isinstance(goal, Variable) and goal.domain else ()
    least = min([abs(float(stand_in.value_at(end))) or 1.0 for end in ends], default=1.0)
    scale = 1 << min(max(_BITS - frexp(least)[1], _BITS), 900)
    reporter.scale(scale)
    if stand_in.divisor is None:
        solve_widening(flat, options, cast(Reporter, _Curve(stand_in, scale, reporter)))
        return
    rounds = _Rounds(flat, stand_in, scale, reporter)
    while rounds.is_due:
        try:
            solve_widening(rounds.next_round(), options, cast(Reporter, rounds))
        except _NextRound:
            rounds.is_due = True
            reporter.holding(False)
        options = options._replace(explain=False, dot=None)


class _Curve:
    """A `Reporter` that turns the stand-in's values into the objective's, and back."""

    def __init__(self, stand_in: StandIn, scale: int, reporter: Reporter) -> None:
        self._stand_in, self._scale, self._reporter = stand_in, scale, reporter

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def solution(self, solution: Solution) -> None:
        assert solution.objective is not None
        self._reporter.solution(solution._replace(objective=self._reported(solution.objective)))

    def bound(self, bound: int) -> None:
        self._reporter.bound(self._reported(bound))

    def news(self) -> News | None:
        if (news := self._reporter.news()) is None:
            return None
        objective, bound = (
            None if each is None else (each + _LOW // 2) % _LOW - _LOW // 2
            for each in (news.objective, news.bound)
        )
        return News(objective, news.packed_assignment, bound)

    def _reported(self, units: int) -> int:
        return int(self._stand_in.value_at(units) * self._scale // _LOW) * _LOW + units


class _Rounds:
    """Gives the model of each round, and is the `Reporter` of that round."""

    def __init__(self, flat: FlatModel, stand_in: StandIn, scale: int, reporter: Reporter) -> None:
        self.is_due = True
        self._flat, self._stand_in, self._scale, self._reporter = flat, stand_in, scale, reporter
        self._sign = 1 if flat.solve.sense == "maximize" else -1
        self._best: Fraction | None = None
        self._values: Any = ()
        self._turns = 0
        self._last_turn: int | None = None  # set once the round has improved on its start

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def next_round(self) -> FlatModel:
        flat = self._flat
        self.is_due, self._turns, self._last_turn = False, 0, None
        if self._best is None:
            return flat
        weights = [self._sign * self._best.denominator, -self._sign * self._best.numerator]
        terms = [flat.solve.objective, self._stand_in.divisor]
        most = sum(abs(weight) * _size(term) for weight, term in zip(weights, terms, strict=True))
        gain = Variable(len(flat.variables), f"{MADE_UP}_GAIN_", "int", IntSet.span(1, most), 0)
        definition = Constraint("int_lin_eq", ([*weights, -1], [*terms, gain], 0), 0, gain)
        defined = {constraint.defines for constraint in flat.constraints}
        free = [variable for variable in flat.variables if variable not in defined]
        start = Annotation("warm_start", (free, [self._values[x.index] for x in free]))
        hints = [each for each in flat.solve.annotations if each.name != "warm_start"]
        return flat._replace(
            variables=[*flat.variables, gain],
            constraints=[*flat.constraints, definition],
            solve=Solve("maximize", gain, (start, *hints)),
        )

    def solution(self, solution: Solution) -> None:
        values: Any = solution.values
        terms: Any = self._flat.solve.objective, self._stand_in.divisor
        quotient = Fraction(*(values[x.index] if isinstance(x, Variable) else x for x in terms))
        if self._best is None or self._sign * quotient > self._sign * self._best:
            self._best, self._values = quotient, values
            self._last_turn = self._last_turn or 2 * self._turns + _SPARE_TURNS
            objective = round(self._stand_in.value_at(quotient) * self._scale)
            self._reporter.solution(solution._replace(objective=objective, packed_assignment=b""))

    def bound(self, bound: int) -> None:
        """It says nothing of the quotient."""

    def exhausted(self) -> None:
        self.is_due = self._last_turn is not None
        if not self.is_due:
            self._reporter.exhausted()

    def news(self) -> None:
        """Each process has rounds of its own."""
        self._reporter.news()
        self._turns += 1
        if self._last_turn is not None and self._turns > self._last_turn:
            raise _NextRound


def _size(term: int | Variable | None) -> int:
    if isinstance(term, Variable):
        assert term.domain is not None
        return max(-term.domain.lo, term.domain.hi)
    return abs(term or 0)
