"""The order of inference: what the constraints prove, and then what has to be assumed.

Variables that nothing defines are assumed first, so that a product of two of them gets the range
that it needs. What is printed stays within 64 bits, since MiniZinc can read no more.

The operands of wide products and quotients are narrowed too, since their circuits are built before
the engine sees the model.
"""

from typing import NamedTuple

from fzn2amo.flatzinc.limits import MAX_INTEGER, MIN_INTEGER
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.intset import IntSet
from fzn2amo.lower.definitions import printed_variables
from fzn2amo.lower.domains.box import LARGEST_BOUND, UNBOUNDED, Box
from fzn2amo.lower.domains.network import Network, atoms
from fzn2amo.lower.intervals import Interval

_FIRST_BITS = 32
_WIDEST_BITS = 64
_NARROW_BITS = (29, 24, 19, 15, 12, 10, 8)
_ENGINE_BITS = 58
_NONLINEAR = frozenset(("int_times", "int_div", "int_mod", "int_pow"))
_WIDE_SIZE = 100


class Domains(NamedTuple):
    """They hold every solution that lies within the `assumed` limits."""

    by_index: list[IntSet | None]  # a Boolean has none
    assumed: dict[Variable, Interval]  # a side that is not assumed is UNBOUNDED


class Wanted(NamedTuple):
    """The solutions that a verdict denies."""

    better_than: int | None
    every_output: bool


def first_domains(flat: FlatModel) -> Domains:
    """What stays open gets 32 bits, widened to cover the model's constants."""
    return _complete(flat, _proven(flat), _FIRST_BITS)


def narrow_domains(flat: FlatModel, first: Domains) -> Domains | None:
    """Fewer bits, if that is what keeps the products of unbounded integers within the engine."""
    products = [
        constraint.arguments[-1]
        for constraint in flat.constraints
        if constraint.name in ("int_times", "int_pow_fixed")
    ]

    def fit(domains: Domains) -> bool:
        spans = [domains.by_index[x.index] for x in products if isinstance(x, Variable)]
        return all(max(-span.lo, span.hi) >> _ENGINE_BITS == 0 for span in spans if span)

    for bits in () if fit(first) else _NARROW_BITS:
        if fit(domains := _complete(flat, _proven(flat), bits)):
            return domains
    return None


def wider_domains(flat: FlatModel, wanted: Wanted, is_widest: bool) -> Domains:
    """What stays open gets 32 or 64 bits. Only wanted solutions are kept."""
    return _complete(flat, _needed(flat, wanted), _WIDEST_BITS if is_widest else _FIRST_BITS)


def needed_ranges(flat: FlatModel, wanted: Wanted) -> dict[Variable, Interval] | None:
    """Ranges that hold a wanted solution if there is one. None if there can be none."""
    box = _needed(flat, wanted).box
    return None if box.is_empty else box.ranges


def _needed(flat: FlatModel, wanted: Wanted) -> Network:
    from fzn2amo.lower.domains.stand_ins import narrow_to_stand_ins

    network = _proven(flat, wanted.better_than)
    if not network.box.is_empty:
        narrow_to_stand_ins(
            flat, network.box, printed_variables(flat) if wanted.every_output else set()
        )
    return network


def _proven(flat: FlatModel, better_than: int | None = None) -> Network:
    variables = [x for x in flat.variables if x.kind == "int" and x.domain is None]
    variables += _costly_operands(flat)
    sense, objective, _ = flat.solve
    if better_than is None:
        box = Box(variables)
    elif isinstance(objective, Variable):
        box = Box([*variables, objective])
        if sense == "minimize":
            box.narrow(objective, hi=better_than - 1)
        else:
            box.narrow(objective, lo=better_than + 1)
    else:
        box = Box(variables)
        box.is_empty = True
    network = Network(box)
    if box.ranges:
        network.add_constraints(flat.constraints)
    network.propagate()
    if not (box.is_empty or all(map(box.is_bounded, box.ranges))):
        from fzn2amo.lower.domains.conditions import add_conditional_rules

        add_conditional_rules(network, flat.constraints)
        network.propagate()
    return network


def _complete(flat: FlatModel, network: Network, bits: int) -> Domains:
    box = network.box
    undeclared = [x for x in box.ranges if x.domain is None]
    printed = printed_variables(flat) if undeclared else set()
    assumed: dict[Variable, Interval] = {}

    def assume(limits: dict[Variable, Interval]) -> None:
        if limits and not box.is_empty:
            for variable, (lo, hi) in limits.items():
                old_lo, old_hi = assumed.get(variable, (lo, hi))
                assumed[variable] = max(lo, old_lo), min(hi, old_hi)
                box.narrow(variable, lo, hi)
            network.propagate()

    free = [x for x in undeclared if x not in network.defined]
    assume(_missing_limits(flat, box, free, bits))
    # A power can outgrow every range.
    assume(_missing_limits(flat, box, undeclared, _WIDEST_BITS))
    assume(_printable_limits(box, [x for x in undeclared if x in printed]))

    domains = [variable.domain for variable in flat.variables]
    for variable, (lo, hi) in box.ranges.items():
        span = IntSet() if box.is_empty else IntSet.span(lo, hi)
        domains[variable.index] = span if variable.domain is None else variable.domain & span
    return Domains(domains, assumed)


def _missing_limits(
    flat: FlatModel, box: Box, variables: list[Variable], bits: int
) -> dict[Variable, Interval]:
    lacking = [x for x in variables if not box.is_bounded(x)]
    if not lacking:
        return {}
    # One spare bit leaves room beyond the largest constant, for `x > c` or `x = c + d`.
    covered = _largest_constant(flat, box).bit_length() + 1 if bits >= _FIRST_BITS else 0
    reach = 1 << max(bits - 1, covered)
    reach = min(reach, LARGEST_BOUND)
    return {
        x: (
            -reach if box[x][0] == -UNBOUNDED else -UNBOUNDED,
            reach - 1 if box[x][1] == UNBOUNDED else UNBOUNDED,
        )
        for x in lacking
    }


def _printable_limits(box: Box, variables: list[Variable]) -> dict[Variable, Interval]:
    limits = {}
    for variable in variables:
        lo, hi = box[variable]
        # MiniZinc cannot read the least 64-bit number either, so only the input can ask for it.
        least = MIN_INTEGER if hi == MIN_INTEGER else -MAX_INTEGER
        if lo < least or hi > MAX_INTEGER:
            limits[variable] = (
                least if lo < least else -UNBOUNDED,
                MAX_INTEGER if hi > MAX_INTEGER else UNBOUNDED,
            )
    return limits


def _costly_operands(flat: FlatModel) -> list[Variable]:
    operands: list[Variable] = []
    for constraint in flat.constraints:
        if constraint.name in _NONLINEAR:
            sizes = {x: x.domain.size for x in constraint.arguments if _has_values(x)}
            if len(sizes) > 1 and sorted(sizes.values())[1] > _WIDE_SIZE:
                operands += sizes
    return operands


def _has_values(atom: object) -> bool:
    return isinstance(atom, Variable) and bool(atom.domain)


def _largest_constant(flat: FlatModel, box: Box) -> int:
    numbers = [end for interval in box.ranges.values() for end in interval if abs(end) < UNBOUNDED]
    domains = tuple(variable.domain for variable in flat.variables)
    for arguments in (domains, *(constraint.arguments for constraint in flat.constraints)):
        for atom in atoms(arguments):
            if isinstance(atom, int):
                numbers.append(atom)
            elif isinstance(atom, IntSet):
                numbers += atom.lo, atom.hi
    return max(map(abs, numbers), default=0)
