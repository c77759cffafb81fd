"""`--explain` and `--dot`."""

import itertools
import re
import shutil
from xml.etree import ElementTree

import pytest

from fzn2amo.errors import Error
from fzn2amo.flatzinc.annotations import quoted
from tests.support import commands
from tests.support.commands import ROOT, run_fzn2amo, run_minizinc
from tests.support.solving import run

HOSTILE = 'a"]; x -> y [label="\\N &lt; <b> \x1b[2J\n' + "long " * 40


def figure_1(name="figure 1"):
    return f"""
        var bool: a; var bool: b; var bool: c; var bool: d;
        array [1..4] of var bool: x :: output_array([1..4]) = [a,b,c,d];
        constraint bool_lin_le([2,3,4,5],x,7) :: mzn_constraint_name({quoted(name)});
        constraint bool_clause([],[a,b]);
        constraint bool_clause([],[c,d]);
        solve satisfy;"""


def explanation(text, **options):
    (report,) = run(text, explain=True, **options).explanations
    return report


def sum_row(report, number=1):
    """Terms, encoding, clauses, and clauses without groups."""
    (row,) = [line for line in report.splitlines() if line.startswith(f"{number:>2} ")]
    return row.replace(",", "").split()[-4:]


def picture(tmp_path, text, **options):
    run(text, dot=str(tmp_path / "sum.dot"), **options)
    return (tmp_path / "sum.dot").read_text()


def explain_model(tmp_path, model, *flags):
    (tmp_path / "model.mzn").write_text(model)
    return run_minizinc("--explain", *flags, tmp_path / "model.mzn", check=True).stderr


@pytest.mark.parametrize("encoding", ["mdd", "totalizer", "watchdog"])
def test_the_size_without_groups_is_the_size_with_detection_off(encoding):
    grouped = sum_row(explanation(figure_1(), pb_encoding=encoding))
    plain = sum_row(explanation(figure_1(), pb_encoding=encoding, detect="none"))
    assert grouped[:2] == ["4", encoding]
    assert grouped[3] == plain[2] == plain[3]
    assert int(grouped[2]) < int(plain[2])


def test_groups_and_shares_are_in_the_models_words():
    report = explanation(figure_1())
    assert re.search(r"2 at-most-one groups of 2, such as {x\[[13]\], x\[[24]\]}", report)
    assert re.search(r"67% +2  bool_clause \(2 flat constraints\)", report)
    assert re.search(r'33% +1  "figure 1"', report)


def test_explaining_changes_no_answer_and_stays_off_stdout():
    plain, told = (run_fzn2amo("-a", *f, "-", input=figure_1()) for f in ([], ["--explain"]))
    assert sorted(told.stdout.splitlines()) == sorted(plain.stdout.splitlines())
    assert told.stderr.startswith("The formula has 3 clauses.")


def test_parallel_runs_explain_once():
    result = run_fzn2amo("--explain", "-p", "2", "--without", "dive", "-", input=figure_1())
    assert result.stderr.count("The formula has") == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("solve satisfy;", "No sum"),
        ("var 1..3: x; constraint int_lt(x,1); solve satisfy;", "no solution"),
    ],
)
def test_models_with_nothing_to_explain(text, words):
    assert words in explanation(text)


def test_a_huge_model_takes_one_screen():
    size, names = 1500, [f"v{'_very' * 30}_long_{i}" for i in range(1500)]
    items = [f"var 0..3: {name} :: output_var;" for name in names]
    for i in range(size - 2):
        terms, title = ",".join(names[i : i + 3]), quoted(f"{i} {HOSTILE}")
        items.append(
            f"constraint int_lin_le([2,3,5],[{terms}],17) :: mzn_constraint_name({title});"
        )
    lines = explanation("\n".join([*items, "solve satisfy;"])).splitlines()
    assert "Largest sums, of 1,498" in lines[2]
    assert len(lines) <= 24
    assert all(len(line) <= 100 and line.isprintable() for line in lines)


def test_views_are_named_through_minizinc():
    result = run_minizinc("--explain", ROOT / "examples/menu.mzn", check=True)
    assert (
        "4 exactly-one groups of 3, such as {dish[1] = 1, dish[1] = 2, dish[1] = 3}"
        in result.stderr
    )
    assert all(words in result.stderr for words in ('"budget"', "the objective", "--keep-paths"))
    assert "enjoyment = 33;" in result.stdout


def test_paths_give_lines_loop_values_and_hidden_names(tmp_path):
    model = """array[1..3] of var 1..4: hidden; var 1..4: shown;
        constraint forall(k in 5..5)(
          sum(i in 1..3)((i + k) * (hidden[i] = 2 /\\ shown = i)) + 7 * (hidden[1] > 2) +
          4 * (hidden[2] > 2) + 3 * (hidden[3] > 2) <= 12);
        output [show(shown)];"""
    report = explain_model(tmp_path, model, "--keep-paths")
    assert "model.mzn:2, k=5" in report
    assert re.search(r"hidden\[#\d\] = 2 /\\ shown = \d|shown = \d /\\ hidden\[#\d\] = 2", report)
    assert "X_INTRODUCED" not in report
    assert "--keep-paths" not in report


