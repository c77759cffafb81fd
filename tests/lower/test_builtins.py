"""Every builtin's whole solution set: on random calls, and on grids with its meaning restated."""

from fractions import Fraction
from itertools import combinations, product
from math import trunc
from random import Random

import pytest

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Solve
from tests.fuzz.builder import Builder
from tests.fuzz.calls import BUILTINS, post_call
from tests.fuzz.generator import finish
from tests.fuzz.judge import judge
from tests.support.solving import solutions

both_encodings = pytest.mark.parametrize("int_encoding", ["auto", "binary"])


def rows(declarations, constraint, **options):
    """All solutions, as sorted tuples. `declarations` maps names to types; a set is a list."""
    text = "".join(f"var {type_}: {name} :: output_var;\n" for name, type_ in declarations.items())
    found = solutions(f"{text}constraint {constraint};\nsolve satisfy;\n", **options)
    plain = [[solution[name] for name in declarations] for solution in found]
    return sorted(tuple(v if isinstance(v, int) else sorted(v) for v in row) for row in plain)


@both_encodings
@pytest.mark.parametrize("name", BUILTINS)
def test_random_calls_match_brute_force(name, int_encoding, tmp_path):
    """The calls mix variables, repeated variables and constants, so results are also negated."""
    for seed in range(4):
        builder = Builder(Random(f"{name} {int_encoding} {seed}"), room=60)
        post_call(builder, name)
        options = {"all_solutions": True, "int_encoding": int_encoding, "without": "dive"}
        case, table = finish(builder, Solve("satisfy"), options)
        assert judge(case, table, tmp_path / "case.fzn") is None, case.text()


FUNCTIONS = {
    "int_times": lambda a, b: a * b,
    "int_div": lambda a, b: trunc(Fraction(a, b)),
    "int_mod": lambda a, b: a - b * trunc(Fraction(a, b)),
    "int_pow": lambda a, b: trunc(Fraction(a) ** b),
    "int_min": min,
    "int_max": max,
}


@both_encodings
@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize(
    ("lefts", "rights"),
    [
        (range(-4, 5), range(-3, 4)),
        (range(1, 6), range(-4, -1)),
        (range(-7, 8), [-2]),
        ([-7], range(-3, 4)),
        ([0, 1], [-5, 0, 2, 3]),
        ([-30, 4, 17], range(4)),
    ],
)
def test_functions_of_two_integers(name, lefts, rights, int_encoding):
    expected = []
    for a, b in product(lefts, rights):
        try:
            expected.append((a, b, FUNCTIONS[name](a, b)))
        except ZeroDivisionError:
            continue
    types = {"a": str(set(lefts)), "b": str(set(rights)), "c": "int"}
    assert rows(types, f"{name}(a,b,c)", int_encoding=int_encoding) == sorted(expected)


@both_encodings
@pytest.mark.parametrize(
    ("declarations", "constraint", "count"),
    [
        ({"a": "-5..5", "b": "-5..5"}, "int_mod(a,b,b)", 0),
        ({"a": "-5..-1", "b": "-5..-1"}, "int_mod(b,b,a)", 0),
        ({}, "array_bool_and([],false)", 0),
        ({"x": "1..2", "y": "1..2"}, "int_lin_le([-1073741824,1],[x,y],-2147483648)", 0),
        ({}, "set_lt({3},{4})", 1),
        ({"x": "-2..2", "y": "-2..2", "z": "int"}, "int_pow(x,y,z)", 23),
        ({"a": "-2..2", "b": "-2..2", "c": "int"}, "int_div(a,b,c)", 20),
        ({"x": "-3..3"}, "int_pow_fixed(x,1000000001,x)", 3),
        ({"i": "-5..5", "x": "1..3"}, "array_var_int_element(i,[],x)", 0),
        ({"x": "1..3"}, "array_int_maximum(x,[])", 0),
    ],
)
def test_traps_of_other_backends(declarations, constraint, count, int_encoding):
    assert len(rows(declarations, constraint, int_encoding=int_encoding)) == count


@both_encodings
@pytest.mark.parametrize("entries", ["[7,3,7,9,-2]", "[7,x,7,9,x]"])
def test_element_with_an_index_of_two_coordinates(entries, int_encoding):
    """The index passes both ends of the array."""
    name = "array_var_int_element" if "x" in entries else "array_int_element"
    text = f"""
        var 0..2: i :: output_var; var 1..3: j :: output_var; var 3..4: x :: output_var;
        var -2..6: k; var -9..9: y :: output_var;
        constraint int_lin_eq([3,1,-1],[i,j,k],3) :: defines_var(k);
        constraint {name}(k,{entries},y);
        solve satisfy;"""
    expected = [
        (i, j, x, int(entries[1:-1].replace("x", str(x)).split(",")[3 * i + j - 4]))
        for i, j, x in product(range(3), range(1, 4), (3, 4))
        if 1 <= 3 * i + j - 3 <= 5
    ]
    found = solutions(text, int_encoding=int_encoding)
    assert sorted(tuple(solution[name] for name in "ijxy") for solution in found) == expected


SET_RELATIONS = {
    "set_lt": lambda a, b: a < b,  # Python orders lists as MiniZinc orders sets
    "set_le": lambda a, b: a <= b,
    "set_eq": lambda a, b: a == b,
    "set_subset": lambda a, b: set(a) <= set(b),
}


@pytest.mark.parametrize("name", SET_RELATIONS)
def test_set_relations_on_unequal_universes(name):
    lefts, rights = (
        [list(members) for size in range(4) for members in combinations(universe, size)]
        for universe in ((1, 2, 4), (0, 2, 3))
    )
    expected = sorted((a, b, SET_RELATIONS[name](a, b)) for a, b in product(lefts, rights))
    types = {"a": "set of {1,2,4}", "b": "set of {0,2,3}", "r": "bool"}
    assert rows(types, f"{name}_reif(a,b,r)") == expected


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        ("set_subset(s,2..1000000000)", [[], [2]]),
        ("set_lt(s,1..1000000000)", [[], [1], [1, 2]]),
        ("set_eq(s,1..1000000000)", []),
        ("set_intersect(s,2..1000000000,s)", [[], [2]]),
        ("set_diff(s,2..1000000000,s)", [[], [1]]),
        ("set_union(s,2..1000000000,s)", []),
        ("set_union(s,2..1000000000,1..1000000000)", [[1], [1, 2]]),
        ("set_symdiff(s,1..1000000000,2..1000000000)", [[1]]),
        ("array_set_element(2,[1..1000000000,{2}],s)", [[2]]),
        ("set_lt(1..1000000000,1..1000000001)", [[], [1], [1, 2], [2]]),
    ],
)
def test_a_huge_constant_set_is_not_listed(constraint, expected):
    assert rows({"s": "set of 1..2"}, constraint) == [(members,) for members in expected]


def test_a_set_too_large_to_build_names_the_limit():
    with pytest.raises(InputError, match="limit of 1,000,000"):
        rows({"s": "set of 1..1000000000"}, "set_in(1,s)")
