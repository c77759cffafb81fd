"""`--dimacs` and `--wcnf`: the files mean what the model means, read through their literal map."""

import random

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from fzn2amo.errors import Error
from fzn2amo.intset import IntSet
from tests.support.commands import ROOT, run_minizinc
from tests.support.solving import brute_force, run

MODELS = {
    "sparse and fixed": """
        var {-3,0,4,9}: x :: output_var; var 0..5: y :: output_var; var 2..2: z :: output_var;
        var bool: free :: output_var;
        constraint int_lin_le([2,3,1],[x,y,z],12);""",
    "views": """
        var 1..4: x; var -9..0: down :: output_var; var 0..9: entry :: output_var;
        constraint int_lin_eq([2,1],[x,down],1) :: defines_var(down);
        constraint array_int_element(x,[5,0,9,5],entry) :: defines_var(entry);""",
    "a defined Boolean": """
        var 0..2: x :: output_var; var 0..2: y :: output_var; var bool: b :: output_var;
        constraint int_lt_reif(x,y,b) :: defines_var(b);""",
    "a total of defined Booleans": """
        var bool: p :: output_var; var bool: q :: output_var; var bool: r :: output_var;
        var bool: a; var bool: b; var 0..1: i; var 0..1: j; var 0..5: total :: output_var;
        constraint bool_and(p,q,a) :: defines_var(a);
        constraint bool_and(q,r,b) :: defines_var(b);
        constraint bool2int(a,i) :: defines_var(i);
        constraint bool2int(b,j) :: defines_var(j);
        constraint int_lin_eq([2,3,-1],[i,j,total],0) :: defines_var(total);""",
    "a set": "var set of {1,3,4}: s :: output_var; constraint set_card(s,2);",
    "no solution": "var 1..3: x :: output_var; constraint int_lt(x,1);",
    "no variable": "",
}


def export(tmp_path, kind, text, **options):
    path = tmp_path / f"out.{kind}"
    assert not run(text, **{kind: str(path)}, **options).solutions
    return path.read_text()


def decode(text, model):
    """The output variables, by the rule that the manual gives."""
    holding, values = {"true", *map(str, model)}, {}
    for line in text.splitlines():
        if line.startswith("c map "):
            literal, name, operator, value = line.split()[2:]
            if literal not in holding:
                continue
            if operator == "contains":
                values[name] = IntSet.of([*values.get(name, ()), int(value)])
            elif operator == "+=":
                values[name] += int(value)
            else:
                values[name] = value == "true" if value.isalpha() else int(value)
    return values


def all_models(text):
    cnf = CNF(from_string=text)
    (header,) = [line.split() for line in text.splitlines() if line.startswith("p ")]
    variables, clauses = map(int, header[2:])
    assert (cnf.nv <= variables, len(cnf.clauses)) == (True, clauses)
    if [] in cnf.clauses:
        return []
    with Solver(bootstrap_with=[*cnf.clauses, *([v, -v] for v in range(1, variables + 1))]) as sat:
        return list(sat.enum_models())


@pytest.mark.parametrize("int_encoding", ["order", "binary"])
@pytest.mark.parametrize("name", MODELS)
def test_dimacs_models_decode_to_solutions(tmp_path, name, int_encoding):
    model = MODELS[name] + "solve satisfy;"
    text = export(tmp_path, "dimacs", model, int_encoding=int_encoding)
    decoded = {repr(decode(text, truths)) for truths in all_models(text)}
    expected = set(map(repr, brute_force(model)))
    # An integer stands for all the values that no clause tells apart, so some may be missing.
    assert decoded <= expected
    assert bool(decoded) == bool(expected)
    if name != "sparse and fixed":
        assert decoded == expected


def random_problem(seed):
    pick = random.Random(seed)
    weights = lambda: [pick.randint(-9, 9) for _ in range(5)]  # noqa: E731
    goal, terms = weights(), "x,y,i,j,entry"
    constraints = f"""
        var {{-2,0,1,5}}: x :: output_var; var 1..3: y :: output_var;
        var 0..1: i :: output_var; var 0..1: j :: output_var; var {{-4,2,7}}: entry :: output_var;
        constraint array_int_element(y,[2,-4,7],entry) :: defines_var(entry);
        constraint int_lin_le([1,1],[i,j],1);
        constraint int_lin_le({weights()},[{terms}],{pick.randint(0, 20)});"""
    sense = pick.choice(["minimize", "maximize"])
    objective = f"""
        var -999..999: goal :: output_var;
        constraint int_lin_eq({[*goal, -1]},[{terms},goal],{seed}) :: defines_var(goal);
        solve {sense} goal;"""
    values = [
        sum(weight * solution[name] for weight, name in zip(goal, terms.split(","), strict=True))
        for solution in brute_force(constraints + "solve satisfy;")
    ]
    return constraints + objective, (min if sense == "minimize" else max)(values) - seed


def maxsat_optimum(text):
    figures = dict(line.split()[1:] for line in text.splitlines() if len(line.split()) == 3)
    with RC2(WCNF(from_string=text)) as solver:
        model = solver.compute()
        return int(figures["offset"]) + int(figures["sign"]) * solver.cost, decode(text, model)


@pytest.mark.parametrize("options", [{}, {"int_encoding": "binary"}, {"detect": "none"}], ids=str)
@pytest.mark.parametrize("seed", range(12))
def test_rc2_finds_the_optimum_in_the_wcnf(tmp_path, seed, options):
    model, best = random_problem(seed)
    optimum, solution = maxsat_optimum(export(tmp_path, "wcnf", model, **options))
    assert optimum == solution["goal"] == best


def test_a_wide_objective_pays_for_its_bits(tmp_path):
    model = """var -5..2000000000: x :: output_var; var 0..2000000000: y :: output_var;
        constraint int_lin_le([1,1],[x,y],1234567890); solve maximize x;"""
    text = export(tmp_path, "wcnf", model)
    assert len(text.splitlines()) < 5000
    assert maxsat_optimum(text) == (1234567890, {"x": 1234567890, "y": 0})


def test_a_constant_objective_is_all_offset(tmp_path):
    text = export(tmp_path, "wcnf", "var bool: b :: output_var; solve maximize 7;")
    assert "c offset 7\nc sign -1\n" in text
    assert all(line.startswith("c ") for line in text.splitlines())


def test_weights_beyond_the_format_are_refused_and_the_old_file_stays(tmp_path):
    path = tmp_path / "out.wcnf"
    path.write_text("old")
    with pytest.raises(Error, match=r"2\^63"):
        run(f"var {{{-(2**62)},{2**62}}}: x; solve minimize x;", wcnf=str(path))
    assert path.read_text() == "old"


def test_a_name_cannot_leave_its_comment(tmp_path):
    text = export(tmp_path, "dimacs", "var bool: 'a\u20281 0\x85' :: output_var; solve satisfy;")
    assert [line for line in text.splitlines() if not line.startswith("c ")] == ["p cnf 1 0"]


def test_wcnf_through_minizinc(tmp_path):
    path = tmp_path / "menu.wcnf"
    run_minizinc("--wcnf", path, ROOT / "examples/menu.mzn", check=True)
    optimum, solution = maxsat_optimum(path.read_text())
    assert optimum == 33
    assert {f"dish[{course}]" for course in range(1, 5)} <= solution.keys()
