"""The command, alone and through MiniZinc, on real models."""

import json
import os
import signal
import sys

import pytest

from fzn2amo import __version__
from fzn2amo.options import TABLE, Options
from tests.support.commands import (
    FZN2AMO,
    KNAPSACK,
    MENU,
    PATIENCE,
    pigeons,
    registered_environment,
    run,
    run_fzn2amo,
    run_minizinc,
    started,
    statistics_of,
)

THREE = "var 1..3: x :: output_var;\nsolve satisfy;\n"


def test_the_table_defines_every_option_and_the_help_shows_it():
    set_by_the_runtime = ["model_command", "question", "rank", "deadline"]
    assert [option.field for option in TABLE] + set_by_the_runtime == list(Options._fields)
    words = run_fzn2amo("--help").stdout.split()
    assert all(option.flag in words for option in TABLE)


def test_version():
    assert run_fzn2amo("--version").stdout == f"fzn2amo {__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "FILE"),
        (["--detect", "all", "m"], "--detect: 'all' is not one of none, amo, eo"),
        (["--without", "lp,luck", "m"], "'luck'"),
        (["-n", "-1", "m"], "-n: expected at least 0"),
        (["-t", "soon", "m"], "-t"),
        (["--dimacs", "", "m"], "--dimacs"),
        (["--colour", "m"], "--colour"),
    ],
)
def test_wrong_usage_is_one_line_and_exit_code_2(arguments, cause):
    result = run_fzn2amo(*arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr


def test_bad_input_is_one_line_and_exit_code_1(tmp_path):
    path = tmp_path / "é b.fzn"
    path.write_text("var 1..3: x;\nconstraint int_le(x, y);\nsolve satisfy;\n")
    result = run_fzn2amo("-s", "-p", 2, path)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert result.stderr.startswith(f"fzn2amo: error: {path}:2: ")


def test_a_model_with_data_gets_the_minizinc_command():
    result = run_fzn2amo("m.mzn", "my data.dzn")
    assert result.returncode == 1
    assert result.stderr.endswith("minizinc --solver fzn2amo m.mzn 'my data.dzn'\n")


def test_the_only_solution_is_followed_by_the_end_of_the_search():
    result = run_fzn2amo("-a", "-", input="var 4..4: x :: output_var;\nsolve satisfy;\n")
    assert (result.returncode, result.stdout) == (0, "x = 4;\n----------\n==========\n")


@pytest.mark.parametrize(
    ("flags", "count", "is_complete"),
    [
        ("", 1, False),
        ("-p 2", 1, False),
        ("-n 2", 2, False),
        ("-a -n 3", 3, False),
        ("-n 4", 3, True),
        ("-n 0", 3, True),
        ("-a -p 2", 3, True),
        (f"-a -r {2**64 - 1} -t {10**400}", 3, True),
    ],
    ids=lambda value: str(value)[:12],
)
def test_solution_counts(flags, count, is_complete):
    lines = run_fzn2amo(*flags.split(), "-", input=THREE).stdout.splitlines()
    assert lines.count("----------") == len({line for line in lines if "x" in line}) == count
    assert ("==========" in lines) == is_complete


@pytest.mark.parametrize("workers", [1, 3])
def test_statistics_of_an_optimum(workers):
    output = run_fzn2amo("-s", "-p", workers, KNAPSACK).stdout
    assert output.startswith("profit = 18;\ntake = array1d(1..5, [0, 1, 0, 1, 0]);\n---")
    statistics = statistics_of(output)
    assert statistics["objective"] == statistics["objectiveBound"] == "18"
    assert {"initTime", "solveTime", "readTime", "lowerTime", "peakMem"} <= set(statistics)


def test_the_formulas_detection_is_timed_apart_from_its_encoding(tmp_path):
    output = run_fzn2amo("-s", "--dimacs", tmp_path / "out.cnf", KNAPSACK).stdout
    assert {"detectTime", "encodeTime"} <= set(statistics_of(output))


def test_an_export_prints_only_the_formula():
    header, *clauses = [
        line
        for line in run_fzn2amo("--dimacs", "/dev/stdout", KNAPSACK).stdout.splitlines()
        if not line.startswith("c")
    ]
    assert header.startswith("p cnf ")
    assert int(header.split()[3]) == len(clauses)


def test_a_full_stdout_is_an_error():
    with open("/dev/full", "w") as full:
        result = run_fzn2amo(KNAPSACK, stdout=full)
    assert result.returncode == 1
    assert result.stderr.endswith("standard output: No space left on device\n")


def test_a_closed_pipe_ends_an_enumeration_quietly(tmp_path):
    (tmp_path / "m.fzn").write_text(THREE.replace("3", "1000000000"))
    with started([*FZN2AMO, "-a", tmp_path / "m.fzn"]) as process:
        assert process.stdout.readline().startswith("x = ")
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, "")


