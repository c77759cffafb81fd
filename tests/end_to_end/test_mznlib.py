"""The solver library through the real minizinc, each global with only its own include.

Gecode on the standard decompositions is the reference, so this also checks our truth functions.
"""

import json
from functools import cache
from itertools import product

import pytest

from tests.support.commands import run_minizinc
from tests.support.solving import run, solutions

AUTOMATON = "3, {}, array2d(1..3, {}, [2, 1, 0, 3, 3, 1]), 1, {{1, 3}}"
DIAGRAM = "4, [1, 2, 2, 3], 5, [1, 1, 2, 3, 4], [{}, 1..2, {{0, 2}}, {{1}}, 0..1], [2, 3, 4, 4, 0]"
PARTS = "[x[0], x[1]], [x[2], x[3]]"

# The include, a call over `array [0..3] of var 0..2: x`, and how what reaches us must begin.
GLOBALS = [
    ("all_different", "all_different(x[0..2])", "fzn_all_different_int"),
    ("alldifferent_except_0", "alldifferent_except_0(x)", "fzn_alldifferent_except"),
    ("inverse", "inverse(array1d(1..2, x[0..1]), array1d(0..1, x[2..3]))", "fzn2amo_inverse"),
    ("circuit", "circuit(array1d(0..2, x[0..2]))", "fzn2amo_circuit"),
    ("subcircuit", "subcircuit(array1d(0..3, [x[0] + 1, x[1], x[2] + 1, x[3]]))", "fzn2amo_sub"),
    ("table", "table([x[0], x[0], x[1]], [| 1, 2, 0 | 2, 2, 1 | 0, 0, 5 |])", "fzn2amo_table_int"),
    (
        "table",
        "table([v > 0 | v in x[0..1]], [| true, false | false, true |])",
        "fzn2amo_table_bool",
    ),
    ("regular", f"regular(x, {AUTOMATON.format('2', '1..2')})", "fzn2amo_regular"),
    ("regular", f"regular(x, {AUTOMATON.format('0..1', '0..1')})", "fzn2amo_regular"),
    (
        "regular_nfa",
        "regular_nfa(x, 2, 2, [| {1, 2}, {1} | {}, {2} |], 1, {2})",
        "fzn2amo_regular_nfa",
    ),
    ("mdd", f"mdd([x[0], x[1], x[2]], {DIAGRAM.format('{0}')})", "fzn_mdd"),
    ("mdd_nondet", f"mdd_nondet([x[0], x[1], x[2]], {DIAGRAM.format('0..1')})", "fzn_mdd_nondet"),
    ("cumulative", "cumulative([x[0], x[1], 1], [2, x[2], 1], [x[3], 1, 1], 2)", "fzn_cumulative"),
    ("disjunctive", f"disjunctive({PARTS})", "fzn_disjunctive"),
    ("disjunctive_strict", f"disjunctive_strict({PARTS})", "fzn_disjunctive_strict"),
    ("diffn", "diffn([0, x[0]], [0, x[1]], [2, x[2]], [2, x[3]])", "fzn_diffn"),
    ("diffn_nonstrict", "diffn_nonstrict([0, x[0]], [0, x[1]], [2, x[2]], [2, x[3]])", "fzn_diffn"),
    ("global_cardinality", "global_cardinality(x[0..2], [0, 2], [x[3], 1])", "fzn2amo_global"),
    ("global_cardinality", "global_cardinality(x, [0, 2], [1, 0], [2, 1])", "fzn_global_card"),
    (
        "global_cardinality_closed",
        "global_cardinality_closed(x, [0, 2], [x[3], 2])",
        "fzn2amo_global",
    ),
    ("bin_packing", "bin_packing(4, [v | v in x], [1, 2, 3, 2])", "fzn2amo_bin_packing_capa"),
    (
        "bin_packing_capa",
        "bin_packing_capa(array1d(0..1, [3, 5]), [v | v in x], [1, 2, 3, 2])",
        "fzn2amo_bin_packing_capa",
    ),
    (
        "bin_packing_load",
        "bin_packing_load(array1d(0..1, x[0..1]), [x[2], x[3]], [1, 1])",
        "fzn2amo_bin_packing_load",
    ),
    ("lex_less", f"lex_less({PARTS})", "fzn_lex_less_int"),
    ("lex_lesseq", "lex_lesseq([x[0], x[1], x[2]], [x[3], 1])", "fzn_lex_lesseq_int"),
    ("lex_less", "lex_less([x[0] > 0, x[1] > 0], [x[2] > 0, x[3] > 1])", "fzn_lex_less_bool"),
    ("lex_lesseq", "lex_lesseq([x[0] > 0, x[1] > 0], [x[2] > 0, x[3] > 1])", "fzn_lex_lesseq_bool"),
    ("value_precede", "value_precede(2, 0, x)", "fzn_value_precede_int"),
    ("value_precede_chain", "value_precede_chain([2, 0, 1], x)", "fzn_value_precede_chain_int"),
    ("seq_precede_chain", "seq_precede_chain(x)", "fzn_seq_precede_chain_int"),
    ("count_eq", "count_eq(x[0..1], x[2], x[3])", "int_lin_eq"),
    ("knapsack", "knapsack([1, 2], [2, 1], [x[0], x[1]], x[2], x[3])", "int_lin_eq"),
]
ASSIGNMENTS = list(product(range(3), repeat=4))


