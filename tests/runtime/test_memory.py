"""`--memory-limit`, and the limits that the MiniZinc Challenge sets in the environment."""

import os

import pytest

from tests.runtime.test_supervisor import command, shown
from tests.support.commands import run, run_fzn2amo

GREEDY = """
    def swell(reporter):
        reporter.stage("search")
        hoard = []
        for _ in range(100):
            hoard.append(b"x" * 4_000_000)
            time.sleep(0.002)
        time.sleep(20)
        os._exit(9)
"""


def test_a_leaner_process_goes_on_from_the_best_solution():
    script = f"""{GREEDY}
    def search(reporter, worker):
        if options.uses("formula"):
            found(reporter, 7, b"seven")
            swell(reporter)
        found(reporter, len(await_news(reporter).packed_assignment))
        reporter.exhausted()
    """
    result = run(command(script, "--memory-limit", 150))
    assert (result.returncode, result.stdout) == (0, shown(5) + "==========\n")
    assert "fewer workers, to stay within the memory limit of 150 MB" in result.stderr


def test_the_largest_process_goes_first_and_the_last_takes_all_the_work():
    script = f"""{GREEDY}
    def search(reporter, worker):
        if worker == 1:
            swell(reporter)
        if options.workers == 1 and options.uses("formula"):
            found(reporter, 1)
            reporter.exhausted()
        time.sleep(1000)
    """
    result = run(command(script, "-p", 2, "--memory-limit", 200))
    assert result.stdout == shown(1) + "==========\n"
    assert "fewer processes" in result.stderr


def test_a_search_that_cannot_shrink_keeps_its_solution_and_claims_nothing():
    script = f"""{GREEDY}
    def search(reporter, worker):
        if options.uses("formula"):
            found(reporter, 7)
        swell(reporter)
    """
    result = run(command(script), env=os.environ | {"MEMORY_LIMIT": "150"})
    assert (result.returncode, result.stdout) == (0, shown(7))
    assert "warning: the solving process needs more than the memory limit" in result.stderr


def test_a_model_that_does_not_fit_is_an_error():
    result = run(command("prepare = hang", "--memory-limit", 5))
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.endswith("needs more than the memory limit of 5 MB\n")


@pytest.mark.parametrize(("value", "count"), [("2", 2), ("8", 3), ("many", 3), ("0", 3)])
def test_the_environment_caps_the_processes(value, count):
    script = """
        def search(reporter, worker):
            found(reporter, options.workers)
            reporter.exhausted()
    """
    result = run(command(script, "-p", 3), env=os.environ | {"NUM_CPUS": value})
    assert result.stdout == shown(count) + "==========\n"


def test_a_limit_in_another_program_s_units_is_ignored():
    result = run_fzn2amo("-", input="solve satisfy;", env=os.environ | {"MEMORY_LIMIT": "1G"})
    assert (result.stdout, result.stderr) == ("----------\n", "")
