"""Earlier solutions, as MiniZinc and editors save them."""

import json

import pytest

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.reader import parse
from fzn2amo.intset import IntSet
from fzn2amo.saved.enums import Enums
from fzn2amo.saved.invocation import input_words
from fzn2amo.saved.matching import match_solution
from fzn2amo.saved.origin import Origin
from fzn2amo.saved.solution_file import read_solution

MODEL = """
    var 1..3: a; var 1..3: b; var 1..3: c; var bool: p :: output_var;
    var set of 1..3: s :: output_var;
    array [1..4] of var int: X_INTRODUCED_9_ :: output_array([1..4]) = [a, b, c, 1];
    solve satisfy;
"""
OUTPUT_MODEL = """
array [P,1..2] of int: x = array2d(1..2,1..2,X_INTRODUCED_9_);
array [1..2] of string: _enum_to_string_0_P = ["Ann","Bob B"];
array [1..3] of string: _enum_to_string_0_S = ["Off","Early","Late"];
int: cost = sum(x);
"""
GRID = {("x", 1, 1): 3, ("x", 1, 2): 1, ("x", 2, 1): 2, ("x", 2, 2): 2}
STREAM = {"type": "solution", "output": {"dzn": "x = [| 3, 1 | 2, 2 |];\n"}}


def given(tmp_path, contents, output_model=OUTPUT_MODEL, warn=pytest.fail):
    (tmp_path / "m.ozn").write_text(output_model)
    (path := tmp_path / "plan").write_bytes(
        contents if type(contents) is bytes else contents.encode()
    )
    enums = Enums(Origin(str(tmp_path / "m.fzn")))
    found = match_solution(parse(MODEL), read_solution(str(path)), enums, "plan", warn)
    return {(each.name, *each.indices): each.value for each in found}


@pytest.mark.parametrize(
    "contents",
    [
        "x = array2d(1..2, 1..2, [3, 1, 2, 2]);\n----------\n==========\n",
        "x=array2d(P,DAY,[Late,Off,Early,Early])",
        "x = array2d(Ann..'Bob B', 1..2, [3, 1, 2, 2]); cost = 8; _objective = 8;",
        "x = \n[| 'Bob B': Early, Early\n | Ann: Late, Off\n |];",
        "x = [| 2: 1: | Ann: Off, Late, | 'Bob B': 2, 2 |]; /* a\ncomment */",
        "x = [(1, 1): 3, (1, 2): 1, (2, 1): 2, (2, 2): 2];",
        "x = [1, 1, 1, 1];\n----------\n% time\nx = [3, 1, 2, 2];\n----------\nx = [1, ",
        "Running m.mzn\nx = [| 3, 1 | 2, 2 |];\n----------\nFinished in 20msec.",
        "\ufeff% yesterday\r\nx = [| 3, 1 | 2, 2 |];\r\n----------\r\n=====UNKNOWN=====\r\n",
        "x = [| 3, 1 | 2, 2 |];\r\n".encode("utf-16"),
        '% objective: 1\n{"x": [[{"e": "Late"}, "Off"], [2, 2]]}\n----------\n%%%mzn-stat-end\n',
        '{"x": [[1, 1], [1, 1]]}\n{"x": [[3, 1], [2, 2]], "_objective": 3}',
        json.dumps(STREAM) + '\n{"type": "status", "status": "OPTIMAL_SOLUTION"}\n',
    ],
)
def test_every_spelling_gives_the_same_values(tmp_path, contents):
    assert given(tmp_path, contents) == GRID


@pytest.mark.parametrize(
    "contents",
    [
        "s = {Off, Late}; p = true; x = [| _, 1 | <>, _ |];",
        "s = 1..1 union 3..3; p = true; x = [(Ann, 2): Off];",
        '{"s": {"set": [[1, 1], {"e": "Late"}]}, "p": true, "x": [[null, 1]]}',
    ],
)
def test_a_solution_may_be_partial(tmp_path, contents):
    assert given(tmp_path, contents) == {("s",): IntSet.of([1, 3]), ("p",): True, ("x", 1, 2): 1}


def test_what_the_model_has_lost_is_named(tmp_path):
    warnings = []
    found = given(tmp_path, "y = 1; x = [| Ann: Night, 1 | Cai: 1, 1 |];", warn=warnings.append)
    assert found == {("x", 1, 1): "Night", ("x", 1, 2): 1}
    assert warnings == ["plan: the compiled model has no y, Night, x[Cai,1] and 1 more"]


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "holds no solution"),
        ("=====UNSATISFIABLE=====\n", "holds no solution"),
        (b"\1\2\0\0\3", "binary data, not a solution"),
        ("p = true;\n----------\nx = [1,\n;\n----------\n", "plan:4: expected a value, not `;`"),
        ("Ann works late", "expected `=`, not `works`"),
        ('{"x": [1,}', "bad JSON"),
        ("[1, 2]", "expected a JSON object"),
        ("x = " + "[" * 5000, "nested too deeply"),
        ("y = 1;", "which has no y"),
        ("x = 1;", "x is an array"),
        ("x = [1, 2, 3];", "3 values, where 4 fit"),
        ("p = 2;", "true or false for p"),
        ("x = [| 1.5, 1 |];", r"an integer for x\[1,1\]"),
    ],
)
def test_a_bad_file_gets_its_cause(tmp_path, contents, message):
    with pytest.raises(InputError, match=message):
        given(tmp_path, contents)


def test_names_without_a_model_get_advice(tmp_path):
    with pytest.raises(InputError, match=r"what Off stands for.*\.ozn"):
        given(tmp_path, "a = Off;", output_model="")


def test_only_the_input_of_the_calling_command_is_repeated(tmp_path):
    (flags := tmp_path / "ide.mpc").write_text(
        '{"cmdline-data": ["k=2"], "-o": "b.dzn", "-a": true}'
    )
    words = ["-o", "out.dzn", "m.mzn", "--stay-near", "old.dzn", "-Dn=1", "-t", "5", "d.json"]
    kept = list(input_words([*words, "m.mzc.mzn", "--param-file", str(flags)]))
    assert kept == ["m.mzn", "-Dn=1", "d.json", "--cmdline-data", "k=2"]
