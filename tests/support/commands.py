"""Running the real `fzn2amo` and `minizinc` commands from tests."""

import atexit
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from random import Random

import psutil
import pytest

ON_WINDOWS = sys.platform == "win32"
if ON_WINDOWS:
    from tests.support import windows

posix_only = pytest.mark.skipif(ON_WINDOWS, reason="it tests what Windows does not have")
needs_minizinc = pytest.mark.skipif(
    ON_WINDOWS and not shutil.which("minizinc"), reason="Wine has no MiniZinc"
)

FZN2AMO = [sys.executable, "-m", "fzn2amo"]
PATIENCE = 60  # seconds; only a hang should ever reach it
ROOT = Path(__file__).parents[2]
KNAPSACK = ROOT / "examples" / "knapsack.fzn"
MENU = ROOT / "examples" / "menu.mzn"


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
    environment = os.environ | {"HOME": home, "APPDATA": home}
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


@contextmanager
def started(command, **settings):
    """Start a command in a session of its own, and check that it leaves no process behind."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    words = [str(word) for word in command]
    if ON_WINDOWS:
        streams["creationflags"] = subprocess.CREATE_NO_WINDOW
    else:
        streams |= {"start_new_session": True, "preexec_fn": _heed_stops}
    with subprocess.Popen(words, text=True, **streams | settings) as child:
        child.session = windows.Session(child.pid) if ON_WINDOWS else None
        try:
            yield child
            wait_until(lambda: not living(child))
        finally:
            for process in living(child):
                with suppress(psutil.Error):
                    process.kill()


def _heed_stops():
    """Under nohup, or in a shell's background, these would be inherited as ignored."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def living(child):
    """The processes in the session of a started command, each with its status."""
    members = {}
    for pid in child.session.pids() if ON_WINDOWS else psutil.pids():
        with suppress(psutil.Error, OSError):
            if ON_WINDOWS or os.getsid(pid) == child.pid:
                process = psutil.Process(pid)
                members[process] = process.status()
    return {each: status for each, status in members.items() if status != psutil.STATUS_ZOMBIE}


def interrupt(child):
    """Stop a started command as MiniZinc would."""
    if ON_WINDOWS:
        windows.press_ctrl_c(child.pid)
    else:
        child.terminate()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def pigeons(count, holes, sense="satisfy"):
    """FlatZinc that seats pigeons in holes. Optimising, it seats as many as it can.

    With one hole too few and a few dozen pigeons, good solutions come at once and a proof never.
    Parities hide the counting argument from detection and from the LP, and in a large flock some
    barred seats hide the symmetry.
    """
    birds, places = range(count), range(holes)
    lines = [f"var bool: s{p}_{h};" for p in birds for h in places]
    lines += [f"var bool: t{p}_{h};" for p in birds for h in places]
    lines += [f"var bool: b{p};\nvar 0..1: i{p};" for p in birds]
    lines += [
        "var bool: key;",
        f"var {count if sense == 'satisfy' else 0}..{count}: n :: output_var;",
    ]
    for p in birds:
        lines.append(f"constraint bool2int(b{p}, i{p});")
        lines.append(f"constraint bool_clause([{','.join(f's{p}_{h}' for h in places)}], [b{p}]);")
        for h in places:
            lines.append(f"constraint bool_xor(s{p}_{h}, key, t{p}_{h});")
            for q in range(p):
                lines.append(f"constraint bool_clause([key], [t{p}_{h}, t{q}_{h}]);")
                lines.append(f"constraint bool_clause([t{p}_{h}, t{q}_{h}], [key]);")
    if count >= 20:
        barred = Random(0).sample([f"s{p}_{h}" for p in birds for h in places], 3 * count)
        lines += [f"constraint bool_eq({seat}, false);" for seat in barred]
    terms = ",".join(f"i{p}" for p in birds)
    lines.append(f"constraint int_lin_eq([{'1,' * count}-1], [{terms},n], 0);")
    lines.append("solve satisfy;" if sense == "satisfy" else "solve maximize n;")
    return "\n".join(lines)
