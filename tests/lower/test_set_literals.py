"""Sets that are given by their elements."""

import itertools

import pytest

from fzn2amo.lower import sets
from tests.support.solving import as_mapping, run, solutions

# s is {a, b} or {a}, t is {b, 2}, and u is an ordinary set.
HEADER = """var 1..3: a :: output_var; var 1..4: b :: output_var; var bool: p :: output_var;
    var set of 2..3: u :: output_var; var set of 1..3: s; var set of 1..4: t;
    constraint fzn2amo_set_of([true,p],[a,b],s); constraint fzn2amo_set_of([true,true],[b,2],t);
    var bool: truth :: output_var; var 0..9: size :: output_var; var set of 1..4: hidden;
    var set of 1..4: shown :: output_var;"""
OPERATIONS = {
    "union": set.union,
    "intersect": set.intersection,
    "diff": set.difference,
    "symdiff": set.symmetric_difference,
}
RELATIONS = {
    "eq": set.__eq__,
    "subset": set.issubset,
    "superset": set.issuperset,
    "lt": lambda left, right: sorted(left) < sorted(right),
}


@pytest.mark.parametrize("is_wide", [True, False])
@pytest.mark.parametrize(("left", "right"), [("s", "t"), ("s", "u"), ("u", "t"), ("{1,3}", "s")])
@pytest.mark.parametrize(("operation", "relation"), list(zip(OPERATIONS, RELATIONS, strict=True)))
def test_set_constraints_on_elements(monkeypatch, operation, relation, left, right, is_wide):
    monkeypatch.setattr(sets, "is_small", lambda *_: not is_wide)
    found = solutions(
        f"""{HEADER} constraint set_{operation}({left},{right},hidden);
        constraint set_card(hidden,size); constraint set_union(hidden,{{}},shown);
        constraint set_{relation}_reif({left},{right},truth); solve satisfy;"""
    )
    expected = []
    subsets = set(), {2}, {3}, {2, 3}
    for a, b, p, u in itertools.product((1, 2, 3), (1, 2, 3, 4), (False, True), subsets):
        named = {"s": {a, b} if p else {a}, "t": {b, 2}, "u": u, "{1,3}": {1, 3}}
        result = OPERATIONS[operation](named[left], named[right])
        truth = RELATIONS[relation](named[left], named[right])
        if 4 not in named["s"]:
            expected.append((a, b, p, sorted(u), truth, len(result), sorted(result)))
    rows = [[v if isinstance(v, int) else list(v) for v in each.values()] for each in found]
    assert sorted(map(tuple, rows)) == sorted(expected)


def test_the_universe_of_a_set_of_elements_costs_nothing():
    wide = 10**12
    (solution,) = run(
        f"""var 1..{wide}: a :: output_var; var 1..{wide}: b :: output_var; var set of 1..{wide}: s;
        constraint fzn2amo_set_of([true,true],[a,b],s); constraint set_in({wide - 7},s);
        constraint set_card(s,1); solve satisfy;"""
    ).solutions
    assert as_mapping(solution.outputs) == {"a": wide - 7, "b": wide - 7}
