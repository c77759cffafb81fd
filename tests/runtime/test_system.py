"""The real command, in the places where operating systems differ."""

import json
import os
import subprocess
import sys

from tests.search.test_pool import timetable
from tests.support.commands import (
    FZN2AMO,
    KNAPSACK,
    PATIENCE,
    interrupt,
    run,
    run_fzn2amo,
    started,
    wait_until,
)

SAT_SOLVER = """
import sys
from pysat.formula import CNF
from pysat.solvers import Solver
solver = Solver(bootstrap_with=CNF(from_file=sys.argv[1]))
if solver.solve():
    print("s SATISFIABLE\\nv", *solver.get_model(), 0)
else:
    print("s UNSATISFIABLE")
"""


def outside(script, folder):
    """The flags that leave the search to a Python program, and an environment with a new TMPDIR."""
    (folder / "a solver.py").write_text(script)
    (folder / "scratch").mkdir()
    command = f'"{sys.executable}" "{folder / "a solver.py"}"'
    environment = os.environ | {"TMPDIR": str(folder / "scratch")}
    return ["--without", "dive,lp", "--external-solver", command], environment


def test_the_registered_command_solves(tmp_path):
    environment = os.environ | {"HOME": str(tmp_path), "APPDATA": str(tmp_path)}
    run_fzn2amo("--register", env=environment, check=True)
    (path,) = tmp_path.glob("*/solvers/fzn2amo.msc")
    solver = json.loads(path.read_bytes())
    assert os.path.isdir(solver["mznlib"])
    assert run([*solver["executable"], KNAPSACK]).stdout.endswith("==========\n")


def test_two_processes_read_standard_input_once_and_stop_on_request():
    with started([*FZN2AMO, "-p", 2, "-i", "-"], stdin=subprocess.PIPE) as process:
        process.stdin.write(timetable(80, 4))
        process.stdin.close()
        assert process.stdout.readline().startswith("cost = ")
        interrupt(process)
        assert process.stdout.read().endswith("----------\n")
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, "")


def test_an_outside_solver_answers_and_leaves_no_file(tmp_path):
    flags, environment = outside(SAT_SOLVER, tmp_path)
    result = run_fzn2amo(*flags, "-", input=timetable(12, 2), env=environment)
    assert result.stdout == run_fzn2amo("-", input=timetable(12, 2)).stdout, result.stderr
    assert not list((tmp_path / "scratch").iterdir())


def test_a_stop_ends_an_outside_solver_and_leaves_no_file(tmp_path):
    script = f"import time; open({str(tmp_path / 'sign')!r}, 'w').close(); time.sleep(1000)"
    flags, environment = outside(script, tmp_path)
    (tmp_path / "m.fzn").write_text(timetable(12, 2))
    with started([*FZN2AMO, *flags, tmp_path / "m.fzn"], env=environment) as process:
        wait_until((tmp_path / "sign").exists)
        interrupt(process)
        assert process.communicate(timeout=PATIENCE) == ("=====UNKNOWN=====\n", "")
    assert not list((tmp_path / "scratch").iterdir())
