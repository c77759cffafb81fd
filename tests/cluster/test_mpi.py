"""Runs over three ranks. They are on one host unless `scripts/test-cluster` names a launcher."""

import os
import re
import shlex
import signal
import sys

import psutil
import pytest

from tests.runtime.test_supervisor import command as scripted
from tests.runtime.test_supervisor import shown
from tests.search.test_pool import timetable
from tests.support.commands import (
    FZN2AMO,
    MENU,
    PATIENCE,
    run,
    run_fzn2amo,
    run_minizinc,
    started,
    statistics_of,
    wait_until,
)

LAUNCHER = os.environ.get("TEST_LAUNCHER") or (
    "mpirun -np 3 --allow-run-as-root --oversubscribe --bind-to none"
    " --mca pml ob1 --mca btl self,vader"
)
MPIRUN = shlex.split(LAUNCHER)


@pytest.fixture
def endless(tmp_path):
    """Its first solutions come at once, and its proof never."""
    (path := tmp_path / "timetable.fzn").write_text(timetable(80, 4))
    return path


def await_all_ranks(process):
    """The processes of a verbose run, once every rank has spoken and there is a solution."""
    ranks, has_solution = set(), False
    while len(ranks) < 3 or not has_solution:
        line = process.stderr.readline()
        assert line
        ranks.update(re.findall(r"\(process (\d)\)", line))
        has_solution |= "%" in line  # a gap
    return psutil.Process(process.pid).children(recursive=True)


def assert_all_end(processes):
    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(lambda: all(map(is_gone, processes)))


def last_rank(processes):
    """The relay, and its solving process."""
    (relay,) = (
        each
        for each in processes
        if "--mpi" in each.cmdline() and each.environ().get("OMPI_COMM_WORLD_RANK") == "2"
    )
    return relay, relay.children()[0]


def test_minizinc_starts_the_job_by_one_flag():
    result = run_minizinc("--launcher", LAUNCHER, "-s", MENU)
    assert "==========" in result.stdout, result.stderr
    assert statistics_of(result.stdout)["objective"] == "33"
    assert int(statistics_of(result.stdout)["sentBytes"]) > 0


def test_only_rank_0_reads_and_a_time_limit_prints_the_best(endless):
    result = run([*MPIRUN, *FZN2AMO, "--mpi", "-s", "-t", 4000, "-"], input=endless.read_text())
    assert result.returncode == 0, result.stderr
    assert f"cost = {statistics_of(result.stdout)['objective']};\n---" in result.stdout
    assert "=====" not in result.stdout


def test_a_long_file_clauses_and_solutions_travel_between_ranks():
    script = """
        text = b"%" * 9_000_000 + b"\\nvar 1..9: x :: output_var; solve minimize x;"
        def search(reporter, worker):
            if worker == 1 and source.contents == text:
                reporter.share_clauses(b"four", 1)
                reporter.solution(Solution([], 7, b"abc", [7]))
            if worker == 2:
                x = len(await_news(reporter).packed_assignment)
                while not (batches := reporter.shared_clauses()):
                    reporter.news()
                x += len(batches[0]) - 2
                reporter.solution(Solution([], x, b"", [x]))
                reporter.exhausted()
            time.sleep(1000)
    """
    result = run([*MPIRUN, *scripted(script, "--mpi", "-i")])
    assert result.stdout == shown(7, 5) + "==========\n", result.stderr


@pytest.mark.parametrize("event", ["ctrl-c", "usr1", "a rank dies"])
def test_the_best_solution_survives_and_no_process_does(endless, event):
    with started([*MPIRUN, *FZN2AMO, "--mpi", "-v", endless]) as process:
        processes = await_all_ranks(process)
        if event == "a rank dies":
            last_rank(processes)[0].kill()
        else:
            process.send_signal(signal.SIGINT if event == "ctrl-c" else signal.SIGUSR1)
        output, complaints = process.communicate(timeout=PATIENCE)
    assert ";\n----------\n" in output, complaints
    assert "=====" not in output
    assert_all_end(processes)


def test_the_others_go_on_when_a_solving_process_dies(endless):
    with started([*MPIRUN, *FZN2AMO, "--mpi", "-v", endless]) as process:
        last_rank(await_all_ranks(process))[1].kill()
        assert any("warning: process 2 was killed" in line for line in process.stderr)
        process.send_signal(signal.SIGUSR1)
        output, _ = process.communicate(timeout=PATIENCE)
    assert (process.returncode, output[-13:]) == (0, ";\n----------\n")


@pytest.mark.parametrize(
    ("claim", "complaint"), [("[2], 2", "violates the constraint int_ne"), ("[3], 1", "3, not 1")]
)
def test_a_false_solution_from_another_rank_is_never_printed(claim, complaint):
    script = f"""
        text = b"var 1..9: x :: output_var; constraint int_ne(x, 2); solve minimize x;"
        def search(reporter, worker):
            if worker == 2:
                values, objective = {claim}
                reporter.solution(Solution([], objective, b"", values))
                reporter.exhausted()
            time.sleep(1000)
    """
    result = run([*MPIRUN, *scripted(script, "--mpi")])
    assert result.returncode != 0
    assert "fzn2amo: error: from rank 2: " in result.stderr
    assert complaint in result.stderr
    assert "----------" not in result.stdout
    assert "=====" not in result.stdout


@pytest.mark.parametrize("objective", ["exp(0.3 * x) * 1.5", "(x + 2.5) / (y + 0.5)", "0.1 * x"])
def test_float_objectives_agree_with_one_process(objective, tmp_path):
    (model := tmp_path / "m.mzn").write_text(
        f"var 1..9: x; var 1..9: y; constraint x + 2 <= y; solve maximize {objective};"
    )
    run_minizinc("-c", model, check=True)
    script = """
        sense = "maximize"
        def search(reporter, worker):
            if worker:
                real_run(source, options, reporter)
    """
    path = model.with_suffix(".fzn")
    script = f"        text = {path.read_bytes()!r}{script}"
    result = run([*MPIRUN, *scripted(script, "--mpi")])
    assert result.stdout.endswith(run_fzn2amo(path).stdout), result.stderr
    assert result.stdout.endswith("==========\n")


def test_a_missing_launcher_is_an_error(endless):
    result = run_fzn2amo("--launcher", "no-such-launcher -np 2", endless)
    assert (result.returncode, result.stdout) == (1, "")
    assert "cannot run launcher no-such-launcher" in result.stderr


def test_fuzzed_models_agree_with_brute_force():
    result = run([*MPIRUN, sys.executable, "-m", "tests.fuzz.ranks", 0, 20])
    assert result.returncode == 0, result.stdout + result.stderr
