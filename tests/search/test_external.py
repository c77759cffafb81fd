"""`--external-solver`, with real solvers and with ones that crash, hang or lie."""

import os
import shlex
import signal
import sys
from contextlib import contextmanager

import pytest

from fzn2amo import Error
from fzn2amo.native._core import Cnf
from fzn2amo.workers.sat import External
from fzn2amo.workers.sat.competition import solve_externally
from tests.support.commands import (
    FZN2AMO,
    PATIENCE,
    living,
    pigeons,
    run_fzn2amo,
    started,
    wait_until,
)

ONE_MODEL = b"p cnf 3 3\n1 0\n-1 -2 0\n2 3 0\n"
NO_MODEL = b"p cnf 1 2\n1 0\n-1 0\n"


def shell(script):
    return shlex.join(["sh", "-c", script, "solver"])


@pytest.mark.parametrize(
    "command",
    ["cadical", "picosat", "cadical {} -q", shell("picosat"), shell('picosat "$1" & wait')],
)
def test_real_solvers_read_the_path_or_standard_input(command):
    assert solve_externally(command, ONE_MODEL, 3) == bytearray([0, 1, 0, 1])
    assert solve_externally(command, NO_MODEL, 1) is None


def test_comments_line_endings_and_missing_variables_are_tolerated():
    answer = r"printf 'c hi\r\nsolver 2\n\ns SATISFIABLE\r\nv\t3\r\nv 1 0'"
    assert solve_externally(shell(answer), ONE_MODEL, 3) == bytearray([0, 1, 0, 1])


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("echo s UNSATISFIABLE; kill -SEGV $$", r"crashed \(Segmentation fault\)"),
        ("echo no licence >&2; exit 3", "exited with code 3 and no 's' line: no licence"),
        ("echo s MAYBE", "answered MAYBE"),
        ("echo s UNSATISFIABLE; exit 10", "but exited with code 10"),
        ("echo s UNSATISFIABLE; echo s SATISFIABLE", "contradict"),
        ("echo s SATISFIABLE", "without a whole model"),
        ("echo s SATISFIABLE; echo v 1 -2", "without a whole model"),
        ("echo s SATISFIABLE; echo v 1 x 0", "not a list of literals"),
        ("echo s SATISFIABLE; echo v 4 0", "literal 4"),
        ("echo s SATISFIABLE; echo v 1 -1 0", "both values"),
    ],
)
def test_nonsense_is_an_error(script, cause):
    with pytest.raises(Error, match=cause):
        solve_externally(shell(script), ONE_MODEL, 3)


@pytest.mark.parametrize(
    ("command", "cause"),
    [("no-such-solver", "No such file"), ("cadical 'x", "no closing quotation"), ("''", "empty")],
)
def test_a_bad_command_is_an_error(command, cause):
    with pytest.raises(Error, match=cause):
        solve_externally(command, ONE_MODEL, 3)


def test_a_missing_solver_is_reported_even_if_it_would_not_be_needed():
    result = run_fzn2amo("--external-solver", "no-such-solver -q", "-", input="solve satisfy;")
    assert (result.returncode, result.stdout) == (1, "")
    assert "cannot run external solver no-such-solver" in result.stderr


def test_a_file_that_is_no_program_is_an_error(tmp_path):
    (path := tmp_path / "solver").write_text("text")
    with pytest.raises(Error, match="Not an executable file"):
        solve_externally(str(path), ONE_MODEL, 3)
    path.chmod(0o755)
    with pytest.raises(Error, match="Exec format error"):
        solve_externally(str(path), ONE_MODEL, 3)


def test_an_empty_formula_and_an_empty_clause_need_no_program():
    solver = External(Cnf(2, [], 10), "false")
    assert solver.solve() is True
    solver.cnf.add([])
    assert (solver.solve([2]), solver.core) == (False, [])


def test_a_child_that_keeps_the_output_open_does_not_hold_up_the_answer():
    assert solve_externally(shell("sleep 1000 & echo s UNSATISFIABLE"), NO_MODEL, 1) is None