def minizinc(model, *flags, solver="fzn2amo"):
    """What the driver prints. Any warning is a failure."""
    result = run_minizinc(*flags, "-", input=model, solver=solver)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def flatten(model):
    return minizinc(model, "-c", "--output-fzn-to-stdout", "--no-output-ozn")


def count_solutions(model):
    output = minizinc(model, "-a", "--non-unique")
    assert output.endswith(("==========\n", "=====UNSATISFIABLE=====\n"))
    return output.count("----------")


def model_of(include, constraint):
    return f'include "{include}.mzn"; array [0..3] of var 0..2: x; constraint {constraint};'


def words(found):
    """The values of `x`, the only array. MiniZinc 2.10 renames it."""
    values = (value for solution in found for value in solution.values())
    return sorted(tuple(value) for value in values if isinstance(value, list))


@cache
def reference(include, call):
    model = model_of(include, call) + 'output ["\\([v | v in x])\\n"];'
    lines = minizinc(model, "-a", "-G", "std", solver="gecode").splitlines()
    return sorted(tuple(json.loads(line)) for line in lines if line.startswith("["))


@pytest.mark.parametrize(("include", "call", "native"), GLOBALS, ids=[row[0] for row in GLOBALS])
def test_plain_and_reified(include, call, native):
    expected = reference(include, call)
    assert 0 < len(expected) < len(ASSIGNMENTS)
    plain = flatten(model_of(include, call))
    assert f"constraint {native}" in plain
    assert words(solutions(plain)) == expected
    verdicts = solutions(flatten(model_of(include, f"holds <-> {call}") + "var bool: holds;"))
    assert words(verdicts) == ASSIGNMENTS
    assert words(verdict for verdict in verdicts if verdict["holds"]) == expected


@pytest.mark.parametrize(
    ("include", "call"),
    [row[:2] for row in GLOBALS if row[0] in ("table", "regular", "circuit", "cumulative")],
)
def test_negated(include, call):
    found = words(solutions(flatten(model_of(include, f"not {call}"))))
    assert sorted(found + reference(include, call)) == ASSIGNMENTS


