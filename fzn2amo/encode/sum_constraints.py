"""All the constraints over one sum, encoded together so that they share what they can."""

from collections import Counter, defaultdict
from math import gcd
from typing import Any, NamedTuple

from fzn2amo.detect.grouped import GroupedSum, Scaled
from fzn2amo.encode.choice import Candidate, Chooser, cheapest
from fzn2amo.encode.normalise import Normaliser
from fzn2amo.encode.sums.base import Demand, SumEncoding
from fzn2amo.encode.sums.watchdog import Watchdog
from fzn2amo.encode.terms import LiteralTerm, Term
from fzn2amo.model import TRUE, Linear

# A bound and its guard.
_Limit = tuple[int, int]
# Below this many clauses, two halves are not worth comparing with one two-way encoding.
_SMALL_PAIR = 150
# What the solver learns about one counter serves both halves of an equality.
_JOINT_DISCOUNT = 0.4
# A forecast of the formula's size rests on this many clauses, and may be too high by this factor.
_SAMPLE_CLAUSES = 3_000_000
_FORECAST_MARGIN = 2


class EncodingTask(NamedTuple):
    """The sum must be at most each of `limits`, and exceed each of `floors`."""

    demand: Demand
    limits: list[_Limit]
    floors: list[_Limit]
    candidates: list[Candidate]


