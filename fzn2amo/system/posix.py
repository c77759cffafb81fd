"""Signals, pipes and child processes on Linux and macOS.

The command imports this before it holds its signals, so whatever is slow to import waits.
"""

import os
import select
import signal
import stat
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

__all__ = [
    "CAN_FORK",
    "DETACHED",
    "Child",
    "become",
    "bury_children",
    "can_draw",
    "catch_stops",
    "describe_exit",
    "end_after",
    "hold_stops",
    "join_parent",
    "lead_group",
    "minizinc_folder",
    "pipe",
    "read_some",
    "solver_command",
    "unblock",
    "wait",
    "write_all",
    "write_some",
]

CAN_FORK = True
# Settings of `subprocess.Popen` that keep Ctrl-C from the child.
DETACHED: "Mapping[str, Any]" = {"process_group": 0}

# MPI launchers pass SIGUSR1 on to their ranks, where any of the others makes them abort the job.
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1)
# Freeing gigabytes takes the kernel longer than a stop may, so the wait for the dead is capped.
_BURIAL_SECONDS = 0.08

_wakeups: list[int] = []  # a descriptor that becomes readable when a signal arrives
_lifeline: list[int] = []  # a pipe that closes when this process ends

pipe = os.pipe


def hold_stops() -> None:
    """Keep requests to stop waiting until `catch_stops`."""
    signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)


def catch_stops(stop: Callable[[], None]) -> None:
    """From now on, a request to stop calls this and ends a `wait`."""
    if not _wakeups:
        readable, writable = os.pipe()
        os.set_blocking(writable, False)
        signal.set_wakeup_fd(writable, warn_on_full_buffer=False)
        _wakeups.append(readable)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if ignored, there is no wait status
    signal.signal(signal.SIGTSTP, _suspend)
    for number in _STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, lambda *_: stop())
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)


def _suspend(*_: object) -> None:
    """Ctrl-Z does not reach other process groups by itself."""
    from fzn2amo.system.keeper import signal_descendants

    signal_descendants(signal.SIGSTOP)
    os.kill(os.getpid(), signal.SIGSTOP)
    signal_descendants(signal.SIGCONT)


def end_after(seconds: int) -> None:
    """End this process then, whatever it is blocked in. A later call replaces this one."""
    signal.alarm(seconds)


def unblock(descriptor: int) -> None:
    """Prepare the writing end of a pipe for `write_some`."""
    os.set_blocking(descriptor, False)


def write_some(descriptor: int, data: memoryview) -> int:
    """Write what there is room for, and say how much that was."""
    try:
        return os.write(descriptor, data)
    except BlockingIOError:
        return 0


def write_all(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        if not (written := write_some(descriptor, rest)):  # whoever shares it made it non-blocking
            select.select([], [descriptor], [])
        rest = rest[written:]


def read_some(descriptor: int) -> bytes:
    """Blocks on an empty pipe, and gives nothing at its end."""
    return os.read(descriptor, 1 << 16)


def wait(
    readers: Iterable[int], seconds: float, writers: Iterable[int] = (), needs_stdout: bool = False
) -> set[int]:
    """The readers that would not block. Room for a writer, or a stop, ends the wait too.

    With `needs_stdout`, it raises BrokenPipeError once nobody reads standard output.
    """
    poller, readers = select.poll(), set(readers)
    for descriptor in (*readers, *_wakeups):
        poller.register(descriptor, select.POLLIN)
    for descriptor in writers:
        poller.register(descriptor, select.POLLOUT)
    if needs_stdout and stat.S_ISFIFO(os.fstat(1).st_mode):
        poller.register(1, 0)  # only the error that its reader is gone
    ready = {descriptor for descriptor, _ in poller.poll(seconds * 1000)}
    if needs_stdout and 1 in ready:
        raise BrokenPipeError
    for descriptor in ready.intersection(_wakeups):
        os.read(descriptor, 256)
    return ready & readers


class Child:
    """A process that hears no request to stop, and that does not outlive this one.

    It runs Python with `arguments`, and gets the two `ends` of pipes from `join_parent`. `streams`
    says where its descriptors 1 and 2 lead. Given a `shortcut`, it is instead a copy of this
    process that calls the shortcut, which saves the start of an interpreter. That must not return.
    """

    def __init__(
        self,
        arguments: Sequence[str],
        ends: tuple[int, int],
        streams: Mapping[int, int],
        shortcut: Callable[[int, int], object] | None,
    ) -> None:
        from fzn2amo.native import _core

        _core.adopt_orphans()
        _lifeline[:] = _lifeline or os.pipe()
        self._code: int | None = None
        # The child keeps these blocked for life: python-sat installs a SIGINT handler of its own.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            self.pid = (
                _fork(shortcut, ends, streams) if shortcut else _spawn(arguments, ends, streams)
            )
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def kill(self) -> None:
        """End it and its group."""
        # The process comes first, so that it cannot form its group in between.
        for send in (os.kill, os.killpg) if self._code is None else ():
            try:  # noqa: SIM105 - contextlib is slow to import
                send(self.pid, signal.SIGKILL)
            except (ProcessLookupError, PermissionError):
                pass

    def exit_code(self) -> int:
        """Wait for its end."""
        if self._code is None:
            self._code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self._code

    def peak_bytes(self) -> int:
        """The most resident memory that it had, or 0 if only `bury_children` can tell."""
        try:
            with open(f"/proc/{self.pid}/status", "rb") as status:
                lines = [line.split() for line in status if line.startswith(b"VmHWM")]
        except OSError:
            return 0
        return 1024 * int(lines[0][1]) if lines and self._code is None else 0


