"""Which modules lower which constraints. A run imports only those that its model needs."""

from collections.abc import Collection

_ALWAYS = ("boolean", "comparison")
# Each of a module's constraints has one of these words in its name.
_WORDS = {
    "arithmetic": ("times", "div", "mod", "pow"),
    "element": ("element",),
    "extremum": ("max", "min", "abs"),
    "sets": ("set",),
    "global_constraints.all_different": ("different", "inverse"),
    "global_constraints.circuit": ("circuit",),
    "global_constraints.counting": ("cardinality", "bin_packing"),
    "global_constraints.graphs": ("connected", "reachable"),
    "global_constraints.lex": ("lex",),
    "global_constraints.mdd": ("mdd",),
    "global_constraints.precedence": ("precede",),
    "global_constraints.regular": ("regular",),
    "global_constraints.scheduling": ("cumulative", "disjunctive", "diffn"),
    "global_constraints.table": ("table",),
}


def families_of(names: Collection[str]) -> list[str]:
    """The modules that register the lowerings of these constraints when they are imported."""
    text = " ".join(names)
    needed = [module for module, words in _WORDS.items() if any(word in text for word in words)]
    return [f"fzn2amo.lower.{module}" for module in (*_ALWAYS, *needed)]
