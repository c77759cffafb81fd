"""Stops, races and faults, staged by scripted workers under the real supervisor."""

import os
import signal
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from tests.support.commands import (
    ON_WINDOWS,
    PATIENCE,
    interrupt,
    living,
    posix_only,
    run,
    started,
    statistics_of,
    wait_until,
)

SOLVED_THEN_STUCK = """
    def search(reporter, worker):
        found(reporter, 9)
        found(reporter, 7)
        reporter.bound(2)
        hang(reporter)
"""


def command(script, *flags):
    return [
        sys.executable,
        Path(__file__).parents[1] / "support" / "scripted.py",
        dedent(script),
        *flags,
    ]


def shown(*values):
    return "".join(f"x = {value};\n----------\n" for value in values)


def stop(process, name, to_group):
    if ON_WINDOWS:
        interrupt(process)
    else:
        (os.killpg if to_group else os.kill)(process.pid, signal.Signals[name])


@pytest.mark.parametrize("name", ["SIGINT"] if ON_WINDOWS else ["SIGINT", "SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("workers", [1, 2])
def test_a_signal_prints_the_best_solution_and_the_statistics(name, workers):
    with started(command(SOLVED_THEN_STUCK, "-s", "-p", workers)) as process:
        assert process.stderr.readline() == "hanging\n"
        stop(process, name, to_group=workers > 1)
        output, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0
    assert output.startswith(shown(7) + "%%%mzn-stat")
    assert "=====" not in output
    statistics = statistics_of(output)
    assert (statistics["objective"], statistics["objectiveBound"]) == ("7", "2")
    assert float(statistics["peakMem"]) > 1


def test_a_signal_to_the_group_during_translation_gives_unknown():
    with started(command("prepare = hang")) as process:
        process.stderr.readline()
        stop(process, "SIGINT", to_group=True)
        assert process.communicate(timeout=PATIENCE) == ("=====UNKNOWN=====\n", "")
    assert process.returncode == 0


def test_a_time_limit_prints_the_best_solution():
    result = run(command(SOLVED_THEN_STUCK, "-t", 8000 if ON_WINDOWS else 1000))
    assert (result.returncode, result.stdout) == (0, shown(7))


@pytest.mark.parametrize("limit", [-5, 0, 50])
def test_a_time_limit_without_a_solution_gives_unknown(limit):
    result = run(command("prepare = hang", "-t", limit))
    assert (result.returncode, result.stdout) == (0, "=====UNKNOWN=====\n")


@pytest.mark.parametrize(
    ("script", "workers"), [("prepare = hang", 1), (SOLVED_THEN_STUCK, 1), (SOLVED_THEN_STUCK, 3)]
)
def test_no_worker_outlives_a_killed_supervisor(script, workers):
    with started(command(script, "-p", workers)) as process:
        process.stderr.readline()
        assert len(living(process)) > 1
        process.kill()


@posix_only
def test_suspending_the_run_suspends_its_workers():
    with started(command(SOLVED_THEN_STUCK)) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGTSTP)
        wait_until(lambda: set(living(process).values()) == {"stopped"})
        process.send_signal(signal.SIGCONT)
        wait_until(lambda: "stopped" not in living(process).values())
        interrupt(process)
        assert process.communicate(timeout=PATIENCE)[0] == shown(7)


def test_a_closed_pipe_ends_a_silent_run_quietly():
    with started(command(SOLVED_THEN_STUCK)) as process:
        process.stderr.readline()
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, "")


def test_a_bound_and_a_solution_from_two_workers_prove_the_optimum():
    script = """
        sense = "maximize"
        def search(reporter, worker):
            if worker == 0:
                for x in (3, 2, 3, 5):
                    found(reporter, x)
            else:
                reporter.bound(8)
                reporter.bound(5)
            hang(reporter)
    """
    assert run(command(script, "-p", 2, "-i")).stdout == shown(3, 5) + "==========\n"


def test_a_stop_waits_for_a_solution_that_is_being_checked():
    script = """
        def search(reporter, worker):
            found(reporter, 9)
            reporter.holding(True)
            reporter.explain("holding")
            while not reporter.is_stopping():
                reporter.news()
            time.sleep(0.5)
            found(reporter, 4)
    """
    with started(command(script)) as process:
        process.stderr.readline()
        interrupt(process)
        assert process.communicate(timeout=PATIENCE)[0] == shown(9, 4)


def test_clauses_that_a_worker_does_not_take_are_counted():
    script = """
        def search(reporter, worker):
            if worker == 0:
                for _ in range(100):
                    reporter.share_clauses(bytes(100_000), 3)
                found(reporter, 1)
                reporter.exhausted()
            time.sleep(1000)
    """
    statistics = statistics_of(run(command(script, "-p", 2, "-s")).stdout)
    assert statistics["sharedClauses"] == "300"
    assert 200 < int(statistics["skippedClauses"]) < 300


def test_long_news_reaches_a_listener_although_another_worker_never_listens():
    script = """
        def search(reporter, worker):
            if worker == 0:
                for x in range(20, 10, -1):
                    found(reporter, x, bytes([x]) * 500_000)
            elif worker == 1:
                while (news := await_news(reporter)).objective != 11:
                    pass
                found(reporter, news.packed_assignment[-1] - 1)
                reporter.exhausted()
            time.sleep(1000)
    """
    assert run(command(script, "-p", 3)).stdout == shown(10) + "==========\n"