def _fork(work: Callable[[int, int], object], ends: tuple[int, int], to: Mapping[int, int]) -> int:
    if pid := os.fork():
        return pid
    try:
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        _wakeups.clear()
        os.close(_lifeline[1])
        for stream, target in to.items():
            os.dup2(target, stream)
        work(*join_parent([*map(str, (*ends, _lifeline[0]))]))
    finally:
        os._exit(1)


def _spawn(arguments: Sequence[str], ends: tuple[int, int], to: Mapping[int, int]) -> int:
    import subprocess

    passed = (*ends, _lifeline[0])
    process = subprocess.Popen(
        [sys.executable, "-P", *arguments, *map(str, passed)],
        stdout=to.get(1),
        stderr=to.get(2),
        pass_fds=passed,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    process.returncode = 0  # or `subprocess` would take its exit code from us
    return process.pid


def join_parent(words: Sequence[str]) -> tuple[int, int]:
    """In a child, its ends of the pipes, from the last words of its command."""
    from fzn2amo.native import _core

    incoming, outgoing, lifeline = map(int, words[-3:])
    _core.watch_lifeline(lifeline, os.getpid())
    return incoming, outgoing


def lead_group() -> None:
    """In a child: let one kill end all that it starts. After this it cannot read a terminal."""
    os.setpgid(0, 0)


def bury_children() -> int:
    """Wait briefly for the killed, and give the most resident bytes that any of the dead had."""
    import resource

    deadline = time.monotonic() + _BURIAL_SECONDS
    try:
        while time.monotonic() < deadline:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                time.sleep(0.0002)
    except ChildProcessError:
        pass
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def become(command: list[str]) -> "NoReturn":
    """Run another program in place of this one."""
    for number in (signal.SIGINT, signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    os.execvp(command[0], command)


def describe_exit(code: int) -> str:
    if code == -signal.SIGKILL:
        return "was killed by SIGKILL, perhaps for lack of memory"
    return f"crashed ({signal.strsignal(-code)})" if code < 0 else f"exited with code {code}"


def can_draw() -> bool:
    """Whether standard error is a terminal that is ours to draw on at the moment."""
    try:
        return os.tcgetpgrp(2) == os.getpgrp()
    except OSError:  # not our controlling terminal, or one that has hung up
        return os.isatty(2)


def minizinc_folder() -> str:
    """Where MiniZinc keeps this user's settings."""
    return os.path.abspath(os.path.expanduser("~/.minizinc"))


def solver_command() -> list[str]:
    """The installed script, or else this interpreter with the current folder off its path."""
    script = os.path.abspath(sys.argv[0])
    if os.path.basename(script) == "fzn2amo" and os.path.isfile(script):
        return [script]
    # MiniZinc resolves links in the first word, which would take Python out of its virtualenv.
    return ["/usr/bin/env", sys.executable, "-P", "-m", "fzn2amo"]
