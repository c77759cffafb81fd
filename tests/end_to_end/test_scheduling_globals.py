"""Optional and reified scheduling and packing globals through the real minizinc, by brute force.

The solution check sees only FlatZinc, so it cannot catch a wrong decomposition.
"""

import pytest

from tests.fuzz.minizinc_judge import Model, Optional, judge_model

from .test_mznlib import flatten

BIT, UP_TO_TWO = (0, 1), (0, 1, 2)
# The standard cumulative changes its decomposition on a horizon of 5,000, and ours does on starts
# that lie so far apart.
CALLS = {
    **{
        f"cumulative, {kind.__name__} starts, {name}": (
            "cumulative([0, a, b], [long, d, 1], [1, r, 1], c)",
            {"a": kind(BIT), "b": kind(late), "long": long, "d": BIT, "r": (1, 2), "c": (-1, 2)},
        )
        for kind in (tuple, Optional)
        for name, late, long in (
            ("short", BIT, (0, 2)),
            ("long task", BIT, (0, 9000)),
            ("late start", (1, 9000), (0, 9001)),
        )
    },
    "cumulative with fixed starts": (
        "cumulative([<>, 1, a], [2, 2, d], [2, 1, 1], c)",
        {"a": Optional((0, 1, 3)), "d": UP_TO_TWO, "c": UP_TO_TWO},
    ),
    **{
        f"{name}, durations {durations}": (
            f"{name}([a, b, 1, <>], [3, d, e, 2])",
            {"a": Optional((-1, 0, 2)), "b": Optional((1, 2, 5)), "d": durations, "e": durations},
        )
        for name in ("disjunctive", "disjunctive_strict")
        for durations in ((-1, 0, 1), (1, 2))
    },
    **{
        name: (
            f"{name}(s, d, [a, b, <>], [e, 2, 1])",
            {"s": Optional(BIT), "d": range(4), "a": Optional(BIT), "b": Optional(BIT), "e": BIT},
        )
        for name in ("span", "alternative")
    },
    **{
        name: (
            f"{name}([| 0, 0 | x, y |], [| 2, 2 | w, 1 |])",
            {"x": (-1, 1, 2), "y": (1, 2), "w": UP_TO_TWO},
        )
        for name in ("diffn_k", "diffn_nonstrict_k")
    },
    # MiniZinc 2.6.4 has no wrapper for the rest, so they are called as 2.10 calls them.
    **{
        f"{name}, usages {usages}, upper {upper}": (
            f"{name}([a, 1], [2, d], [1, r], [m, 1], array1d(0..1, [c, 1]), {upper}, 0)",
            {"a": kind((0, 2)), "d": UP_TO_TWO, "r": usages, "m": BIT, "c": (-1, 1, 2)},
        )
        for name, kind in (("fzn_cumulatives", tuple), ("fzn_cumulatives_opt", Optional))
        for usages, upper in ((UP_TO_TWO, "true"), ((-1, 2), "true"), (BIT, "false"))
    },
    "bin_packing_capa": (
        "fzn_bin_packing_capa_opt(array1d(0..1, [2, 3]), [a, b, <>], [2, 1, 5])",
        {"a": Optional(range(-1, 3)), "b": Optional(UP_TO_TWO)},
    ),
    "bin_packing_load": (
        "fzn_bin_packing_load_opt(array1d(0..1, [k, 1]), [a, b], [2, 1])",
        {"a": Optional(range(-1, 3)), "b": Optional(UP_TO_TWO), "k": UP_TO_TWO},
    ),
}


@pytest.mark.parametrize("context", ["{}", "holds <-> {}"])
@pytest.mark.parametrize("name", CALLS)
def test_solutions_are_those_of_brute_force(name, context):
    call, domains = CALLS[name]
    model = Model(domains, call, context)
    assert len(set(model.verdicts().values())) == 2
    assert judge_model(model) is None


@pytest.mark.parametrize(
    ("call", "native"),
    [
        ("cumulative(s, [2, 3, d], [1, 2, d], 3)", "fzn_cumulative"),
        ("disjunctive(s, [2, 3, d])", "fzn_disjunctive"),
        ("disjunctive(s, [2, 3, d + 1])", "fzn_disjunctive"),
        ("disjunctive_strict(s, [2, 3, d])", "fzn_disjunctive"),
    ],
)
def test_optional_tasks_reach_the_native_constraint(call, native):
    declarations = 'include "globals.mzn"; array [1..3] of var opt 1..9: s; var 0..2: d;'
    assert f"constraint {native}(" in flatten(f"{declarations} constraint {call};")
