"""The choice among the encodings of a sum, made from estimates before anything is built."""

from math import inf
from typing import NamedTuple

from fzn2amo.encode.sums import ENCODINGS
from fzn2amo.encode.sums.adder import Adder
from fzn2amo.encode.sums.base import Demand, SumEncoding
from fzn2amo.encode.sums.mdd import DecisionDiagram
from fzn2amo.encode.sums.single import Single
from fzn2amo.encode.terms import IntegerTerm

# An encoding that was asked for by name gives way beyond this many clauses for one sum.
LARGEST_SUM = 20_000_000
# A diagram this small is taken without a look at the others.
_SMALL_DIAGRAM = 300


class Candidate(NamedTuple):
    encoding: type[SumEncoding]
    clauses: float

    def cost(self, fussiness: float) -> float:
        """At fussiness 1 a weak encoding pays its whole penalty; at 0 only size counts."""
        return float(self.clauses * self.encoding.penalty**fussiness)


class Chooser:
    def __init__(self, pb_encoding: str, int_encoding: str) -> None:
        self.named = next((item for item in ENCODINGS if item.name == pb_encoding), None)
        self.int_encoding = int_encoding
        self.is_free = self.named is None and int_encoding == "auto"
        self._candidates: dict[tuple[object, ...], list[Candidate]] = {}

    def candidates(self, demand: Demand) -> list[Candidate]:
        """Those worth weighing. There may be none only for a two-way demand."""
        if len(demand.terms) == 1:
            return [Candidate(Single, demand.bounds)]
        key = (*[term.shape() for term in demand.terms], *demand[1:])
        if key not in self._candidates:
            self._candidates[key] = self._estimate(demand)
        return self._candidates[key]

    def _estimate(self, demand: Demand) -> list[Candidate]:
        has_integers = any(isinstance(term, IntegerTerm) for term in demand.terms)
        if has_integers and self.int_encoding == "binary":
            return [_candidate(Adder, demand)]
        if self.named is not None:
            candidate = _candidate(self.named, demand)
            if candidate.clauses <= LARGEST_SUM:
                return [candidate]
            if demand.two_way:
                return []
        diagram = _candidate(DecisionDiagram, demand)
        wants_order = has_integers and self.int_encoding == "order"
        if diagram.clauses <= (LARGEST_SUM if wants_order else _SMALL_DIAGRAM):
            return [diagram]
        if wants_order and demand.two_way:
            return []
        # On three terms, nothing in unary is smaller than the diagram.
        rivals = [Adder] if len(demand.terms) <= 3 else ENCODINGS
        others = [_candidate(item, demand) for item in rivals if item is not DecisionDiagram]
        return [candidate for candidate in (diagram, *others) if candidate.clauses < inf]


def _candidate(encoding: type[SumEncoding], demand: Demand) -> Candidate:
    return Candidate(encoding, encoding.estimate(demand))


def cheapest(candidates: list[Candidate], fussiness: float) -> Candidate:
    if len(candidates) == 1:
        return candidates[0]
    return min(candidates, key=lambda candidate: candidate.cost(fussiness))
