"""The domains that variables get when they are declared without one."""

import random

import pytest

from fzn2amo.flatzinc.reader import parse
from fzn2amo.intset import IntSet
from fzn2amo.lower.domains import Wanted, first_domains, needed_ranges
from tests.fuzz.generator import generate
from tests.support.solving import optimum, solutions
from tests.support.unbounded import nearby_solutions, random_model

WORD = 2**31


def inferred(declarations, *constraints):
    """Each variable's bounds by name, and the names of those with an assumed one."""
    body = "".join(f"constraint {constraint};" for constraint in constraints)
    flat = parse(f"{declarations} {body} solve satisfy;")
    domains, assumed = first_domains(flat)
    bounds = {x.name: (d.lo, d.hi) for x, d in zip(flat.variables, domains, strict=True) if d}
    return bounds, [x.name for x in assumed]


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        ("int_eq(x,a)", (-3, 5)),
        ("int_eq_reif(a,x,true)", (-3, 5)),
        ("int_lin_eq([2,-3],[x,a],1)", (-4, 8)),
        ("int_plus(a,x,7)", (2, 10)),
        ("int_times(a,a,x)", (0, 25)),
        ("int_times(x,x,a)", (-2, 2)),
        ("int_times(x,a,12)", (-12, 12)),
        ("int_div(20,a,x)", (-20, 20)),
        ("int_div(x,2,a)", (-7, 11)),
        ("int_mod(-20,a,x)", (-4, 0)),
        ("int_pow(2,a,x)", (0, 32)),
        ("int_abs(x,a)", (-5, 5)),
        ("int_max(a,1,x)", (1, 5)),
        ("array_int_minimum(x,[a,2])", (-3, 2)),
        ("array_int_element(x,[4,5,6],a)", (1, 3)),
        ("array_var_int_element(a,[a,9],x)", (-3, 9)),
        ("set_in(x,{2,8})", (2, 8)),
    ],
)
def test_bounds_follow_from_a_constraint(constraint, expected):
    assert inferred("var -3..5: a; var int: x;", constraint) == ({"a": (-3, 5), "x": expected}, [])


def test_bounds_pass_along_a_chain_in_any_order():
    declarations = "".join(f"var int: x{n};" for n in range(200))
    links = [f"int_lt(x{n},x{n + 1})" for n in (*range(0, 199, 2), *range(197, 0, -2))]
    bounds, assumed = inferred(declarations, *links, "int_le(0,x0)", "int_le(x199,1000)")
    assert (bounds["x100"], assumed) == ((100, 901), [])


def test_a_product_of_assumed_ranges_gets_the_range_that_it_needs():
    bounds, assumed = inferred("var int: z; var int: x; var int: y;", "int_times(x,y,z)")
    assert bounds["x"] == bounds["y"] == (-WORD, WORD - 1)
    assert bounds["z"] == (-WORD * (WORD - 1), WORD * WORD)
    assert assumed == ["x", "y"]


def test_an_assumed_range_passes_the_constants():
    bounds, _ = inferred("var int: x;", f"int_lt({2**40},x)")
    assert bounds["x"][0] == 2**40 + 1 < bounds["x"][1]


def test_a_cycle_that_creeps_is_cut_off():
    bounds, _ = inferred("var int: x; var int: y;", "int_lt(x,y)", "int_lt(y,x)")
    assert bounds["x"][1] - bounds["x"][0] > WORD


def test_crossed_bounds_leave_no_solution():
    text = "var int: x; constraint int_le(x,1); constraint int_le(2,x); solve satisfy;"
    assert solutions(text) == []


def test_an_integer_used_only_under_a_condition_covers_its_partner():
    text = """var 5000000000..5000000002: x; var int: z; var bool: b;
        constraint int_eq_imp(x,z,b); constraint bool_clause([b],[]); solve maximize z;"""
    assert optimum(text) == 5000000002


def test_inferred_domains_lose_no_solution_of_random_models():
    checked = 0
    for seed in range(300):
        case, table = generate(seed)
        erased = [x for x in case.flat.variables if x.kind == "int" and (seed + x.index) % 3]
        for index, variable in enumerate(case.flat.variables):
            variable.index = index
            variable.domain = None if variable in erased else variable.domain
        domains, assumed = first_domains(case.flat)
        for variable in () if assumed else erased:
            assert not IntSet.of(table.column(variable)) - domains[variable.index], case.text()
            checked += 1
    assert checked > 100


@pytest.mark.parametrize(
    "logic",
    [
        ("bool_clause([p],[q])", "bool_clause([q,r],[])"),
        ("bool_not(p,q)", "array_bool_or([r,s],true)", "bool_not(s,q)"),
        (
            "array_bool_and([q,s],false)",
            "bool_or(p,q,true)",
            "bool_le_reif(s,q,true)",
            "bool_or(r,s,true)",
        ),
        ("int_le_reif(a,2,q)", "int_lt_reif(2,a,s)", "bool_le(q,p)", "bool_le(s,r)"),
        ("set_in_reif(a,-3..4,q)", "int_eq_reif(a,5,s)", "bool_le(q,p)", "bool_le(s,r)"),
    ],
)
def test_bounds_pass_through_cases_of_which_one_must_hold(logic):
    declarations = "var -3..5: a; var int: x;" + "".join(f"var bool: {b};" for b in "pqrs")
    cases = "int_lin_eq_reif([1,-10],[x,a],0,p)", "int_eq_imp(x,70,r)"
    assert inferred(declarations, *cases, *logic) == ({"a": (-3, 5), "x": (-30, 70)}, [])
    assert inferred(declarations, *cases, *logic[1:])[1] == ["x"]


def test_only_what_is_printed_is_cut_to_64_bits():
    declarations = f"var 0..{2**40}: a; var int: shown :: output_var; var int: hidden;"
    bounds, assumed = inferred(declarations, "int_times(a,a,shown)", "int_times(a,a,hidden)")
    assert (bounds["shown"], assumed) == ((0, 2**63 - 1), ["shown"])
    assert inferred(declarations, "int_times(a,a,hidden)")[0]["hidden"] == (0, 2**80)


def test_needed_ranges_keep_a_solution_as_good_as_any_that_is_wanted():
    narrowed = 0
    for seed in range(70):
        rng = random.Random(seed)
        flat = parse(random_model(rng))
        sense, objective, _ = flat.solve
        sign = -1 if sense == "maximize" else 1
        cutoff = None if objective is None else rng.choice([None, rng.randint(-6, 6)])
        ranges = needed_ranges(flat, Wanted(cutoff, every_output=False))
        costs = {True: [], False: []}
        for values in nearby_solutions(flat):
            cost = 0 if objective is None else sign * values[objective.index]
            if cutoff is None or cost < sign * cutoff:
                assert ranges is not None, seed
                inside = all(lo <= values[x.index] <= hi for x, (lo, hi) in ranges.items())
                costs[inside].append(cost)
        if costs[False]:
            assert min(costs[True]) <= min(costs[False]), seed
            narrowed += 1
    assert narrowed > 3
