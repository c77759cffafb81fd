"""Faults to plant in the running solver, to show that the fuzzer can fail."""

import inspect
from contextlib import ExitStack, contextmanager
from textwrap import dedent

from .generator import generate
from .judge import judge
from .patching import follow, look_up

_MOST_SECONDS = 2  # a fault may make the search endless
_ON_ENGINE, _ON_FORMULA = "workers.on_engine", "workers.on_formula"

# A function, a piece of its source, and what takes the place of that piece.
FAULTS = {
    "lowering: division rounds down": (
        "lower.intervals.quotient", "-(-dividend // divisor)", "dividend // divisor"),
    "lowering: a maximum drops a contender": (
        "lower.extremum._contenders", "x.hi > floor.lo", "x.hi > floor.lo + 1"),
    "lowering: a sum with room for two is an at-most-one": (
        "model.linear._as_at_most_one", "< 2 * abs", "<= 2 * abs"),
    "lowering: a spare value is overlooked": (
        "lower.global_constraints.all_different._use_values_once", "values == 0", "values <= 1"),
    "detection: at most one is taken for exactly one": (
        "detect.detector._Coverer.one_must_hold", "self._exactly_one.get(key, False)", "True"),
    "detection: regrouping loses a constant": (
        "detect.regrouping.Regrouping._restate", " + scale * grouped.constant", ""),
    "detection: regrouping leaves a group unenforced": (
        "detect.regrouping.Regrouping._enforce", "native.add_at_most_one(members)", "pass"),
    "detection: an at-most-k group is too tight": (
        "detect.quotas.Quotas._add", "load <= room", "load < room"),
    "detection: tasks that may overlap share a machine": (
        "detect.loading.find_exclusions", "and native.refutes(", "and bool("),
    "detection: a machine's task is too long": (
        "detect.loading.post_machines", "min(gaps[task, other]", "min(gaps[task, other] + 1"),
    "detection: a packing's box is too large": (
        "detect.packings._post_packing", "default=1))", "default=1) + 1)"),
    "detection: a permutation is taken to have too few values": (
        "detect.distinct._post_clique", "len(values) == len(members)", "False"),
    "encoding: a diagram's cap is too low": (
        "encode.sums.mdd._caps", "len(heaviest) > most", "len(heaviest) >= most"),
    "encoding: a group is left unenforced": (
        "encode.normalise.Normaliser._group", "self._enforce(group)", "pass"),
    "encoding: a network's bound is off by one": (
        "encode.sums.network.Network.at_most", "self.unit + 1", "self.unit"),
    "encoding: the objective's bound is off by one": (
        "encode.bounded_sum.BoundedSum._inner", "value - self.offset", "value - self.offset - 1"),
    "encoding: a time of overload is skipped": (
        "decompose.cumulative._contested", "> capacity.lo", "> capacity.lo + 1"),
    "loading: tasks of half the capacity are kept apart": (
        "engine.scheduling.Scheduling._share", "> max(room, 0)", ">= max(room, 1)"),
    "loading: a precedence that just fits is ruled out": (
        "engine.scheduling.Scheduling.precedence", "> bounds(later)[1]", ">= bounds(later)[1]"),
    "loading: an absent task is ordered": (
        "engine.scheduling.Scheduling._order", "-first.present, -second.present", "-first.present"),
    "loading: a strip is too narrow": (
        "engine.scheduling.Scheduling._extent", "- floor)", "- floor - 1)"),
    "relaxation: a clique must have a member": (
        "relax.rows.Rows.add_clauses", "(members, False)", "(members, True)"),
    "relaxation: a row ignores its guard": (
        "relax.rows.Rows.add_sums", "linear.guard, linear.defining", "TRUE, False"),
    "relaxation: an element's floor is too high": (
        "relax.rows.Rows._add_element", "add_literal(entry.lo", "add_literal(entry.hi"),
    "relaxation: the objective is overstated": (
        "relax.rows.Rows.add_objective", "terms.constant, cost", "terms.constant + 1, cost"),
    "cores: a core is charged too much": (
        f"{_ON_ENGINE}.cores.Cores._charge", "_bound += weight", "_bound += weight + 1"),
    "cores: hardening is too eager": (
        f"{_ON_ENGINE}.cores.Cores._simplify", "w > room", "w >= room"),
    "cores: a count starts too low": (
        f"{_ON_ENGINE}.cores.Cores._count", "weight, 1))", "weight, 0))"),
    "bounds: a failed leap proves too much": (
        f"{_ON_ENGINE}.bounds.Descent.step", "target + 1", "target + 2"),
    "bounds: the ascent proves too much": (
        f"{_ON_ENGINE}.bounds.Ascent.step", "target + 1", "target + 2"),
    "bounds: the formula proves too much": (
        f"{_ON_FORMULA}.loaded.LoadedFormula.solve", "target + 1", "target + 2"),
    "neighbourhoods: a refutation is taken for a proof": (
        f"{_ON_ENGINE}.neighbourhoods.Neighbourhoods.step",
        "gain = ceiling",
        "outcome == Outcome.REFUTED and self.pool.exhaust(self.name); gain = ceiling",
    ),
    "neighbourhoods: precedences stay for ever": (
        f"{_ON_ENGINE}.selection.ByPrecedences._without", "(*pair, guard)", "(*pair, 1)"),
    "sharing: the formula takes too tight a bound": (
        f"{_ON_FORMULA}.loaded.LoadedFormula.take_facts", "at_most(lo - 1)", "at_most(lo)"),
    "sharing: the formula starts from too narrow a domain": (
        f"{_ON_FORMULA}.bounds.narrowed_model", "span(lo, hi)", "span(lo, max(lo, hi - 1))"),
    "sharing: a clause loses its sender's bound": (
        f"{_ON_ENGINE}.shared.SharedEngine.join_exchange",
        "self.engine.cost or constant(0)", "constant(0)"),
    "sharing: a worker's solution cuts off too much": (
        "pool.Pool.listen", "news.objective - 1", "news.objective - 2"),
    "sharing: a worker's bound is overstated": (
        "pool.Pool.listen", "* news.bound, ", "* news.bound + 1, "),
}  # fmt: skip


def _name(fault):
    return f"fzn2amo.{FAULTS[fault][0]}"


@contextmanager
def planted(fault):
    name, old, new = FAULTS[fault]
    function = look_up(_name(fault))
    source, code, scope = dedent(inspect.getsource(function)), function.__code__, {}
    assert old in source, f"{name} has changed, so restate its fault"
    source = "from __future__ import annotations\n" + source.replace(old, new)
    exec(source, function.__globals__, scope)
    function.__code__ = scope[function.__name__].__code__
    try:
        yield
    finally:
        function.__code__ = code


def first_catches(faults, seeds, path):
    """Yields each fault that is caught, with its first seed and the disagreement.

    A case is tried with a fault only if it calls the function at fault.
    """
    faults = list(faults)
    for seed in seeds:
        if not faults:
            return
        case, table = generate(seed)
        called = set()
        with ExitStack() as stack:
            for fault in faults:
                follow(stack, _name(fault), lambda *_, name=fault, note=called.add: note(name))
            if judge(case, table, path):
                continue
        for fault in sorted(called):
            with planted(fault):
                disagreement = judge(case, table, path, seconds=_MOST_SECONDS)
            if disagreement:
                faults.remove(fault)
                yield fault, seed, disagreement
