"""Running the real `fzn2amo` and `minizinc` commands from tests."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache

FZN2AMO = [sys.executable, "-m", "fzn2amo"]
PATIENCE = 120  # seconds; only a hang should ever reach it


def run(command, **settings):
    """Run a command to its end, and give its exit code and its output as text."""
    defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": PATIENCE}
    if "input" not in settings:
        defaults["stdin"] = subprocess.DEVNULL
    return subprocess.run([str(word) for word in command], text=True, **defaults | settings)


def run_fzn2amo(*arguments, **settings):
    """`run_fzn2amo("-a", "-", input=text)` solves a model that is not in a file."""
    return run([*FZN2AMO, *arguments], **settings)


@cache
def registered_environment():
    """An environment whose HOME is a temporary folder in which fzn2amo is registered."""
    home = tempfile.mkdtemp(prefix="fzn2amo-home-")
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    environment = os.environ | {"HOME": home}
    environment.pop("MZN_SOLVER_PATH", None)
    run_fzn2amo("--register", env=environment, check=True)
    return environment


def run_minizinc(*arguments, solver="fzn2amo", **settings):
    """The variable MINIZINC names another driver than the one on the PATH."""
    driver = os.environ.get("MINIZINC", "minizinc")
    return run([driver, "--solver", solver, *arguments], env=registered_environment(), **settings)


def statistics_of(output):
    prefix = "%%%mzn-stat: "
    lines = [line.removeprefix(prefix) for line in output.splitlines() if line.startswith(prefix)]
    return dict(line.split("=", 1) for line in lines)
