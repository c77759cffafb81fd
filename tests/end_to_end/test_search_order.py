"""The order of all solutions through `minizinc`, against Gecode's."""

import pytest

from tests.support.commands import run, run_minizinc

HOLES = "var {1, 2, 5, 6, 14}: a; var {0, 12}: b; var {3, 7, 8, 13}: c;"
LINKED = """var -3..3: x; var {0, 1, 4}: y; var 1..4: i; var bool: p; var bool: q;
    array [1..4] of int: cost = [7, 2, 9, 2];
    constraint x + y != i /\\ (p -> x < y) /\\ (q xor i > 2 \\/ p);"""
SETS = "var set of {2, 3, 6}: r; var set of {4}: s; var set of {1, 7}: t;"


def search(variables, pick, choice, kind="int"):
    return f"{kind}_search([{variables}], {pick}, {choice})"


def then_the_rest(*searches):
    rest = search("x, y, i, p, q", "input_order", "indomain_min")
    return f"seq_search([{', '.join(searches)}, {rest}])"


CASES = [
    (HOLES, search("a, b, c", "input_order", "indomain_median")),
    (HOLES, search("a, b, c", "first_fail", "indomain_max")),
    (HOLES, search("a, b, c", "anti_first_fail", "indomain")),
    (HOLES, search("a, b, c", "anti_first_fail", "indomain_split")),
    (HOLES, search("a, b, c", "smallest", "indomain_min")),
    (HOLES, search("a, b, c", "largest", "indomain_reverse_split")),
    (HOLES, search("a, b, c", "max_regret", "indomain_median")),
    (LINKED, then_the_rest(search("x + y, cost[i]", "input_order", "indomain_max"))),
    (LINKED, then_the_rest(search("abs(x), 3 - 2 * y, -i", "input_order", "indomain_split"))),
    (
        LINKED,
        then_the_rest(
            search("q, not p", "input_order", "indomain_max", "bool"),
            search("p * y, x * y", "input_order", "indomain_reverse_split"),
        ),
    ),
    (LINKED, then_the_rest(search("{i, y}", "input_order", "indomain_max", "set"))),
    (SETS, search("r, s, t", "input_order", "indomain_min", "set")),
    (SETS, search("r, s, t", "first_fail", "indomain_max", "set")),
    (SETS, search("r, s, t", "smallest", "outdomain_min", "set")),
    (SETS, search("r, s, t", "largest", "outdomain_max", "set")),
]


def solutions(path, *flags, solver="fzn2amo"):
    if solver == "gecode":  # the driver that MINIZINC names may have been built without it
        result = run(["minizinc", "--solver", solver, "-a", path])
    else:
        result = run_minizinc("-a", *flags, path)
    assert result.stdout.endswith("==========\n"), result.stderr
    assert "fzn2amo: warning" not in result.stderr
    return result.stdout.split("----------\n")


@pytest.mark.parametrize(("model", "annotation"), CASES, ids=range(len(CASES)))
def test_solutions_come_in_gecodes_order(tmp_path, model, annotation):
    path = tmp_path / "model.mzn"
    path.write_text(f"{model}\nsolve :: {annotation} satisfy;\n")
    assert solutions(path, "--fixed-search") == solutions(path, solver="gecode")
