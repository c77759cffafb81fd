"""Run one command against the wall clock, and leave none of its processes behind."""

import os
import selectors
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

_running: set[int] = set()


class BenchError(Exception):
    """A benchmark cannot go on, for a reason that its user can mend."""


@dataclass(frozen=True)
class Timing:
    """`peak_mb` is the resident size of the largest process that was waited for."""

    seconds: float
    peak_mb: float
    exit_code: int
    killed: bool
    timed_lines: list[tuple[float, str]]
    stderr: str

    @property
    def lines(self) -> list[str]:
        return [line for _, line in self.timed_lines]

    @property
    def failure(self) -> str | None:
        if self.killed:
            return f"killed after {self.seconds:.1f} s"
        if self.exit_code:
            return f"exit code {self.exit_code}: {' '.join(self.stderr.split())[-300:]}"
        return None


def run_timed(command: Command, kill_after: float) -> Timing:
    """Run the command in a session and a temporary folder of its own (Linux only).

    Python may cache its bytecode, as it does in an installed package.
    """
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=stderr,
            env=os.environ | {"TMPDIR": scratch, "PYTHONDONTWRITEBYTECODE": ""},
            start_new_session=True,
        )
        assert process.stdout is not None
        _running.add(process.pid)
        with process.stdout:
            try:
                lines, ended = _follow(process.pid, process.stdout.fileno(), start, kill_after)
                seconds = time.perf_counter() - start
            finally:
                _kill_session(process.pid)
                _running.discard(process.pid)
                _, status, usage = os.wait4(process.pid, 0)
                process.returncode = os.waitstatus_to_exitcode(status)
        stderr.seek(0)
        errors = stderr.read().decode(errors="replace")
    return Timing(seconds, usage.ru_maxrss / 1024, process.returncode, not ended, lines, errors)


def run_checked(command: Command, kill_after: float) -> Timing:
    timing = run_timed(command, kill_after)
    if timing.failure:
        raise BenchError(f"{' '.join(map(str, command))}: {timing.failure}")
    return timing


def kill_running() -> None:
    """Kill the commands that other threads are running."""
    for session in list(_running):
        _kill_session(session)


def run_main(main: Callable[[], int]) -> None:
    """Exit with the command's code, or with one line if it fails or is stopped."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except (BenchError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("interrupted")


def _follow(
    pid: int, stdout: int, start: float, kill_after: float
) -> tuple[list[tuple[float, str]], bool]:
    """Collect whole lines with their arrival times; say whether the process ended in time."""
    lines: list[tuple[float, str]] = []
    partial = b""
    with selectors.DefaultSelector() as selector, open(os.pidfd_open(pid), "rb") as exited:
        selector.register(stdout, selectors.EVENT_READ)
        selector.register(exited, selectors.EVENT_READ)
        while selector.get_map() and (left := start + kill_after - time.perf_counter()) > 0:
            for key, _ in selector.select(left):
                if key.fd == stdout and (chunk := os.read(stdout, 1 << 16)):
                    *whole, partial = (partial + chunk).split(b"\n")
                    now = time.perf_counter() - start
                    lines += [(now, line.decode(errors="replace")) for line in whole]
                else:
                    selector.unregister(key.fileobj)
        return lines, not selector.get_map()


def _kill_session(session: int) -> None:
    """minizinc gives its solver a new process group, so only the session holds the whole tree."""
    killed: set[int] = set()
    while members := _session_members(session) - killed:
        for pid in members:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        killed |= members


def _session_members(session: int) -> set[int]:
    members = set()
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with suppress(ProcessLookupError):
            if os.getsid(pid) == session:
                members.add(pid)
    return members
