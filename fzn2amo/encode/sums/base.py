"""The interface of every encoding of a sum."""

from typing import Any, ClassVar, NamedTuple

from fzn2amo.encode.terms import Term
from fzn2amo.model import FALSE, TRUE
from fzn2amo.native._core import Cnf

# Only adders work on sums that reach this; the others count in native integers.
NATIVE_LIMIT = 1 << 61


class Demand(NamedTuple):
    """About `bounds` bounds in `lo..hi` will be posted, where `0 <= lo <= hi < total`."""

    terms: list[Term]
    total: int
    lo: int
    hi: int
    bounds: int = 1
    two_way: bool = False  # `exceeds` will be called too


class SumEncoding:
    name: ClassVar[str]
    # How many clauses of a fully propagating encoding one of this encoding's is worth.
    penalty: ClassVar[float] = 1.0

    @staticmethod
    def estimate(demand: Demand) -> float:
        """The number of clauses, or infinity if the encoding cannot meet the demand."""
        raise NotImplementedError

    def __init__(self, cnf: Cnf, demand: Demand, shared: dict[Any, Any]) -> None:
        """`shared` holds the formula's at-most-k groups, and the sub-sums that it has built."""
        self.cnf = cnf
        self.demand = demand
        self.shared = shared

    def at_most(self, bound: int, guard: int) -> None:
        """Post `guard -> sum <= bound`."""
        raise NotImplementedError

    def exceeds(self, bound: int, guard: int) -> None:
        """Post `guard -> sum > bound`."""
        raise NotImplementedError

    def exactly(self, value: int, guard: int) -> None:
        self.at_most(value, guard)
        self.exceeds(value - 1, guard)

    def focus(self, bound: int) -> list[int]:
        """Assumptions that lose nothing, and help, while this is the tightest bound."""
        return []


def ladder_cost(demand: Demand) -> int:
    return sum([term.ladder_cost() for term in demand.terms])


def rung(run: list[int], count: int) -> int:
    """The literal that at least `count` of a sorted run hold."""
    return TRUE if count <= 0 else run[count - 1] if count <= len(run) else FALSE
