"""JSON FlatZinc gives the model that the text format gives."""

import json

import pytest

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import parse_annotations
from fzn2amo.flatzinc.reader import parse
from tests.support.flatzinc import plain

JSON = r"""{
"variables": {
  "x": {"type": "int", "domain": [[1, 2], [5, 5]],
        "ann": [{"id": "mzn_path", "args": [{"string": "a \"é\"\n\\:: output_var"}]}]},
  "b": {"type": "bool", "introduced": true, "defined": true},
  "t": {"type": "bool", "domain": [[true, true]]},
  "s": {"type": "set of int", "domain": []},
  "y": {"type": "int", "domain": [[2, 9]], "rhs": "x"}
},
"arrays": {"w": {"a": [1, -1]}, "xs": {"a": ["x", 3]}},
"constraints": [
  {"id": "int_lin_le_reif", "args": ["w", "xs", 0, "b"], "defines": "b", "ann": ["domain"]},
  {"id": "set_subset", "args": ["s", {"set": [[1, 1], [3, 4]]}]}
],
"output": ["y", "xs"],
"solve": {"method": "minimize", "objective": "x", "ann": [
  {"id": "f", "args": ["xs", [{"id": "g", "args": [1.5, true]}], {"set": [[1, 1], [3, 4]]}]}]},
"version": "1.0"
}"""
TEXT = r"""
var {1,2,5}: x :: mzn_path("a \"é\"\n\\:: output_var");
var bool: b :: var_is_introduced :: is_defined_var;
var true: t;
var set of {}: s;
var 2..9: y :: output_var = x;
array [1..2] of var int: xs :: output_array([1..2]) = [x, 3];
constraint int_lin_le_reif([1,-1], xs, 0, b) :: domain :: defines_var(b);
constraint set_subset(s, {1,3,4});
solve :: f(xs, [g(1.5, true)], {1,3,4}) minimize x;
"""


def content(flat):
    """All but the lines, and the spelling of annotations."""
    for variable in flat.variables:
        variable.line, variable.annotations = 0, parse_annotations(variable.annotations)
    constraints = [
        (each.name, each.arguments, each.defines, parse_annotations(each.annotations)[:1])
        for each in flat.constraints
    ]
    return plain([flat.variables, constraints, flat.outputs, flat.solve])


@pytest.mark.parametrize("text", [JSON, json.dumps(dict(reversed(json.loads(JSON).items())))])
def test_json_and_text_give_the_same_model(text):
    assert content(parse(text)) == content(parse(TEXT))


def test_an_alias_may_come_before_its_target():
    aliases = '"p": {"type": "int", "rhs": "q"}, "q": {"type": "int", "rhs": "y"}, "x": {'
    flat = parse(JSON.replace('"x": {', aliases).replace('["y", "xs"]', '["p"]'))
    assert flat.outputs == [("p", None, flat.variables[0])]


def test_items_know_their_lines():
    flat = parse(JSON)
    assert [variable.line for variable in flat.variables] == [3, 5, 6, 7]
    assert [constraint.line for constraint in flat.constraints] == [6, 12, 13]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"set_subset"', '"wobble"', "13: unknown constraint wobble"),
        ('["s", {', '["nobody", {', "13: unknown name nobody"),
        ('["s", {', "[null, {", "13: expected a name"),
        ('"args": ["s"', '"argz": ["s"', '13: .*"args" is a list'),
        ("[1, -1]", "[1]", "12: .*same length"),
        ("[1, -1]", "[1, 9223372036854775808]", "10: .*out of range"),
        ("[1, -1]", "[1 -1]", "10: invalid JSON: expecting ','"),
        ("[[2, 9]]", "[[2]]", "8: a set must be"),
        ('"set of int"', '"float"', r"13: .* but is a var float \(s\)"),
        ('"set of int"', '"string"', "7: s has the unknown type string"),
        ('"rhs": "x"', '"rhs": "y"', "8: unknown name y"),
        ('"t":', '"b":', "6: the name b is declared twice"),
        ('"t":', '"t;\\n":', "6: .* is not a FlatZinc name"),
        ('["y", "xs"]', '["z"]', "15: unknown name z"),
        ('"minimize"', '"solve"', "16: unknown solve method"),
        ('"objective"', '"goal"', '16: minimize needs an "objective"'),
        ('"solve":', '"other":', r"\d+: no solve item"),
        ("1.5", "[" * 300 + "]" * 300, "16: .*limit of 256"),
        ("1.5", "[" * 200_000 + "]" * 200_000, "16: .*limit of 256"),
        (JSON, '{"n": 3}', "1: .*minizinc --solver fzn2amo"),
        (JSON, JSON + "}", "19: invalid JSON: expecting the end"),
    ],
    ids=lambda text: text[:20],
)
def test_an_error_gives_the_file_the_line_and_the_cause(old, new, message):
    with pytest.raises(InputError, match=f"^m.json:{message}"):
        parse(JSON.replace(old, new), "m.json")


def test_no_part_of_a_file_passes_for_the_whole():
    for end in range(1, len(JSON)):
        with pytest.raises(InputError, match="invalid JSON"):
            parse(JSON[:end])
