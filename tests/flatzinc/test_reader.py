"""What the text reader makes of good input, and what it says about bad input."""

import codecs
import gzip
import io
import sys
from itertools import product

import pytest

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import parse_annotations
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.model import Annotation
from fzn2amo.flatzinc.reader import parse, read
from fzn2amo.intset import IntSet
from tests.support.flatzinc import passes, plain

MODEL = """% café – naïve
var 1..3: x :: output_var :: mzn_path("é;%");
constraint int_le(x, 2);
solve maximize x;
"""  # noqa: RUF001


def satisfy(items):
    return parse(items + " solve satisfy;")


@pytest.mark.parametrize(
    ("literal", "value"),
    [("010", 10), ("0x1F", 31), ("-0o17", -15), (str(-(2**63)), -(2**63)), ("0" * 5000 + "7", 7)],
    ids=range(5),
)
def test_integer_literals(literal, value):
    assert parse(f"solve minimize {literal};").solve.objective == value


def test_an_alias_and_an_element_domain_narrow_the_variable():
    flat = satisfy("var int: x; var 1..5: y :: output_var = x; array [1..1] of var 4..9: a = [y];")
    (x,) = flat.variables
    assert x.domain == IntSet.span(4, 5)
    assert flat.outputs == [("y", None, x)]


@pytest.mark.parametrize(
    ("item", "constraint"),
    [
        ("var 1..2: x = 3;", ("set_in", (3, IntSet.span(1, 2)))),
        ("array [1..2] of var 1..2: a = [1,3];", ("set_in", (3, IntSet.span(1, 2)))),
        ("var set of 1..2: s = {3};", ("set_subset", (IntSet.of([3]), IntSet.span(1, 2)))),
        ("var true: b = false;", ("bool_eq", (False, True))),
        ("constraint bool_xor(true, false);", ("bool_not", (True, False))),
        ("constraint int_lin_le([1,1], [false,2], 3);", ("int_lin_le", ([1, 1], [0, 2], 3))),
        ("array [1..2] of int: a = [5,6]; constraint int_le(a[2], a[1]);", ("int_le", (6, 5))),
        ("constraint set_in_imp(1, 9..infinity, true);", ("int_le_imp", (9, 1, True))),
        (
            "constraint array_int_maximum(1, [0x1,-2, 3,4,5]);",
            ("array_int_maximum", (1, [1, -2, 3, 4, 5])),
        ),
    ],
)
def test_items_that_become_one_constraint(item, constraint):
    assert [plain(each[:2]) for each in satisfy(item).constraints] == [plain(constraint)]


@pytest.mark.parametrize(
    ("members", "inside"),
    [
        ("1..infinity", lambda x: x >= 1),
        ("-infinity..infinity", lambda x: True),
        ("-infinity..-2 union {0} union 3..infinity", lambda x: x <= -2 or x == 0 or x >= 3),
    ],
)
def test_an_unbounded_set_has_no_end(members, inside):
    reified = satisfy(f"var int: x; var bool: b; constraint set_in_reif(x, {members}, b);")
    declared = satisfy(f"var {members}: x;")
    for x in (-(2**99), *range(-3, 5), 2**99):
        assert completions(reified, [x, inside(x)]) == 1
        assert completions(reified, [x, not inside(x)]) == 0
        assert completions(declared, [x]) == inside(x)


def completions(flat, values):
    """In how many ways the reader's own bools complete `values` to a solution."""
    rests = product([False, True], repeat=len(flat.variables) - len(values))
    return sum(passes(Checker(flat), [*values, *rest]) for rest in rests)


def test_an_array_that_lists_no_elements_makes_its_variables():
    flat = satisfy("array [1..2] of var 1..9: xs :: output_array([1..2]);")
    assert [(v.name, v.domain.hi) for v in flat.variables] == [("xs[1]", 9), ("xs[2]", 9)]
    assert flat.outputs[0].value == flat.variables


def test_empty_index_sets_keep_their_bounds():
    flat = satisfy("array [1..0] of var int: e :: output_array([0..1,5..4]) = [];")
    assert flat.outputs == [("e", ((0, 1), (5, 4)), [])]


def test_words_in_strings_and_arguments_are_not_annotations():
    flat = satisfy(
        'var bool: b :: a(":: output_var", output_var); '
        'constraint bool_eq(b,b) :: a("defines_var(b)"); constraint bool_eq(b,b) :: defines_var(b);'
    )
    assert flat.outputs == []
    assert [each.defines for each in flat.constraints] == [None, flat.variables[0]]


def test_search_annotations_have_their_names_resolved():
    flat = parse(
        "var 1..2: x; array [1..2] of var int: xs = [x,2]; "
        "solve :: seq_search([int_search(xs,smallest), f(xs[1],{1,3},0.5,true)]) "
        ":: odd([|1,2|3,4|]) :: last satisfy;"
    )
    (x,) = flat.variables
    searches = [
        Annotation("int_search", ([x, 2], Annotation("smallest"))),
        Annotation("f", (x, IntSet.of([1, 3]), 0.5, True)),
    ]
    assert flat.solve.annotations == (("seq_search", (searches,)), ("odd", ()), ("last", ()))


