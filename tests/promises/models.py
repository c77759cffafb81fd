"""Small models with known answers."""

from itertools import product

_WEIGHTS, _PROFITS = (3, 5, 4, 6), (4, 8, 6, 10)
_SUM = """
    var 0..1: a; var 0..1: b; var 0..1: c; var 0..1: d; var 0..28: profit :: output_var;
    array [1..4] of var int: take :: output_array([1..4]) = [a, b, c, d];
    constraint int_lin_le([1, 1], [a, b], 1);
    constraint int_lin_le([3, 5, 4, 6], take, 10);
    constraint int_lin_eq([4, 8, 6, 10, -1], [a, b, c, d, profit], 0) :: defines_var(profit);
"""
SATISFY = _SUM + "solve satisfy;"
MAXIMISE = _SUM + "solve maximize profit;"
BEST = {"profit": 16, "take": [0, 0, 1, 1]}
BEST_TEXT = "profit = 16;\ntake = array1d(1..4, [0, 0, 1, 1]);\n----------\n==========\n"
SOLUTIONS = [
    {"profit": sum(map(int.__mul__, take, _PROFITS)), "take": list(take)}
    for take in product((0, 1), repeat=4)
    if take[0] + take[1] <= 1 and sum(map(int.__mul__, take, _WEIGHTS)) <= 10
]
# Its first solution is the worst, since the annotation leads.
CLIMB = """
    var 1..5: x :: output_var;
    solve :: int_search([x], input_order, indomain_min, complete) maximize x;
"""
