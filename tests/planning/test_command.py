"""The planning flags through the command, with its supervisor."""

import json
import re
from xml.etree import ElementTree

import pytest

from fzn2amo.stopping import StopRule
from tests.promises.models import BEST_TEXT, MAXIMISE
from tests.support.commands import (
    FZN2AMO,
    needs_minizinc,
    run_fzn2amo,
    run_minizinc,
    started,
    wait_until,
)


def hard(goal="minimize top"):
    """`top` is 14 at once, and the bound stays at 10: no rule here counts pigeons with guards."""
    names = [f"x{k}" for k in range(14)]
    lines = ["var 10..14: top :: output_var; var 0..9: other :: output_var;"]
    lines += [f"var 1..14: {name};" for name in names]
    constraints = [f"constraint int_le({name}, top);" for name in names]
    for k, first in enumerate(names):
        for second in names[:k]:
            lines += [f"var bool: {side}{first}{second};" for side in "ab"]
            constraints += [
                f"constraint int_lin_le_reif([2,-2,1], [{x},{y},other], -1, {side}{first}{second});"
                for side, x, y in (("a", first, second), ("b", second, first))
            ]
            constraints += [f"constraint bool_clause([a{first}{second},b{first}{second}], []);"]
    return "\n".join([*lines, *constraints, f"solve {goal};"])


def test_the_rule_waits_for_a_solution_and_for_each_gain():
    rule = StopRule("10%", 5)
    rule.note(None, 0, now=0)
    assert rule.seconds_left(100) == float("inf")
    rule.note(100, 0, now=100)
    rule.note(100, 89, now=102)
    rule.note(100, 89, now=103)
    assert rule.seconds_left(104) == 3
    rule.note(100, 90, now=104)
    assert rule.seconds_left(104) == 0


def test_an_absolute_gap_is_in_the_units_of_the_model():
    rule = StopRule("0.29", None, scale=100)
    rule.note(130, 100, now=0)
    assert rule.seconds_left(0) > 0
    rule.note(129, 100, now=0)
    assert rule.seconds_left(0) == 0


@pytest.mark.parametrize("flags", [("--gap", "4"), ("--gap", "29%"), ("--stall", "0.05")])
def test_good_enough_claims_no_optimum(flags):
    output = run_fzn2amo(*flags, "-", input=hard(), check=True).stdout
    assert "top = 14;" in output and output.endswith("----------\n")


def test_a_hard_goal_leaves_time_for_the_next():
    model = hard(":: goal_hierarchy([min_goal(top), max_goal(other)]) satisfy")
    with started([*FZN2AMO, "-i", "--param", "rounds.first_goal_ms=1", "-"], stdin=-1) as process:
        process.stdin.write(model)
        process.stdin.close()
        assert any(re.match("other = [1-9]", line) for line in process.stdout)
        process.terminate()


def test_a_state_survives_a_kill(tmp_path):
    (model := tmp_path / "m.fzn").write_text(hard())
    state = tmp_path / "state"
    with started([*FZN2AMO, "--state", state, model]) as process:
        wait_until(lambda: state.exists() and json.loads(state.read_text())["solutions"])
        process.kill()
    values = json.loads(state.read_text())["solutions"][0]["values"]
    output = run_fzn2amo(f"--state={state}", "--stall", "0", model, check=True).stdout
    assert output == f"top = 14;\nother = {values['other']};\n----------\n"
    assert json.loads(state.read_text())["runs"] == 2


@pytest.mark.parametrize(
    ("model", "spoil", "message"),
    [
        (MAXIMISE.replace("10);", "11);"), str, "another model"),
        (MAXIMISE, lambda text: text[:-9], "damaged"),
        (MAXIMISE, lambda text: text.replace('"bound": -16', '"bound": -15'), "damaged"),
        (MAXIMISE, lambda text: text.replace('"version": 1', '"version": 2'), "version 2"),
        (MAXIMISE, lambda _: "[]", "not a saved state"),
    ],
)
def test_a_foreign_state_is_refused_and_kept(tmp_path, model, spoil, message):
    state = tmp_path / "state"
    assert run_fzn2amo("--state", state, "-", input=MAXIMISE).stdout == BEST_TEXT
    state.write_text(text := spoil(state.read_text()))
    result = run_fzn2amo("--state", state, "-p", "2", "-", input=model)
    assert (result.returncode, result.stdout, state.read_text()) == (1, "", text)
    assert message in result.stderr