COUNTS = {
    "a table sees a repeated variable": (
        'include "table.mzn"; var 1..2: x; constraint table([x, x], [| 1, 2 | 2, 2 |]);',
        1,
    ),
    "a box of no width may not lie inside another": (
        'include "diffn.mzn"; var 1..1: x; var 0..1: y;'
        "constraint diffn([0, x], [0, y], [2, 0], [2, 1]);",
        0,
    ),
    "a circuit keeps its index set": (
        'include "circuit.mzn"; array [0..2] of var int: x; constraint circuit(x);',
        2,
    ),
    "a fixed subcircuit with a fixed objective": (
        'include "subcircuit.mzn"; constraint subcircuit([2, 1, 3]); solve minimize 3;',
        1,
    ),
    "a path with all its nodes chosen is connected": (
        'include "connected.mzn"; array [1..2] of var bool: edges;'
        "constraint connected([1, 2], [2, 3], [true, true, true], edges);",
        1,
    ),
    "maximum and minimum can be reified": (
        'include "globals.mzn"; var 1..2: x; var 1..2: y;'
        "constraint maximum(2, [x, y]) <-> minimum(1, [x, y]);",
        2,
    ),
    "empty arrays": (
        'include "globals.mzn"; array [1..0] of var 1..2: x; var bool: b;'
        "constraint circuit(x) /\\ subcircuit(x) /\\ inverse(x, x) /\\ seq_precede_chain(x);",
        2,
    ),
    "a set of wide integers": (
        "var 1..3000000: a; var 1..3000000: b;constraint a + b = 4000001 /\\ 2500000 in {a, b};",
        2,
    ),
    "a set of optional integers": (
        "array [1..2] of var opt 1..3: x; constraint card(array2set(x)) = 1;",
        9,
    ),
    "the empty set comes first": ("var set of 1..2: t; var bool: b; constraint b <-> {} <= t;", 4),
    "sets with no possible member": (
        "var set of 1..0: s; var set of 1..0: t; constraint s <= t;",
        1,
    ),
    "a difference of sets with unequal universes": (
        "var set of 1..2: s; var set of 2..4: t; constraint card(s diff t) = 1;",
        16,
    ),
    "a model may include nosets.mzn": (
        'include "nosets.mzn"; var set of 1..2: s; constraint card(s symdiff {2, 3}) = 2;',
        2,
    ),
    "a model may call the functions of nosets.mzn": (
        'include "nosets.mzn"; array [1..2] of var set of {1, 3}: s;'
        "constraint set2bools(s[1])[3] /\\ sum(setarray2bools(s)) = 2;"
        "output [show(set2bools(s[1], 1..3)), show(set2bools(s[2]))];",
        3,
    ),
    "a symmetric difference of sets with unequal universes": (
        "var set of 1..2: s; var set of 2..4: t; constraint card(s symdiff t) = 1;",
        8,
    ),
}


@pytest.mark.parametrize("claim", COUNTS)
def test_solution_count(claim):
    model, count = COUNTS[claim]
    assert count_solutions(model) == count


def test_equalities_in_a_sum_are_fully_reified():
    """Half of an equality would hide from detection that the values exclude each other."""
    flat = flatten("var 1..3: x; var 1..3: y; constraint 2 * (x = 1) + 3 * (x = 2) + (y = 2) >= 3;")
    assert flat.count("constraint int_eq_reif") == 3


def test_a_float_is_refused_by_name():
    result = run_minizinc("-", input="var 0.0..1.0: share; constraint share * share = 0.5;")
    assert result.returncode == 1
    assert "share" in result.stderr


def test_cumulative_gives_the_formula_of_the_explicit_model(tmp_path):
    project = """
        include "cumulative.mzn";
        set of int: Job = 1..6;
        array [Job] of var 0..14: start;
        array [Job] of var 1..3: mode;
        function int: duration(int: j, int: m) = m * m + j mod 2;
        function int: usage(int: j, int: m, int: r) = [7, 3, 2][m] + (j * r) mod 3;
        array [Job] of var int: lasts = [[duration(j, m) | m in 1..3][mode[j]] | j in Job];
        constraint forall (j in 1..3) (start[j] + lasts[j] <= start[j + 3]);
    """
    natural = """constraint forall (r in 1..2) (
        cumulative(start, lasts, [[usage(j, m, r) | m in 1..3][mode[j]] | j in Job], 13));
    """
    explicit = """constraint forall (r in 1..2, t in 0..14) (sum (j in Job, m in 1..3) (
        usage(j, m, r) * (mode[j] = m /\\ start[j] <= t /\\ start[j] > t - duration(j, m))) <= 13);
    """
    found, spelled_out = (
        run(flatten(project + resources), statistics=True, dimacs=str(tmp_path / "out.cnf")).figures
        for resources in (natural, explicit)
    )
    assert found["groups"] == spelled_out["groups"] > 0
    assert found["clauses"] <= spelled_out["clauses"]