class SumConstraints:
    """After `build`, `encodings` and `clause_count` say what it became."""

    def __init__(self, grouped: GroupedSum, origin: int) -> None:
        self.grouped = grouped
        self.origin = origin
        # For each sign, the limits on the sum times that sign.
        self.limits: dict[int, dict[_Limit, None]] = {}
        self.plans: list[list[EncodingTask]] = []
        self.encodings: list[SumEncoding] = []
        self.clause_count = 0

    def require(self, linear: Linear, scaled: Scaled) -> None:
        for direction in (1, -1) if linear.is_equality else (1,):
            scale, offset = direction * scaled.scale, direction * scaled.offset
            limits = self.limits.setdefault(1 if scale > 0 else -1, {})
            limits[-offset // abs(scale), linear.guard] = None

    def plan(self, normaliser: Normaliser, chooser: Chooser) -> None:
        """List the ways to encode this: a job for each sign, or one job for both."""
        halves = []
        for sign, stated in self.limits.items():
            constant, terms = normaliser.terms(self.grouped, sign)
            total = sum([term.span for term in terms])
            live = []
            for bound, guard in stated:
                if bound < constant:
                    normaliser.cnf.add((-guard,))
                elif bound - constant < total:
                    live.append((bound - constant, guard))
            if live:
                halves.append((terms, total, _undominated(live)))
        separate = [_job(*_simplified(terms, limits), [], chooser) for terms, _, limits in halves]
        self.plans = [separate]
        if len(halves) < 2 or halves[0][1] != halves[1][1]:
            return
        if chooser.is_free and sum([job.candidates[0].clauses for job in separate]) <= _SMALL_PAIR:
            return
        # Counters are cut off at the greatest bound, so count from the nearer end.
        (terms, total, limits), (_, _, opposite) = sorted(halves, key=lambda half: max(half[2]))
        floors = [(total - bound - 1, guard) for bound, guard in opposite]
        if (joint := _job(terms, limits, floors, chooser)).candidates:
            is_equality = any((bound - 1, guard) in floors for bound, guard in limits[:1])
            self.plans = (
                [[joint]] if is_equality and _are_watchdogs(separate) else [[joint], separate]
            )

    def choose(self, fussiness: float) -> list[tuple[EncodingTask, Candidate]]:
        plans = [
            [(job, cheapest(job.candidates, fussiness)) for job in plan] for plan in self.plans
        ]
        if len(plans) == 1:
            return plans[0]
        return min(plans, key=lambda plan: _cost(plan, fussiness))

    def build(self, normaliser: Normaliser, fussiness: float, shared: dict[Any, Any]) -> None:
        cnf = normaliser.cnf
        before = cnf.clause_count
        for job, choice in self.choose(fussiness):
            encoding = choice.encoding(cnf, job.demand, shared)
            floors = dict.fromkeys(job.floors)
            for bound, guard in job.limits:
                if floors.pop((bound - 1, guard), True) is None:
                    encoding.exactly(bound, guard)
                else:
                    encoding.at_most(bound, guard)
            for bound, guard in floors:
                encoding.exceeds(bound, guard)
            self.encodings.append(encoding)
        self.clause_count = cnf.clause_count - before


def build_sums(
    sums: list[SumConstraints], normaliser: Normaliser, fussiness: float, shared: dict[Any, Any]
) -> None:
    """Build them all, or raise OverflowError as soon as they are bound to pass the formula's limit.

    Estimates can be far too high, so each encoding's are scaled by how true they have proved.
    """
    plans = [[choice for _, choice in each.choose(fussiness)] for each in sums]
    kinds = [tuple(choice.encoding for choice in plan) for plan in plans]
    estimates = [sum([choice.clauses for choice in plan]) for plan in plans]
    ahead: defaultdict[object, float] = defaultdict(float)
    for kind, estimate in zip(kinds, estimates, strict=True):
        ahead[kind] += estimate
    expected: defaultdict[object, float] = defaultdict(float)
    built: Counter[object] = Counter()
    for each, kind, estimate in zip(sums, kinds, estimates, strict=True):
        each.build(normaliser, fussiness, shared)
        ahead[kind] -= estimate
        expected[kind] += estimate
        built[kind] += each.clause_count
        if built[kind] >= _SAMPLE_CLAUSES:
            accuracy = built[kind] / max(expected[kind], built[kind])
            normaliser.cnf.check_room(int(ahead[kind] * accuracy / _FORECAST_MARGIN))


def _cost(plan: list[tuple[EncodingTask, Candidate]], fussiness: float) -> float:
    discount: float = _JOINT_DISCOUNT**fussiness if plan[0][0].floors else 1
    return discount * sum([choice.cost(fussiness) for _, choice in plan])


def _are_watchdogs(halves: list[EncodingTask]) -> bool:
    """Two watchdogs tell each other nothing of the low bits, so they make a poor equality."""
    return all(
        len(job.candidates) > 1 and cheapest(job.candidates, 1).encoding is Watchdog
        for job in halves
    )


def _undominated(limits: list[_Limit]) -> list[_Limit]:
    """The tightest bound for each guard, if it is tighter than what always holds."""
    if len(limits) == 1:
        return limits
    tightest: dict[int, int] = {}
    for bound, guard in sorted(limits, key=lambda limit: (limit[0], limit[1] != TRUE)):
        tightest.setdefault(guard, bound)
        if guard == TRUE:
            break
    return [(bound, guard) for guard, bound in tightest.items()]


def _simplified(terms: list[Term], limits: list[_Limit]) -> tuple[list[Term], list[_Limit]]:
    """Saturate the weights of a sum with one bound, and divide by their gcd."""
    if len(limits) == 1 and LiteralTerm in map(type, terms):
        ((bound, guard),) = limits
        terms = [_clipped(term, bound + 1) for term in terms]
        # A literal that alone makes up for the whole excess need not weigh more than that.
        excess = sum([term.span for term in terms]) - bound
        terms = [_clipped(term, excess) for term in terms]
        limits = [(sum([term.span for term in terms]) - excess, guard)]
    unit = gcd(*[term.unit for term in terms])
    if unit == 1:
        return terms, limits
    return [term.divided(unit) for term in terms], [(bound // unit, g) for bound, g in limits]


def _clipped(term: Term, weight: int) -> Term:
    if term.span > weight and isinstance(term, LiteralTerm):
        return LiteralTerm(weight, term.literal)
    return term


def _job(
    terms: list[Term], limits: list[_Limit], floors: list[_Limit], chooser: Chooser
) -> EncodingTask:
    bounds = [bound for bound, _ in limits + floors]
    total = sum([term.span for term in terms])
    demand = Demand(terms, total, min(bounds), max(bounds), len(bounds), two_way=bool(floors))
    return EncodingTask(demand, limits, floors, chooser.candidates(demand))
