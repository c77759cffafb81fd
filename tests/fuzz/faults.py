"""Faults to plant in the running solver, to show that the fuzzer can fail."""

from contextlib import ExitStack

from fzn2amo.model import TRUE

from .generator import generate
from .judge import judge
from .patching import replace


def _one_too_tight(at_most):
    return lambda encoding, bound, guard: at_most(encoding, max(bound - 1, 0), guard)


def _unguarded(require):
    return lambda family, linear, scaled: require(family, linear._replace(guard=TRUE), scaled)


def _overcharged(charge):
    def faulty(cores, core):
        cores.bound += 1
        return charge(cores, core)

    return faulty


def _overstated(relax):
    def faulty(*arguments):
        if relaxation := relax(*arguments):
            relaxation.total.constant += relaxation.scale
        return relaxation

    return faulty


_SUMS = "fzn2amo.encode.sums"

# What to rebind, and a function from the original to its faulty replacement.
FAULTS = {
    "a group is left unenforced": (
        "fzn2amo.encode.normalise.Normaliser._enforce",
        lambda _: lambda normaliser, group: None,
    ),
    "at most one is taken for exactly one": (
        "fzn2amo.detect.detector.Detector._one_must_hold",
        lambda _: lambda detector, clique: len(clique) > 1,
    ),
    "a sum loses its guard": ("fzn2amo.encode.sum_constraints.SumConstraints.require", _unguarded),
    "an MDD's bound is off by one": (f"{_SUMS}.mdd.DecisionDiagram.at_most", _one_too_tight),
    "a watchdog's bound is off by one": (f"{_SUMS}.watchdog.Watchdog.at_most", _one_too_tight),
    "a totalizer's bound is off by one": (f"{_SUMS}.totalizer.Totalizer.at_most", _one_too_tight),
    "an adder's bound is off by one": (f"{_SUMS}.adder.Adder.at_most", _one_too_tight),
    "a core is charged too much": ("fzn2amo.search.strategies.cores.Cores._charge", _overcharged),
    "the LP's bound is off by one": ("fzn2amo.search.relaxation.relax", _overstated),
    "division rounds down": (
        "fzn2amo.lower.intervals.quotient",
        lambda _: lambda dividend, divisor: dividend // divisor if divisor else None,
    ),
}


def first_catch(name, seeds, path):
    """The first seed that shows the fault, with its disagreement; or the last seed, with None."""
    for seed in seeds:
        case, table = generate(seed)
        with ExitStack() as stack:
            replace(stack, *FAULTS[name])
            disagreement = judge(case, table, path)
        if disagreement and not judge(case, table, path):
            return seed, disagreement
    return seed, None
