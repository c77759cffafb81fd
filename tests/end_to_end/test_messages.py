"""Warnings and errors speak of the model, and never of the names that MiniZinc makes up."""

import re

import pytest

from tests.support.commands import run_fzn2amo, run_minizinc

HIDDEN = "var 1..2: k; output [show(k)];\n"
PAIR = "array [4..5] of var int: a; constraint a[4] != a[5];"
BIG_SETS = "array [1..2] of var set of 1..2000000: s; constraint card(s[1]) < card(s[2]);"


@pytest.mark.parametrize(
    ("model", "flags", "message"),
    [
        (PAIR.replace("4", "1").replace("5", "2"), [], r"assuming a\[1\] in"),
        (
            HIDDEN + PAIR,
            ["--keep-paths"],
            r"a\[#1\] in",
        ),
        (HIDDEN + "constraint let { var int: t } in t != k;", [], "unnamed value.*--keep-paths"),
        (HIDDEN + "constraint let { var int: t } in t != k;", ["--keep-paths"], r"m\.mzn:2\) in"),
        ("array [1..1] of var int: a; solve maximize a[1];", [], r"a\[1\] runs into the end"),
        ("\n" + BIG_SETS, ["--keep-paths"], r"m\.mzn:2: set s\[1\] passes the limit"),
    ],
)
def test_a_message_gives_a_name_or_a_place(tmp_path, model, flags, message):
    (tmp_path / "m.mzn").write_text(model)
    errors = run_minizinc(*flags, tmp_path / "m.mzn").stderr
    assert re.search(message, errors)
    assert "X_INTRODUCED" not in errors


def test_an_element_has_the_index_that_its_array_is_printed_with():
    """MiniZinc 2.10 writes such an array from index 1 and without its name, so this is FlatZinc."""
    text = """var int: X_INTRODUCED_0_;
        array [1..1] of var int: a :: output_array([4..4]) = [X_INTRODUCED_0_]; solve satisfy;"""
    assert "assuming a[4] in" in run_fzn2amo("-", input=text).stderr
