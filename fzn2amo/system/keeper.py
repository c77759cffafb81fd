"""Running a program so that nothing that it starts outlives this process, on POSIX.

Killing a process group is not enough. `mpirun` gives each rank a group of its own, and it needs
SIGTERM and a moment to stop the ranks on other hosts and to remove its files. A run cannot wait for
that, and may itself be killed. So a keeper process stands between the caller and the program. It
is outside the caller's group, notices when the caller is gone, and then ends all below it.
"""

import marshal
import os
import select
import signal
import socket
import time
from contextlib import suppress
from itertools import pairwise
from typing import Self

import psutil

from fzn2amo.native import _core

_GRACE_SECONDS = 3.0
_POLL_SECONDS = 0.01


class Keeper:
    """The caller's side. Leaving the `with` block ends the program, if it still runs."""

    def __init__(self, arguments: list[str], stdin: int, stderr: int) -> None:
        self._line, far_end = socket.socketpair()
        reading_end, stdout = os.pipe()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                _keep(arguments, (stdin, stdout, stderr), far_end, reading_end)
            finally:
                os._exit(0)
        far_end.close()
        os.close(stdout)
        self.output = os.fdopen(reading_end, "rb")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.output.close()
        self._line.close()
        os.waitpid(self._pid, 0)

    def exit_code(self) -> int:
        """Negative for a signal. Raises OSError if the program could not be started."""
        if not (message := self._line.recv(64)):
            return -signal.SIGKILL
        code, errno = marshal.loads(message)
        if errno:
            raise OSError(errno, os.strerror(errno))
        return int(code)


def _keep(arguments: list[str], streams: tuple[int, ...], line: socket.socket, output: int) -> None:
    os.setpgid(0, 0)
    _core.adopt_orphans()
    try:
        # Unlike subprocess, this can undo the caller's blocking of signals.
        program = os.posix_spawnp(
            arguments[0],
            arguments,
            os.environ,
            file_actions=[(os.POSIX_SPAWN_DUP2, old, new) for new, old in enumerate(streams)],
            setsigmask=(),
            setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),
        )
    except OSError as error:
        line.send(marshal.dumps((0, error.errno)))
        return
    try:
        # Others wait for the caller's pipes to close, and this is a copy of the caller.
        # The output keeps a reader, or the program would die of SIGPIPE before it has cleaned up.
        _close_all_but(line.fileno(), output)
        # The caller never writes, so the line becomes readable only when it is closed.
        while not select.select([line], [], [], _POLL_SECONDS)[0]:
            ended, status = os.waitpid(program, os.WNOHANG)
            if ended:
                line.send(marshal.dumps((os.waitstatus_to_exitcode(status), 0)))
                break
    finally:
        _end_descendants()


def _close_all_but(*kept: int) -> None:
    for below, above in pairwise([-1, *sorted(kept), os.sysconf("SC_OPEN_MAX")]):
        if below + 1 < above:
            os.closerange(below + 1, above)


def _end_descendants() -> None:
    signal_descendants(signal.SIGTERM)
    signal_descendants(signal.SIGCONT)
    deadline = time.monotonic() + _GRACE_SECONDS
    with suppress(ChildProcessError):  # every orphan is adopted, so no child means nobody
        while True:
            if os.waitpid(-1, os.WNOHANG)[0]:
                continue
            if time.monotonic() > deadline:
                signal_descendants(signal.SIGKILL)
            time.sleep(_POLL_SECONDS)


def signal_descendants(number: int) -> None:
    """Signal every process below this one, whatever its group."""
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.send_signal(number)
