"""Shrinks the solver's budgets and thresholds, so that tiny models reach what large ones do."""

import re
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from fzn2amo.parameters.settings import applied
from fzn2amo.parameters.table import TABLE

from .patching import look_up, replace

_STAGES = ("lower", "model", "decompose", "detect", "encode", "engine", "relax", "workers")
# What states a fact, or a limit past which a model is refused, is no budget.
_FIXED = re.compile(
    "TRUE|FALSE|NEVER|MAGNITUDE|NATIVE_LIMIT|NO_SIGNAL_HANDLER|UNBOUNDED|INFINITY|LARGEST_BOUND"
    "|(MAX|MIN)_.*|_FIRST_BITS|_WIDEST_BITS|_TABLE_BITS"
)
_MOST = 200

# A worker with a great share ends the search before its rivals can hide its faults.
_SHARES = [
    f"fzn2amo.workers.{worker}.idle_share"
    for worker in (
        "on_engine.presolving.Presolving",
        *("on_engine.bounds.Ascent", "on_engine.cores.Cores"),
        *("on_engine.neighbourhoods.Neighbourhoods", "on_formula.waiting.WaitingFormula"),
        "on_engine.proposals.TourProposals",
    )
]


@cache
def _constants():
    """The dotted names of the thresholds that are no parameters. A new one is found unlisted."""
    modules = [
        import_module(module.name)
        for stage in _STAGES
        for module in walk_packages(import_module(f"fzn2amo.{stage}").__path__, f"fzn2amo.{stage}.")
    ]
    return [
        f"{module.__name__}.{name}"
        for module in modules
        for name, value in vars(module).items()
        if type(value) in (int, float) and not _FIXED.fullmatch(name)
    ]


def draw_budgets(random):
    # An encoding that is forced onto a wide domain would take minutes to reach the real cap.
    budgets = {"fzn2amo.encode.choice.LARGEST_SUM": 50_000}
    if random.random() < 0.85:  # the defaults keep most of the search from a tiny model
        budgets |= {
            name: random.choice(entry.small) for name, entry in TABLE.items() if entry.small
        }
    budgets |= {name: 30 for name in _SHARES if random.random() < 0.4}
    names = [*TABLE, *_constants()]
    for name in random.sample(names, int(len(names) * random.choice((0, 0, 0.1, 0.4)))):
        if entry := TABLE.get(name):
            budgets[name] = min(max(_shrunk(entry.default, random), entry.low), entry.high)
        else:
            budgets[name] = _shrunk(look_up(name), random)
    return budgets


def _shrunk(usual, random):
    if type(usual) is float:
        return round(usual * random.uniform(0.1, 1), 3)
    return int(max(min(usual, _MOST), 1) ** random.random())


def impose(stack, budgets):
    constants = {name for name in budgets if name.startswith("fzn2amo.")}
    stack.enter_context(applied({name: budgets[name] for name in budgets.keys() - constants}))
    for name in constants:
        replace(stack, name, lambda _, budget=budgets[name]: budget)
