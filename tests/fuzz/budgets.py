"""Shrinks the solver's budgets and thresholds, so that tiny models reach what large ones do."""

import re
from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from fzn2amo import tuning
from fzn2amo.native import _core

from .patching import look_up, replace

_TUNING, _NATIVE = "fzn2amo.tuning.", "fzn2amo.native._core.tuning."
_STAGES = ("lower", "model", "decompose", "detect", "encode", "engine", "relax", "search")
# What states a fact, or a limit past which a model is refused, is no budget.
_FIXED = re.compile(
    "TRUE|FALSE|NEVER|MAGNITUDE|NATIVE_LIMIT|NO_SIGNAL_HANDLER|UNBOUNDED|INFINITY|LARGEST_BOUND"
    "|(MAX|MIN)_.*|_FIRST_BITS|_WIDEST_BITS|_TABLE_BITS|activity_growth"
)
_LEAST = {_TUNING + "REGROUPING_GROWTH": 2}  # for the rest, it is 1
_MOST = 200

# These keep most of the search from a tiny model, so most cases draw them from these values.
_GATES = {
    _TUNING + "first_search_work": (0, 0, 0, 300, 3000),
    _TUNING + "annotation_work": (1, 300),
    _TUNING + "SHORTEST_TURN": (1, 1, 300),
    _TUNING + "TURN_PER_TERM": (0, 1),
    _TUNING + "WORK_PER_CALL": (20, 200),
    _TUNING + "FEWEST_USES": (0, 0, 1),
    _TUNING + "REGROUPING_GROWTH": (2,),
    _TUNING + "REGROUPING_SHARE": (1, 1000, 1000),
    _TUNING + "FEWEST_LP_TERMS": (1, 3),
    _TUNING + "FEWEST_DECISIONS": (2,),
    _TUNING + "FEWEST_TURN_CONFLICTS": (0, 0, 2),
    _TUNING + "FIRST_WALK_WORK": (0, 3000, 10**6),
    _TUNING + "WALK_PATIENCE": (0, 1, 3),
    _TUNING + "WIDE_DECISION": (2, 5000),
    _TUNING + "FIRST_FORMULA_WORK": (0, 3000, 30_000, 10**6, 10**6),
    _TUNING + "WORK_PER_FORMULA_CLAUSE": (1,),
    _NATIVE + "first_learned_clauses": (0, 2, 10),
    _NATIVE + "more_learned_clauses": (1,),
    _NATIVE + "most_slack_rows": (0, 150),
    _NATIVE + "restart_conflicts": (1, 3, 50),
}
# A strategy with a great share ends the search before its rivals can hide its faults.
_SHARES = [
    f"fzn2amo.search.{strategy}.idle_share"
    for strategy in (
        *("on_engine.bounds.Ascent", "on_engine.cores.Cores"),
        *("on_engine.neighbourhoods.Neighbourhoods", "on_formula.waiting.WaitingFormula"),
        *("on_engine.proposals.JumpProposals", "on_engine.proposals.TourProposals"),
    )
]


@cache
def shrinkable():
    """The dotted names of all budgets. A new constant is found without being listed."""
    owners = {_TUNING: tuning, _NATIVE: _core.tuning}
    for stage in _STAGES:
        package = import_module(f"fzn2amo.{stage}")
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            owners[f"{module.name}."] = import_module(module.name)
    return [
        prefix + name
        for prefix, owner in owners.items()
        for name in dir(owner)
        if not (name.startswith("__") or _FIXED.fullmatch(name))
        and (
            type(value := getattr(owner, name)) in (int, float)
            or (owner is tuning and callable(value))
        )
    ]


def draw_budgets(random):
    # An encoding that is forced onto a wide domain would take minutes to reach the real cap.
    budgets = {"fzn2amo.encode.choice.LARGEST_SUM": 50_000}
    if random.random() < 0.85:
        budgets |= {name: random.choice(values) for name, values in _GATES.items()}
    budgets |= {name: 30 for name in _SHARES if random.random() < 0.4}
    names = shrinkable()
    for name in random.sample(names, int(len(names) * random.choice((0, 0, 0.1, 0.4)))):
        usual = look_up(name)
        if type(usual) is float:
            budgets[name] = round(usual * random.uniform(0.1, 1), 3)
            continue
        most = 3000 if callable(usual) else max(min(usual, _MOST), 1)
        budgets[name] = max(int(most ** random.random()), _LEAST.get(name, 1))
    return budgets


def impose(stack, budgets):
    for name, budget in budgets.items():
        replace(stack, name, lambda usual, own=budget: (lambda *_: own) if callable(usual) else own)