def test_a_path_names_an_output_array_that_minizinc_renamed():
    path = ':: mzn_path("m.mzn|3|28|3|28|id|grid;|0|0|0|0|il|{};")'
    cells = [f"X_INTRODUCED_{i}_" for i in range(3)]
    items = [f"var 0..3: {cell} {path.format(i)};" for i, cell in enumerate(cells)]
    report = explanation(f"""{"".join(items)}
        array [1..3] of var int: X_INTRODUCED_9_ :: output_array([1..3]) = [{",".join(cells)}];
        constraint int_lin_le([2,3,5],X_INTRODUCED_9_,17); solve satisfy;""")
    assert "2*grid[#1] + 3*grid[#2] + 5*grid[#3]" in report


def test_reified_comparisons_and_set_members_are_described():
    report = explanation("""
        var 0..3: x :: output_var; var 0..3: y :: output_var; var set of 1..1: s :: output_var;
        var bool: X_INTRODUCED_1_; var bool: X_INTRODUCED_2_; var bool: p; var bool: q;
        constraint int_le_reif(x,y,X_INTRODUCED_1_) :: defines_var(X_INTRODUCED_1_);
        constraint set_in_reif(1,s,X_INTRODUCED_2_) :: defines_var(X_INTRODUCED_2_);
        constraint bool_lin_le([2,3,4,5],[X_INTRODUCED_1_,X_INTRODUCED_2_,p,q],9);
        solve satisfy;""")
    assert "no groups: 2*(x - y <= 0) + 3*(1 in s) + 4*p + 5*q" in report


def test_products_and_their_bits_are_described(tmp_path):
    model = "var 0..400: a; var 0..400: b; constraint a * b = 391 + a;"
    report = explain_model(tmp_path, model, "--int-encoding", "binary")
    assert "(a * b)" in report
    assert re.search(r"bit \d of [ab]", report)
    assert "X_INTRODUCED" not in report


def accepts(text, holds):
    """Follow the picture: the heaviest solid edge whose label holds, or else the dashed one."""
    node = re.search(r"^  (n\d+) \[", text, re.MULTILINE)[1]
    while node not in ("true", "false"):
        choices = [(0, re.search(rf"{node} -> (\w+) \[style=dashed", text)[1])]
        for child, label in re.findall(rf'{node} -> (\w+) \[label="(.*)"', text):
            branches = re.findall(r" (.+?) \(\+(\d+)\) ", label)
            choices += [(int(weight), child) for words, weight in branches if holds(words)]
        node = max(choices)[1]
    return node == "true"


@pytest.mark.parametrize(("detect", "nodes"), [("none", 6), ("eo", 2)])
def test_the_picture_of_figure_1_accepts_what_the_sum_does(tmp_path, detect, nodes):
    text = picture(tmp_path, figure_1(), detect=detect)
    assert len(re.findall(r'n\d+ \[label="<=', text)) == nodes
    for chosen in itertools.product((0, 1, 2), (0, 3, 4)):
        expected = sum(i + 1 for i in chosen if i) <= 7
        assert accepts(text, {f"x[{i}]" for i in chosen}.__contains__) == expected


def test_the_picture_of_an_integer_sum_accepts_what_the_sum_does(tmp_path):
    model = """var 0..3: x; var {0,2,5}: y; var 1..4: z;
        constraint int_lin_le([3,-2,2],[x,y,z],8); solve satisfy;"""
    text = picture(tmp_path, model, pb_encoding="adder")
    for x, y, z in itertools.product(range(4), (0, 2, 5), range(1, 5)):
        values = {"x": x, "y": y, "z": z}
        accepted = accepts(text, lambda words, values=values: eval(words, {}, values))
        assert accepted == (3 * x - 2 * y + 2 * z <= 8)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_shows_a_hostile_name_as_text(tmp_path):
    svg = commands.run(["dot", "-Tsvg"], input=picture(tmp_path, figure_1(HOSTILE)), check=True)
    tree = ElementTree.fromstring(svg.stdout)
    assert len(tree.findall(".//*[@class='node']")) == 4
    assert 'a"]; x -> y [label="\\\\N &lt; <b> \\x1b[2J\\n' in "".join(tree.itertext())


def test_dot_sum_follows_the_numbers_of_the_explanation(tmp_path):
    path = tmp_path / "sum.dot"
    flags = ["--explain", "--dot", path, "--dot-sum", "2"]
    report = run_minizinc(*flags, ROOT / "examples/menu.mzn", check=True).stderr
    assert re.search(r'^ 2 "(\w+)', report, re.MULTILINE)[1] in path.read_text()


def test_a_sum_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(Error, match="no sum 2; the formula has 1"):
        picture(tmp_path, figure_1(), dot_sum=2)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("least", "count"), [(2, 1), (4, 0)])
def test_with_no_sum_left_to_draw_the_model_is_still_solved(tmp_path, least, count):
    model = f"var 1..3: x :: output_var; constraint int_le({least}, x); solve satisfy;"
    recorder = run(model, dot=str(tmp_path / "sum.dot"))
    assert recorder.warnings == ["--dot: no sum is left to draw, so no file is written"]
    assert (len(recorder.solutions), recorder.is_exhausted) == (count, not count)
    assert not list(tmp_path.iterdir())


def test_a_diagram_that_is_too_large_is_refused(tmp_path):
    model = """var 0..9000: x; var 0..9000: y; var 0..9000: z;
        constraint int_lin_le([1009,1013,1019],[x,y,z],9000000); solve satisfy;"""
    with pytest.raises(Error, match="limit of 100,000 edges"):
        picture(tmp_path, model)