def test_the_annotations_of_a_constraint_parse_on_demand():
    flat = satisfy(r'constraint int_le(1,2) :: mzn_constraint_name("a \"b\"; \\") :: domain;')
    assert parse_annotations(flat.constraints[0].annotations) == (
        Annotation("mzn_constraint_name", ('a "b"; \\',)),
        Annotation("domain"),
    )


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("constraint int_le(x, y);", "unknown name y"),
        ("constraint wobble(x);", "unknown constraint wobble"),
        ("constraint int_le(x);", "int_le takes 2 arguments, not 1"),
        ("constraint int_le();", "int_le takes 2 arguments, not 0"),
        ("constraint bool_eq(true, x);", "argument 2 of bool_eq .* var bool, .* var int .x."),
        ("constraint int_le(x, true);", "argument 2 of int_le .* is a bool"),
        ("constraint int_le(x, [1]);", "argument 2 of int_le .* is an array"),
        ("constraint int_lin_le([x], [x], 1);", "argument 1 of int_lin_le .* holds a var int"),
        ("constraint int_lin_le_reif([1,2], [x], 1, true);", "same length, but have 2 and 1"),
        ("array [1..3] of int: a = [1];", "a is declared with 3 elements, but has 1"),
        ("array [0..0] of int: a = [1];", "starts at index 1, not 0"),
        ("array [1..1] of int: a = [1]; int: k = a[2];", "a has no element 2"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "output_array of a"),
        ("array [1..1] of var int: a :: output_var = [x];", "output_var does not fit .* a"),
        ("var bool: x;", "x is declared twice"),
        ("int: k;", "parameter k has no value"),
        ("int: k = x;", "value of k must have the type int"),
        ("var set of int: s;", "s needs a finite universe"),
        ("int: k = 9223372036854775808;", "9223372036854775808 is out of range.*64-bit"),
        ("int: k = " + "9" * 10_000 + ";", r"999\.\.\. is out of range"),
        ("var set of 0.0..1.0: s;", "s is a set of floats"),
        ("constraint float_le(x, 2.0);", "must have the type var float, but is a var int"),
        ("constraint float_le(1.0e999, 2.0);", "inf is not a finite number"),
        ("var float: f; constraint int_le(x, f);", r"type var int, but is a var float \(f\)"),
        ("constraint int_le(x, 1e5);", "type var int, but is a float"),
        ("solve minimize true;", "objective must have the type var int"),
        ("solve satisfy; solve satisfy;", "second solve item"),
        ("constraint int_le(x, 2", "cut short"),
        ('constraint int_le(x, 2) :: name("abc', "cut short"),
        ("constraint int_le(x, 2) :", "cut short"),
        ("constr", "cut short"),
        ("var bool: b;", "no solve item"),
        ("constraint x < 2;", r"syntax error at `<`; expected `\(`$"),
        ("var bool: b solve satisfy;", r"at `solve`; expected `::` or `;` or `=`$"),
        ("array [1..900000] of int: a = [" + "1," * 500_000, "cut short"),
        ('include "globals.mzn";', "syntax error at `include`"),
        ("\x7f\x01", "binary data"),
        ("solve :: " + "a([" * 200_000 + "])" * 200_000 + " satisfy;", "limit of 256 levels"),
        ("array [1..1000000000000] of var int: a;", "limit of 100000000"),
        ("array [1..1000000000000] of int: a = [1];", "limit of 100000000"),
        ("array [1..50000000] of var int: a;", "limit of 1000000 variables"),
    ],
    ids=lambda text: text[:40],
)
def test_an_error_gives_the_file_the_line_and_the_cause(item, cause):
    with pytest.raises(InputError, match=f"^m.fzn:3: .*{cause}") as caught:
        parse(f"% comment\nvar 1..3: x;\n{item}", "m.fzn")
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("fault", ["nobody", "?"])
def test_an_error_inside_a_long_item_gives_its_own_line(fault):
    with pytest.raises(InputError) as caught:
        parse(f"constraint array_int_maximum(\n1, [1,2,\n3,{fault},4,\n5]);")
    assert caught.value.line == 3


def test_no_part_of_a_file_passes_for_the_whole():
    for end in range(len(MODEL.rstrip())):
        with pytest.raises(InputError, match=r"cut short|empty"):
            parse(MODEL[:end])


@pytest.mark.parametrize(
    "data",
    [
        *(MODEL.encode(name) for name in ("utf-8-sig", "cp1252", "utf-16", "utf-32")),
        *(MODEL.encode(name) for name in ("utf-16-le", "utf-16-be")),
        codecs.BOM_UTF16_BE + MODEL.encode("utf-16-be"),
        MODEL.replace("\n", "\r\n").encode(),
        MODEL.replace("\n", "\r").encode(),
        MODEL.replace(" ", "\t").rstrip().encode(),
        MODEL.replace("var 1", "/* ; */ var 1").encode(),
    ],
    ids=range(11),
)
def test_every_way_to_save_a_file_gives_the_same_model(data, tmp_path):
    path = tmp_path / "modèle un.fzn"
    path.write_bytes(data)
    flat = read(str(path))
    assert flat.variables[0].annotations.split() == ["::", "output_var", "::", 'mzn_path("é;%")']
    flat.variables[0].annotations = parse(MODEL).variables[0].annotations
    assert plain(flat) == plain(parse(MODEL, str(path)))


def test_a_dash_reads_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(MODEL.encode("utf-16"))))
    assert plain(read("-")) == plain(parse(MODEL, "<stdin>"))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("m.fzn", b"", "m.fzn:1: the file is empty"),
        ("m.fzn", gzip.compress(MODEL.encode(), mtime=0), "m.fzn:1: binary data"),
        ("m.fzn", MODEL.encode("utf-16")[:-1], "m.fzn:4: .*UTF-16 .* cut short"),
        ("my model.mzn", b"var 1..3: x;", "minizinc --solver fzn2amo 'my model.mzn'$"),
        ("d.dzn", b"n = 3;", "minizinc --solver fzn2amo model.mzn d.dzn$"),
        ("missing.fzn", None, "missing.fzn: cannot read the file: No such file"),
        (".", None, "cannot read the file: Is a directory"),
    ],
    ids=range(7),
)
def test_files_that_are_not_flatzinc(name, data, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if data is not None:
        (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=message):
        read(name)
