"""What equations say about remainders: that a load is a multiple of 4, or a total is odd."""

from collections.abc import Iterator
from contextlib import suppress
from math import gcd, lcm
from typing import NamedTuple

from fzn2amo.engine import Terms
from fzn2amo.engine.variables import TooWideError
from fzn2amo.native._core import has_no_solution_modulo, index_of, integer_variable, is_integer
from fzn2amo.presolve.spellings import value_named
from fzn2amo.presolve.tallies import Tallies, Tally, burdens

_PRIMES = (2, 3, 5, 7)


class Congruence(NamedTuple):
    modulus: int = 1
    remainder: int = 0


class Congruences(dict[int, Congruence]):
    """By integer variable. The engine gets a quotient for each, so that bounds skip the gaps."""

    def __init__(self, tallies: Tallies) -> None:
        self._tallies = tallies
        for variable in tallies.engine.model.integers:
            domain = variable.domain
            if len(domain.starts) == domain.size > 1:
                modulus = gcd(*[value - domain.lo for value in domain])
                self[integer_variable(variable.index)] = Congruence(modulus, domain.lo % modulus)
        self.derived: dict[int, Congruence] = {}

    def __missing__(self, variable: int) -> Congruence:
        return Congruence()

    def derive(self) -> bool:
        """Whether anything is new."""
        equations = [tally for tally in self._tallies if tally.is_equality]
        changed = dict.fromkeys(self._from_values())
        for _ in range(3):  # a longer chain of definitions is rare, and a cycle may never settle
            found = [variable for tally in equations for variable in self._apply(tally)]
            changed |= dict.fromkeys(found)
            if not found:
                break
        for variable in changed:
            with suppress(TooWideError):
                self._post(variable)
                self.derived[variable] = self[variable]
        return bool(changed)

    def _from_values(self) -> Iterator[int]:
        """A clause on the values of one integer, as `x mod 3 = 0` gives, may leave it a step."""
        model = self._tallies.engine.model
        for row in self._tallies:
            if not row.is_clause or index_of(min(row.cells)) not in model.atoms:
                continue
            literals = burdens(row.cells, 1 if row.hi is None else -1)
            options = [option for x in literals if (option := value_named(model, x))]
            if len(options) == len(literals) and len({x for x, _ in options}) == 1:
                variable, first = integer_variable(options[0][0].index), options[0][1]
                modulus = gcd(*[value - first for _, value in options])
                if modulus > self[variable].modulus == 1:
                    self[variable] = Congruence(modulus, first % modulus)
                    yield variable

    def _apply(self, equation: Tally) -> Iterator[int]:
        """Each variable is `modulus * quotient + remainder`. Gives those with a larger modulus."""
        assert equation.lo is not None
        weights, target = equation.weights, equation.lo
        integers = [variable for variable in weights if is_integer(variable)]
        target -= sum([weights[variable] * self[variable].remainder for variable in integers])
        steps = [weights[variable] * self[variable].modulus for variable in integers]
        after = [gcd(*[weight for variable, weight in weights.items() if not is_integer(variable)])]
        for step in reversed(steps):
            after.append(gcd(after[-1], step))
        unit, before = after.pop(), 0
        if target % unit:
            self._tallies.engine.native.add_clause(())
            return
        for variable, step in zip(integers, steps, strict=True):
            if (period := gcd(before, after.pop()) // unit) > 1:
                quotient = target // unit * pow(step // unit, -1, period) % period
                modulus, remainder = self[variable]
                self[variable] = Congruence(modulus * period, remainder + modulus * quotient)
                yield variable
            before = gcd(before, step)

    def _post(self, variable: int) -> None:
        engine, (modulus, remainder) = self._tallies.engine, self[variable]
        lo, hi = engine.native.bounds(variable)
        quotient = engine.variables.new_integer(
            (lo - remainder) // modulus, (hi - remainder) // modulus
        )
        terms = Terms(((modulus, quotient), (-1, (variable, 1, 0))), remainder)
        engine.variables.post(terms, is_equality=True)


def contradicting_prime(tallies: Tallies, work: int) -> int | None:
    """A prime modulo which the equations have no solution, by Gaussian elimination."""
    product = lcm(*_PRIMES)
    equations = [
        ([(x, weight % product) for x, weight in tally.weights.items()], tally.lo % product)
        for tally in tallies
        if tally.is_equality and tally.lo is not None
    ]
    for prime in _PRIMES if len(equations) > 1 else ():
        if has_no_solution_modulo(equations, prime, work // len(_PRIMES)):
            return prime
    return None
