"""MiniZinc's globals on graphs through our library, against their standard decompositions."""

import pytest

from tests.support.commands import run_minizinc

# A triangle with a parallel edge, a tail and a loop.
EDGES = "[1, 2, 3, 2, 3, 4], [2, 3, 1, 1, 4, 4]"
# The same nodes, counted from -1.
SHIFTED = "[-1, 0, 1, 0, 1, 2], [0, 1, -1, -1, 2, 2]"
WEIGHTS = "[3, 1, 4, 1, 5, 9]"
DECLARATIONS = """
array [1..4] of var bool: ns; array [1..6] of var bool: es; var 1..4: r; var 1..4: t; var 0..9: k;
array [-1..2] of var bool: shifted = array1d(-1..2, ns);
output ["\\(ns) \\(es) \\(r) \\(t) \\(k)\\n"];
"""
PLAIN = "k = 0 /\\ t = 1 /\\ "

CALLS = [
    ("connected", f"{PLAIN} r = 1 /\\ connected({SHIFTED}, shifted, es)"),
    ("connected", f"{PLAIN} r = 1 /\\ dconnected({EDGES}, ns, es)"),
    *[
        (include, f"{PLAIN} {kind}{include}({graph})")
        for include in ("reachable", "tree")
        for kind in ("", "d")
        for graph in (f"4, 6, {EDGES}, r, ns, es", f"{SHIFTED}, r - 2, shifted, es")
    ],
    ("path", f"k = 0 /\\ path(4, 6, {EDGES}, r, t, ns, es)"),
    ("path", f"k = 0 /\\ dpath({SHIFTED}, r - 2, t - 2, shifted, es)"),
    ("steiner", f"r = 1 /\\ t = 1 /\\ steiner(4, 6, {EDGES}, {WEIGHTS}, ns, es, k)"),
    (
        "weighted_spanning_tree",
        f"r + t = 2 /\\ forall(ns) /\\ weighted_spanning_tree(4, 6, {EDGES}, {WEIGHTS}, es, k)",
    ),
]


def listed(model, *flags, **solver):
    run = run_minizinc("-a", *flags, "-", input=model, **solver)
    assert run.stdout.endswith("==========\n"), run.stderr
    return {line for line in run.stdout.splitlines() if line.startswith("[")}


@pytest.mark.parametrize(("include", "call"), CALLS)
def test_the_solutions_are_those_of_the_standard_library(include, call):
    model = f'include "{include}.mzn"; {DECLARATIONS} constraint {call};'
    assert listed(model) == listed(model, "-G", "std", solver="gecode")
