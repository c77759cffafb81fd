"""Domains far too wide to list. Each optimum is known by arithmetic."""

import pytest

from tests.support.solving import optimum, solutions


def model(declarations, constraints, goal):
    items = [f"var {declaration} :: output_var" for declaration in declarations]
    items += [f"constraint {constraint}" for constraint in constraints]
    return ";\n".join([*items, f"solve {goal};"])


@pytest.mark.parametrize(
    ("declarations", "constraints", "goal", "expected"),
    [
        pytest.param(
            ["2..1000000: x", "2..1000000: y"],
            [f"int_times(x,y,{999983 * 999979})"],
            "minimize x",
            999979,
            id="product",
        ),
        pytest.param(
            ["1..1000000: x", "1..1000000: y", "int: z"],
            ["int_times(x,y,z)", "int_lin_le([1,1],[x,y],999999)"],
            "maximize z",
            499999 * 500000,
            id="largest product",
        ),
        pytest.param(
            ["1..1000000: x", "1..1000000: y", "0..123456789012: z"],
            ["int_times(x,y,z)"],
            "maximize z",
            max(123456789012 // x * x for x in range(123457, 351365)),
            id="product below a limit",
        ),
        pytest.param(
            ["0..2000000000: x"],
            ["int_mod(x,1009,7)", "int_mod(x,997,5)", "int_mod(x,1013,100)"],
            "minimize x",
            next(x for x in range(7, 2 * 10**9, 1009) if (x % 997, x % 1013) == (5, 100)),
            id="remainders",
        ),
        pytest.param(
            ["0..2000000000: x", "2..1000: y"],
            ["int_mod(x,y,998)"],
            "maximize x",
            1999999998,
            id="remainder by a variable",
        ),
        pytest.param(
            ["int: x", "int: y", "int: z"],
            [
                "int_le(0,y)",
                "int_lin_le([1,1],[x,y],1000000000)",
                "int_lin_le([-1,1],[x,y],-17)",
                "int_le(0,x)",
                "int_lin_eq([1,2,-1],[x,y,z],0)",
            ],
            "maximize z",
            1499999991,
            id="undeclared sum",
        ),
        pytest.param(
            ["{1,5000000000,10000000000}: x", "0..10: y", "0..25000000000: z"],
            ["int_times(x,y,z)"],
            "maximize z",
            25000000000,
            id="sparse factor",
        ),
        pytest.param(
            ["-1000000000..1000000000: x", "-1000000000000..0: y"],
            ["int_pow_fixed(x,3,y)"],
            "minimize x",
            -10000,
            id="cube",
        ),
        pytest.param(
            ["0..1000000000: x", "0..1000000000000000000: y"],
            ["int_pow(3,x,y)"],
            "maximize x",
            37,
            id="exponent",
        ),
        pytest.param(
            ["-1000000000..1000000000: i", "-4000000000..5: x", "int: y", "int: z", "int: m"],
            [
                "array_var_int_element(i,[7,x],y)",
                "int_abs(y,z)",
                "array_int_minimum(m,[z,3000000000])",
            ],
            "maximize m",
            3000000000,
            id="element, absolute value and minimum",
        ),
    ],
)
def test_optimum_is_proved(declarations, constraints, goal, expected):
    # The formula sees only bits, and takes minutes to bound a product of two wide factors.
    is_wide_product = constraints[0] == "int_times(x,y,z)" and "1..1000000: y" in declarations
    options = {"without": ""} if is_wide_product else {}
    assert optimum(model(declarations, constraints, goal), **options) == expected


@pytest.mark.parametrize(
    ("congruences", "expected"),
    [
        ([(4, 1), (6, 3)], range(9, 1000, 12)),
        ([(4, 1), (6, 2)], []),
        ([(40, -1), (-6, -5)], range(-881, 0, 120)),
        ([(90, 0), (-60, 0)], range(-900, 1000, 180)),
        ([(7, 7)], []),
    ],
)
def test_remainders_of_one_variable_combine(congruences, expected):
    constraints = [f"int_mod(x,{modulus},{residue})" for modulus, residue in congruences]
    found = solutions(model(["-1000..1000: x"], constraints, "satisfy"))
    assert sorted(solution["x"] for solution in found) == list(expected)


@pytest.mark.parametrize("options", [{}, {"fixed_search": True, "without": ""}], ids=str)
@pytest.mark.parametrize("shown", ["q", "d"])
def test_a_list_of_solutions_gets_past_wide_gaps(shown, options):
    text = """var 10000000001..10000000003: n; var -2..2: d; var int: q;
        constraint int_div(n, d, q); solve satisfy;"""
    found = solutions(text.replace(f": {shown};", f": {shown} :: output_var;"), **options)
    quotients = {10**10 + 1, 10**10 + 2, 10**10 + 3, 5 * 10**9, 5 * 10**9 + 1}
    sizes = quotients if shown == "q" else {1, 2}
    assert sorted(solution[shown] for solution in found) == sorted(
        sizes | {-solution for solution in sizes}
    )
