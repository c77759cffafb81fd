"""`--external-solver`, with real solvers and with ones that crash, hang or lie."""

import os
import shlex
import signal

import pytest

from fzn2amo import Error
from fzn2amo.search.sat.competition import solve_externally
from tests.support.commands import FZN2AMO, PATIENCE, pigeons, run_fzn2amo, started, wait_until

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


def test_the_command_meets_no_shell(tmp_path):
    with pytest.raises(Error, match="no 's' line"):
        solve_externally(f"true ; touch {tmp_path}/a $(touch {tmp_path}/b)", ONE_MODEL, 3)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["cadical", "picosat"])
def test_optimisation_is_proved(command, tmp_path):
    logged = shell(f"echo >> {shlex.quote(str(tmp_path))}/calls; exec {command}")
    result = run_fzn2amo("--external-solver", logged, "-", input=pigeons(7, 6, "maximize"))
    assert result.stdout == "n = 6;\n----------\n==========\n"
    assert (tmp_path / "calls").exists()


def test_a_false_model_is_never_printed():
    liar = shell("echo s SATISFIABLE; echo v 0")
    result = run_fzn2amo("--external-solver", liar, "-", input=pigeons(7, 6))
    assert (result.returncode, result.stdout) == (1, "")
    assert "external solver" in result.stderr


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_hanging_solver_and_its_children_end_with_the_run(tmp_path, number):
    model, sign, scratch = tmp_path / "m.fzn", tmp_path / "running", tmp_path / "scratch"
    model.write_text(pigeons(7, 6))
    scratch.mkdir()
    solver = shell(f"trap '' TERM; sleep 1000 & touch {shlex.quote(str(sign))}; wait")
    command = [*FZN2AMO, "--external-solver", solver, model]
    with started(command, env=os.environ | {"TMPDIR": str(scratch)}) as process:
        wait_until(lambda: sign.exists() or process.poll() is not None)
        process.send_signal(number)
        output, _ = process.communicate(timeout=PATIENCE)
    assert output == ("=====UNKNOWN=====\n" if number == signal.SIGTERM else "")
    assert not list(scratch.iterdir())
