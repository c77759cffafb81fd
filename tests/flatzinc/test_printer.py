from fzn2amo.flatzinc.printer import format_solution, format_statistics, output_values
from fzn2amo.flatzinc.reader import parse
from fzn2amo.intset import IntSet


def test_a_solution_shows_the_outputs_and_nothing_else():
    flat = parse("""
        var -9..9: x :: output_var; var bool: hidden; var set of 1..3: s;
        var bool: fixed :: output_var = false;
        array [1..2] of var bool: m :: output_array([0..0,-1..0]) = [hidden,false];
        array [1..4] of var set of int: ss :: output_array([1..4]) = [s,{},{2},4..6];
        array [1..0] of var int: e :: output_array([0..1,1..0]) = [];
        solve satisfy;""")
    assert format_solution(output_values(flat, [-1, True, IntSet.of([1, 3])])) == (
        "x = -1;\n"
        "fixed = false;\n"
        "m = array2d(0..0, -1..0, [true, false]);\n"
        "ss = array1d(1..4, [{1,3}, {}, {2}, 4..6]);\n"
        "e = array2d(0..1, 1..0, []);\n"
        "----------\n"
    )


def test_a_huge_set_with_a_gap_is_not_listed():
    flat = parse("var set of int: s :: output_var = {0} union 2..1000000000000; solve satisfy;")
    text = format_solution(output_values(flat, []))
    assert text == "s = 0..0 union 2..1000000000000;\n----------\n"


def test_each_statistic_is_one_line_of_minizinc():
    assert format_statistics({"nodes": 3, "solveTime": 0.1 + 0.2, "name": 'a"\n\\'}) == (
        "%%%mzn-stat: nodes=3\n"
        "%%%mzn-stat: solveTime=0.3\n"
        '%%%mzn-stat: name="a\\"\\n\\\\"\n'
        "%%%mzn-stat-end\n"
    )