def test_enumeration_drops_repeats():
    script = """
        sense = "satisfy"
        def search(reporter, worker):
            for x in (1, 2, 1, 3):
                found(reporter, x)
            reporter.exhausted()
    """
    assert run(command(script, "-a")).stdout == shown(1, 2, 3) + "==========\n"
    assert run(command(script, "-n", 3)).stdout == shown(1, 2, 3)


def test_a_quick_answer_from_another_worker_waits_for_the_explanation():
    script = """
        def search(reporter, worker):
            if worker == 1:
                reporter.bound(1)
                found(reporter, 1)
            else:
                while await_news(reporter).objective is None:
                    pass
                reporter.explain("the sums")
                reporter.stage("search")
            time.sleep(1000)
    """
    result = run(command(script, "-p", 2, "--explain"))
    assert (result.stdout, result.stderr) == (shown(1) + "==========\n", "the sums\n")


def test_a_worker_that_gives_up_claims_nothing():
    assert run(command("def search(reporter, worker): found(reporter, 1)")).stdout == shown(1)


CRASHED = "crashed (access violation)" if ON_WINDOWS else "crashed (Segmentation fault)"
FAULTS = {
    "crash()": CRASHED,
    "reporter.stage('load'); bytes(10**18)": "ran out of memory in the load stage",
    "os.write(2, b'what(): std::bad_alloc'); os.abort()": "ran out of memory",
    "(again := lambda: again())()": "RecursionError",
}
if not ON_WINDOWS:
    FAULTS["os.kill(os.getpid(), signal.SIGKILL)"] = "SIGKILL"


@pytest.mark.parametrize(("fault", "cause"), FAULTS.items())
def test_a_fault_before_any_solution_is_one_line_that_names_the_cause(fault, cause):
    result = run(command(f"def search(reporter, worker): {fault}"))
    assert (result.returncode, result.stdout) == (1, "")
    (line,) = result.stderr.splitlines()
    assert line.startswith("fzn2amo: error: the solving process")
    assert cause in line


def test_a_crash_loses_no_solution():
    result = run(command("def search(reporter, worker): found(reporter, 6); crash()"))
    assert (result.returncode, result.stdout) == (0, shown(6))
    assert f"warning: the solving process {CRASHED}" in result.stderr


def test_the_others_go_on_after_a_crash():
    script = """
        def search(reporter, worker):
            if worker == 1:
                found(reporter, 6)
                crash()
            found(reporter, await_news(reporter).objective - 1)
            hang(reporter)
    """
    with started(command(script, "-p", 2)) as process:
        lines = {process.stderr.readline(), process.stderr.readline()}
        assert lines == {"hanging\n", f"fzn2amo: warning: process 1 {CRASHED}\n"}
        interrupt(process)
        assert process.communicate(timeout=PATIENCE)[0] == shown(5)


def test_the_run_fails_when_every_worker_has_crashed():
    result = run(command("def search(reporter, worker): os.abort()", "-p", 2))
    assert (result.returncode, result.stdout) == (1, "")
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == ["warning", "error"]


def test_a_failed_check_ends_the_run_and_keeps_the_last_checked_solution():
    script = """
        def search(reporter, worker):
            if worker == 0:
                found(reporter, 6)
                raise errors.InternalError("int_le on line 3 is violated")
            time.sleep(1000)
    """
    result = run(command(script, "-p", 2))
    assert (result.returncode, result.stdout) == (1, shown(6))
    assert result.stderr == "fzn2amo: error: int_le on line 3 is violated\n"


def test_what_a_library_prints_stays_off_stdout():
    result = run(
        command("def search(reporter, worker): os.write(1, b'c hi\\n'); found(reporter, 1)")
    )
    assert (result.stdout, result.stderr) == (shown(1), "")


def test_an_export_that_is_stopped_fails_and_leaves_the_old_file(tmp_path):
    target = tmp_path / "old.cnf"
    target.write_text("old")
    script = f"""
        from fzn2amo.files import replacing
        def prepare(reporter):
            with replacing({str(target)!r}) as file:
                file.write(bytes(100_000))
                hang(reporter)
    """
    for preamble in ("", "vars(os).pop('O_TMPFILE', None)"):
        with started(command(preamble + dedent(script), "--dimacs", target)) as process:
            process.stderr.readline()
            interrupt(process)
            output, complaint = process.communicate(timeout=PATIENCE)
        assert (process.returncode, output) == (1, "")
        assert "stopped before the formula was written" in complaint
        assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@posix_only
@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_shows_progress_and_is_left_clean(no_colour):
    screen, terminal = os.openpty()
    environment = os.environ | {"NO_COLOR": no_colour, "TERM": "xterm"}
    script = SOLVED_THEN_STUCK.replace("hang(reporter)", "time.sleep(1000)")
    with started(command(script), stderr=terminal, env=environment) as process:
        drawn = b""
        while b"best 7  bound 2" not in drawn:
            drawn += os.read(screen, 1000)
        interrupt(process)
        assert process.communicate(timeout=PATIENCE)[0] == shown(7)
    os.write(terminal, b"$")
    while not drawn.endswith(b"$"):
        drawn += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert drawn.endswith(b"\r\x1b[K$")
    assert (b"\x1b[36m" in drawn) == (not no_colour)
