"""Each kind of argument is found with no search, in the spellings that modellers use."""

import pytest

from fzn2amo.options import Options
from fzn2amo.parameters.settings import applied
from fzn2amo.presolve.derivation import Derivation
from fzn2amo.presolve.reduction import reduction_of
from tests.support.commands import run_minizinc
from tests.support.solving import run

from .models import loaded

ROSTER = """array[1..5, 1..7] of var bool: w; constraint forall(d in 1..7)(sum(w[.., d]) = 3);
array[1..5] of var int: l = [sum(w[p, ..]) | p in 1..5];"""
DESKS = """array[1..9, 1..8] of var bool: s; constraint forall(p in 1..9)(exists(s[p, ..]));
constraint forall(d in 1..8, p, q in 1..9 where p < q)(s[p, d] -> not s[q, d]);"""
IMPOSSIBLE = {
    "clauses": DESKS,
    "triples": """array[1..9] of var 1..4: x;
        constraint forall(a, b, c in 1..9 where a < b /\\ b < c)(x[a] != x[b] \\/ x[b] != x[c]);""",
    "holes": """include "all_different.mzn"; array[1..8] of var 1..15: x;
        constraint all_different(x) /\\ forall(p in 1..6)(x[p] mod 3 = 0);""",
    "keys": """array[1..13] of var 1..3: r; array[1..13] of var 1..4: s;
        constraint forall(a, b in 1..13 where a < b)(r[a] != r[b] \\/ s[a] != s[b]);""",
    "coded keys": """array[1..13] of var 1..3: r; array[1..13] of var 1..4: s;
        constraint forall(a, b in 1..13 where a < b)(4 * r[a] + s[a] != 4 * r[b] + s[b]);""",
    "conditionals": """array[1..4] of var set of 1..9: t; constraint array_union(t) = 1..9;
        constraint forall(k in 1..4)(
            sum(j in 1..9)(if j in t[k] then 33 + j else 0 endif) < 99);""",
    "dinners": """array[1..5, 1..9] of var 1..3: s;
        constraint forall(e in 1..5, t in 1..3)(sum(g in 1..9)(s[e, g] = t) <= 3);
        constraint forall(g, h in 1..9 where g < h)(sum(e in 1..5)(s[e, g] = s[e, h]) <= 1);""",
    "meetings": """array[1..8, 1..15, 1..5] of var bool: x;
        constraint forall(e in 1..8, t in 1..5)(sum(x[e, .., t]) = 3);
        constraint forall(e in 1..8, g in 1..15)(sum(x[e, g, ..]) = 1);
        constraint forall(g, h in 1..15 where g < h)(
            sum(e in 1..8)(exists(t in 1..5)(x[e, g, t] /\\ x[e, h, t])) <= 1);""",
    "teams": """array[1..20] of var 1..4: t;
        constraint forall(k in 1..4)(sum(p in 1..20)(t[p] = k) mod 3 = 0);""",
    "handshakes": """array[1..7, 1..7] of var bool: f;
        constraint forall(p, q in 1..7)(f[p, q] = f[q, p]);
        constraint forall(p in 1..7)(not f[p, p] /\\ sum(f[p, ..]) = 3);""",
}
BOUNDED = {
    "deviation": (ROSTER + "solve minimize sum(p in 1..5)(abs(10 * l[p] - 42));", 16),
    "squares": (ROSTER + "solve minimize sum(p in 1..5)(l[p] * l[p]);", 89),
    "gaps": (ROSTER + "solve minimize sum(p, q in 1..5 where p < q)(abs(l[p] - l[q]));", 4),
    "spread": (ROSTER + "solve minimize max([4 * x | x in l]) - min([4 * x | x in l]);", 4),
    "bins": (
        """array[1..9] of var 1..7: b;
        constraint forall(k in 1..7)(sum(j in 1..9)((33 + j) * (b[j] = k)) <= 100);
        solve minimize sum(k in 1..7)(exists(j in 1..9)(b[j] = k));""",
        5,
    ),
}


def flattened(model, folder):
    (folder / "m.mzn").write_text(model)
    run_minizinc("-c", "--no-output-ozn", folder / "m.mzn")
    return (folder / "m.fzn").read_text()


def presolved(text, detects=True):
    _, engine = loaded(text)
    assert engine.native.settle()
    Derivation(engine, detects).run()
    return engine


@pytest.mark.parametrize("kind", IMPOSSIBLE)
def test_it_is_refuted(kind, tmp_path):
    text = flattened(IMPOSSIBLE[kind], tmp_path)
    assert not presolved(text).native.settle()
    assert presolved(text, detects=False).native.settle() == (kind != "handshakes")


@pytest.mark.parametrize("kind", BOUNDED)
def test_the_bound_is_the_optimum(kind, tmp_path):
    model, optimum = BOUNDED[kind]
    engine = presolved(flattened(model, tmp_path))
    assert engine.variables.bounds(engine.cost)[0] == optimum


def test_a_run_presolves_and_explains(tmp_path):
    with applied({"schedule.first_search_work": 0, "presolve.first_work_per_term": 0}):
        result = run(flattened(DESKS, tmp_path), explain=True, without="lp")
    assert result.lines[-1] == "no solution (presolve)"
    assert "9 groups need 9 true literals, and 8 groups leave room for 8" in result.explanations[0]


def test_symmetry_is_found_unless_solutions_must_stay(tmp_path):
    text = flattened(ROSTER, tmp_path)
    problem, engine = loaded(text)
    assert len(reduction_of(problem, engine.size, Options()).symmetry.swaps) == 4 + 6
    for options in ({"all_solutions": True}, {"fixed_search": True}, {"without": "symmetry"}):
        assert reduction_of(loaded(text, **options)[0], engine.size, Options(**options)) is None