@pytest.mark.parametrize(("count", "code"), [(25, 0), (26, 1)])
def test_a_state_takes_many_goals_or_says_that_it_cannot(tmp_path, count, code):
    goals = ", ".join(["max_goal(x)"] * count)
    model = f"var 1..2: x :: output_var; solve :: goal_hierarchy([{goals}]) satisfy;"
    for _ in range(2):
        result = run_fzn2amo("--state", tmp_path / "state", "-", input=model)
        assert result.returncode == code
        assert "at most 25" in result.stderr if code else result.stdout.startswith("x = 2;")


def test_the_log_is_a_table_and_the_plot_shows_each_solution(tmp_path):
    result = run_fzn2amo("-v", "-i", "--plot", tmp_path / "p.svg", "-", input=MAXIMISE)
    header, *rows = result.stderr.splitlines()
    assert header.split() == ["time", "best", "bound", "gap", "found", "by"]
    assert all(re.fullmatch(r" *[\d.]+s +\S+ +\d+ +\S+  \w.*", row) for row in rows) and rows
    assert 1 <= len(dots(tmp_path / "p.svg")) <= result.stdout.count("----------")
    assert dots(tmp_path / "p.svg")[-1].startswith("16 at ")


def dots(path):
    return [title.text for title in ElementTree.parse(path).iterfind(".//{*}circle/{*}title")]


def test_a_front_is_printed_in_order_and_drawn(tmp_path):
    flags = "--pareto", "take[4],+profit", "--plot", tmp_path / "p.svg"
    output = run_fzn2amo(*flags, "-", input=MAXIMISE).stdout
    assert re.findall(r"profit = (\d+)", output) == ["14", "16"] and output.endswith("=====\n")
    assert sorted(dots(tmp_path / "p.svg")) == [
        f"take[4] = {k}, profit = {14 + 2 * k}" for k in (0, 1)
    ]


def test_an_unfinished_front_is_not_called_complete():
    output = run_fzn2amo("--pareto", "top,+other", "--stall", "0.02", "-", input=hard()).stdout
    assert "top = 14;" in output and output.endswith("----------\n")


def test_the_annotations_of_diversity_are_followed():
    model = """var 0..9: x :: output_var; var 0..9: y :: output_var; constraint int_eq(y, x);
        solve :: diversity_incremental(3, 50.0) :: diverse_pairwise([x], "manhattan_distance")
        :: diversity_aggregator("min") maximize y;"""
    output = run_fzn2amo("-", input=model.replace("0..9", "0..8")).stdout
    assert re.findall(r"x = (\d)", output) == ["8", "4", "6"] and "before it: 2, 2\n" in output
    assert "cannot follow" in run_fzn2amo("-", input=model.replace("manh", "h")).stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--gap much", "such as 1%"),
        ("--stall nan", "at least 0"),
        ("--pareto a", "two or three"),
        ("--pareto a,nothing", "no variable nothing"),
        ("--plot p.png", ".svg"),
        ("--within 3", "needs --diverse"),
        ("--diverse 2 --state s", "--diverse does not go with --state"),
        ("--start-from no/file", "cannot read"),
        ("--state no/folder", "cannot write"),
    ],
)
def test_a_mistake_is_named(flags, message, tmp_path):
    result = run_fzn2amo(*flags.split(), "-", input=MAXIMISE, cwd=tmp_path)
    assert result.returncode and message in result.stderr and result.stderr.count("\n") == 1


@needs_minizinc
@pytest.mark.parametrize("mode", ["item", "json"])
def test_enums_of_every_kind_are_read_back_through_minizinc(tmp_path, mode):
    (model := tmp_path / "m.mzn").write_text(
        """enum P; enum S = {Off, 'La te'} ++ W(1..2); enum A = anon_enum(2); bool: ill;
        array[P, 0..1] of var S: x; var set of P: t; var A: a;
        constraint x[min(P), 0] = (if ill then 'La te' else W(2) endif) /\\ card(t) = 1;"""
    )
    flags = model, "-D", "P={Ann,Bob}", "--output-mode", mode
    (plan := tmp_path / "plan.dzn").write_text(run_minizinc(*flags, "-Dill=false").stdout)
    result = run_minizinc(*flags, "-Dill=true", "--stay-near", plan)
    assert "% changes: 1\n%   x[Ann,0]: W(2) -> La te\n" in result.stdout and not result.stderr