def test_a_plain_run_imports_nothing_heavy():
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}

    def imported(result):
        return {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}

    ours = imported(run_fzn2amo("-v", "-", input=THREE, env=environment))
    ours -= imported(run([sys.executable, "-c", "pass"], env=environment))
    assert "fzn2amo.runs.solve" in ours
    assert not ours & {"dataclasses", "inspect", "logging", "numpy", "lark", "highspy"}


@pytest.mark.parametrize("engine", ["cadical", "kissat"])
def test_the_time_limit_stops_each_engine(engine):
    result = run_fzn2amo("--sat-solver", engine, "-t", 700, "-", input=pigeons(21, 20))
    assert (result.returncode, result.stdout, result.stderr) == (0, "=====UNKNOWN=====\n", "")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_in_mid_search_keeps_the_solutions_whole(tmp_path, number):
    (tmp_path / "m.fzn").write_text(pigeons(21, 20, "maximize"))
    with started([*FZN2AMO, "-i", tmp_path / "m.fzn"]) as process:
        while (line := process.stdout.readline()) != "n = 20;\n":
            assert line
        os.killpg(process.pid, number)
        assert (process.stdout.read(), process.stderr.read()) == ("----------\n", "")
    assert process.returncode == 0


def test_registration_is_found_by_minizinc_and_can_be_undone(tmp_path):
    environment = registered_environment() | {"HOME": str(tmp_path / "é home")}

    def configurations():
        solvers = json.loads(run(["minizinc", "--solvers-json"], env=environment).stdout)
        return [solver for solver in solvers if solver["name"] == "fzn2amo"]

    report = run_fzn2amo("--register", env=environment).stdout
    (configuration,) = configurations()
    assert configuration["extraInfo"]["configFile"] in report
    assert os.path.isabs(configuration["mznlib"])
    for _ in range(2):
        assert run_fzn2amo("--unregister", env=environment).returncode == 0
        assert not configurations()


def test_minizinc_lists_our_flags():
    words = run(["minizinc", "--help", "fzn2amo"], env=registered_environment()).stdout.split()
    assert all(option.flag in words for option in TABLE if option.flag.startswith("--"))


def test_minizinc_passes_on_every_flag(tmp_path):
    (tmp_path / "m.mzn").write_text("var 1..2: x;\nsolve satisfy;\n")
    flags = "-a -n 5 -i -f -s -v -r 7 -t 100000 -p 2 --without lp,hints --explain --dot-sum 1"
    choices = [word for o in TABLE if o.choices for word in (o.flag, o.choices[1])]
    result = run_minizinc(
        *flags.split(), *choices, "--external-solver", "cadical -q", tmp_path / "m.mzn"
    )
    assert result.returncode == 0, result.stderr
    lines = sorted(line for line in result.stdout.splitlines() if not line.startswith("%"))
    assert lines == ["----------", "----------", "==========", "x = 1;", "x = 2;"]


def test_minizinc_exports_a_formula(tmp_path):
    result = run_minizinc("--dimacs", "m.cnf", MENU, cwd=tmp_path)
    assert result.returncode == 0
    assert "p cnf " in (tmp_path / "m.cnf").read_text()


def test_an_easy_model_imports_nothing_that_only_others_need():
    command = [FZN2AMO[0], "-X", "importtime", *FZN2AMO[1:], "-v", "-f", "-t", "60000"]
    imported = run([*command, "/dev/stdin"], input=THREE).stderr.split()
    assert "fzn2amo.lower.driver" in imported
    needless = {"argparse", "lark", "pysolvers", "fzn2amo.encode", "fzn2amo.decompose"}
    needless |= {f"fzn2amo.lower.{name}" for name in ("arithmetic", "sets", "domains.rules")}
    assert needless.isdisjoint(imported)
