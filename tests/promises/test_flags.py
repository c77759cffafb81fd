"""Every flag and flag value of 0.1.0, through the command."""

import json
import os

import pytest

from tests.promises.models import BEST_TEXT, CLIMB, MAXIMISE, SATISFY, SOLUTIONS
from tests.support.commands import pigeons, run_fzn2amo, statistics_of

VALUES = {
    "--detect": ["none", "amo", "eo"],
    "--pb-encoding": ["auto", "mdd", "watchdog", "totalizer", "network", "adder"],
    "--int-encoding": ["auto", "order", "binary"],
    "--strategy": ["auto", "bounds", "cores", "neighbourhoods"],
    "--sat-solver": ["auto", "cadical", "kissat"],
}
PARTS = ["hints", "dive", "lp", "bounds", "cores", "neighbourhoods", "repairs", "bisection"]
STANDARD_FLAGS = ["-a", "-n", "-i", "-f", "-s", "-v", "-r", "-t", "-p"]
OTHER_FLAGS = ["--without", "--external-solver", "--explain", "--dimacs", "--wcnf", "--dot"]


def solve(model, *flags):
    result = run_fzn2amo(*flags, "-", input=model)
    assert result.returncode == 0, result.stderr
    return result


@pytest.mark.parametrize(
    "flags",
    [
        # Without the dive, the formula and the SAT solver have to give the answer.
        *([flag, value, "--without", "dive"] for flag in VALUES for value in VALUES[flag]),
        *(["--without", parts] for parts in [*PARTS, ",".join(PARTS), ""]),
        ["-f", "-r", "12345678901", "-p", "2", "-t", "60000"],
        ["-p", "0"],
    ],
    ids=" ".join,
)
def test_the_optimum_is_proved(flags):
    assert solve(MAXIMISE, *flags).stdout == BEST_TEXT


@pytest.mark.parametrize(
    ("flags", "count"), [(["-a"], len(SOLUTIONS)), (["-n", "0"], len(SOLUTIONS)), (["-n", "3"], 3)]
)
def test_solutions_are_listed(flags, count):
    *listed, status = solve(SATISFY, *flags).stdout.split("----------\n")
    assert len(listed) == len(set(listed)) == count
    assert status == ("==========\n" if count == len(SOLUTIONS) else "")


@pytest.mark.parametrize("flag", ["-a", "-i"])
def test_improving_solutions_are_printed(flag):
    output = solve(CLIMB, flag).stdout
    assert output.startswith("x = 1;\n----------\n")
    assert output.endswith("x = 5;\n----------\n==========\n")


def test_a_time_limit_stops_the_run():
    assert solve(pigeons(20, 19), "-t", "1").stdout == "=====UNKNOWN=====\n"


def test_statistics_and_the_log():
    result = solve(MAXIMISE, "-s", "-v")
    figures = statistics_of(result.stdout)
    assert figures["objective"] == figures["objectiveBound"] == "16"
    assert {"solutions", "initTime", "solveTime", "peakMem"} <= figures.keys()
    assert result.stderr


def test_a_sum_is_explained_and_drawn(tmp_path):
    result = solve(MAXIMISE, "--explain", "--dot", tmp_path / "sum.dot", "--dot-sum", "1")
    assert result.stdout == BEST_TEXT
    assert "clauses" in result.stderr
    assert "digraph" in (tmp_path / "sum.dot").read_text()


def test_formulas_are_written_and_not_solved(tmp_path):
    result = solve(MAXIMISE, "--dimacs", tmp_path / "cnf", "--wcnf", tmp_path / "wcnf")
    assert "----------" not in result.stdout
    assert "\np cnf " in (tmp_path / "cnf").read_text()
    assert "\nh " in (tmp_path / "wcnf").read_text()


def test_an_outside_solver_answers(tmp_path):
    command = f"sh -c 'touch $0; cadical $1' {tmp_path}/called {{}}"
    assert solve(MAXIMISE, "--without", "dive", "--external-solver", command).stdout == BEST_TEXT
    assert (tmp_path / "called").exists()


def test_help_and_version():
    assert run_fzn2amo("--version", check=True).stdout.startswith("fzn2amo ")
    for flag in ("-h", "--help"):
        assert run_fzn2amo(flag, check=True).stdout.startswith("usage: fzn2amo")


def test_minizinc_is_told_of_every_flag(tmp_path):
    settings = {"env": os.environ | {"HOME": str(tmp_path)}, "check": True}
    path = tmp_path / ".minizinc" / "solvers" / "fzn2amo.msc"
    run_fzn2amo("--register", **settings)
    solver = json.loads(path.read_text())
    kinds = {flag: kind for flag, _, kind, _ in solver["extraFlags"]}
    assert solver["id"] == "org.fzn2amo.fzn2amo"
    assert set(STANDARD_FLAGS) <= set(solver["stdFlags"])
    assert {*VALUES, *OTHER_FLAGS, "--dot-sum"} <= kinds.keys()
    for flag, values in VALUES.items():
        assert kinds[flag] == "string" or set(values) <= set(kinds[flag].split(":"))
    run_fzn2amo("--unregister", **settings)
    assert not path.exists()