@pytest.mark.parametrize("flags", [[], ["-a"], ["-p", "2"]])
def test_unknown_is_an_answer(flags):
    flags = [*flags, "--without", "dive,lp", "--external-solver", shell("echo s UNKNOWN")]
    result = run_fzn2amo(*flags, "-", input=pigeons(7, 6))
    assert (result.returncode, result.stdout) == (0, "=====UNKNOWN=====\n")
    assert result.stderr == "fzn2amo: warning: the external solver answered UNKNOWN\n"


def test_unknown_keeps_the_best_solution_and_claims_nothing():
    never_refutes = shell("cadical -q | sed s/UNSATISFIABLE/UNKNOWN/")
    flags = ["--without", "dive,lp", "--external-solver", never_refutes]
    result = run_fzn2amo(*flags, "-", input=pigeons(7, 6, "maximize"))
    assert result.returncode == 0
    assert result.stdout.endswith(";\n----------\n")


def test_the_command_meets_no_shell(tmp_path):
    with pytest.raises(Error, match="no 's' line"):
        solve_externally(f"true ; touch {tmp_path}/a $(touch {tmp_path}/b)", ONE_MODEL, 3)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["cadical", "picosat"])
def test_optimisation_is_proved(command, tmp_path):
    logged = shell(f"echo >> {shlex.quote(str(tmp_path))}/calls; exec {command}")
    flags = ["--without", "dive", "--external-solver", logged]
    result = run_fzn2amo(*flags, "-", input=pigeons(7, 6, "maximize"))
    assert result.stdout == "n = 6;\n----------\n==========\n"
    assert (tmp_path / "calls").exists()


def test_a_false_model_is_never_printed():
    liar = shell("echo s SATISFIABLE; echo v 0")
    result = run_fzn2amo("--without", "dive", "--external-solver", liar, "-", input=pigeons(7, 6))
    assert (result.returncode, result.stdout) == (1, "")
    assert "external solver" in result.stderr


# Like mpirun, it puts its rank in another process group, and prints and cleans up on SIGTERM.
LAUNCHER = """
import os, signal, subprocess, sys, time
sign = sys.argv[1]
subprocess.Popen(["sleep", "1000"], process_group=0)
def clean_up(*_):
    time.sleep(0.1)
    os.write(1, b"c stopping")
    os.remove(sign)
    os._exit(1)
signal.signal(signal.SIGTERM, clean_up)
open(sign, "w").close()
time.sleep(1000)
"""


@contextmanager
def running(solver, folder):
    """A run whose solver has made the file that is named as its first argument."""
    model, sign = folder / "m.fzn", folder / "scratch" / "running"
    model.write_text(pigeons(7, 6))
    sign.parent.mkdir()
    flags = ["--without", "dive,lp", "--external-solver", f"{solver} {shlex.quote(str(sign))}"]
    with started([*FZN2AMO, *flags, model], env=os.environ | {"TMPDIR": str(sign.parent)}) as run:
        wait_until(lambda: sign.exists() or run.poll() is not None)
        assert sign.exists()
        yield run


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_launcher_may_clean_up_and_its_ranks_end_with_the_run(tmp_path, number):
    with running(shlex.join([sys.executable, "-c", LAUNCHER]), tmp_path) as process:
        os.killpg(process.pid, number)
        output, _ = process.communicate(timeout=PATIENCE)
    assert output == ("" if number == signal.SIGKILL else "=====UNKNOWN=====\n")
    assert not list((tmp_path / "scratch").iterdir())


def test_a_solver_that_ignores_sigterm_ends_too(tmp_path):
    with running(shell("trap '' TERM; sleep 1000 & touch \"$1\"; wait"), tmp_path) as process:
        process.terminate()
        assert process.communicate(timeout=PATIENCE)[0] == "=====UNKNOWN=====\n"


def test_suspending_the_run_suspends_the_ranks(tmp_path):
    with running(shlex.join([sys.executable, "-c", LAUNCHER]), tmp_path) as process:
        process.send_signal(signal.SIGTSTP)
        wait_until(lambda: set(living(process).values()) == {"stopped"})
        process.send_signal(signal.SIGCONT)
        wait_until(lambda: "stopped" not in living(process).values())
        process.terminate()
        process.communicate(timeout=PATIENCE)
