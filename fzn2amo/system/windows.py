"""Ctrl-C, pipes and child processes on Windows. posix.py documents each name.

MiniZinc stops a solver with a Ctrl-C event for its whole console, and ends it a second later.
Windows cannot wait for several anonymous pipes, so `wait` looks at each in turn.
"""

import _winapi
import ctypes
import errno
import msvcrt
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from ctypes import wintypes
from typing import Any, NoReturn

assert sys.platform == "win32"  # for type checkers

from fzn2amo.system.jobs import JobObject  # noqa: E402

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

CAN_FORK = False
DETACHED: Mapping[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}

_PIPE_BYTES = 1 << 20
_PIECE_BYTES = 1 << 16  # a write that must not block is all or nothing
_SHORTEST_NAP, _LONGEST_NAP = 0.0005, 0.01
_BURIAL_SECONDS = 0.08
_PIPE_NOWAIT = 1
_PIPE_LOCAL_INFORMATION, _PIPE_STATE_FIELD, _PIPE_CLOSING = 24, 8, 4
_VIRTUAL_TERMINAL = 4
_CRASHES = {
    0xC0000005: "access violation",
    0xC0000017: "out of memory",
    0xC00000FD: "stack overflow",
    0xC0000409: "aborted",
}

_stops: list[int] = []  # those that have not ended a `wait` yet
_timers: list[threading.Timer] = []
_children: list["Child"] = []


def hold_stops() -> None:
    for number in (signal.SIGINT, signal.SIGBREAK):
        signal.signal(number, lambda number, _: _stops.append(number))


def catch_stops(stop: Callable[[], None]) -> None:
    def handle(number: int, _: object) -> None:
        _stops.append(number)
        stop()

    for number in (signal.SIGINT, signal.SIGBREAK):
        signal.signal(number, handle)
    if _stops:
        stop()


def end_after(seconds: int) -> None:
    while _timers:
        _timers.pop().cancel()
    _timers.append(timer := threading.Timer(seconds, os._exit, [1]))
    timer.daemon = True
    timer.start()


def pipe() -> tuple[int, int]:
    reading, writing = _winapi.CreatePipe(None, _PIPE_BYTES)
    return _descriptor(reading), _descriptor(writing)


def _descriptor(handle: int) -> int:
    return msvcrt.open_osfhandle(handle, os.O_NOINHERIT)


def unblock(descriptor: int) -> None:
    _winapi.SetNamedPipeHandleState(msvcrt.get_osfhandle(descriptor), _PIPE_NOWAIT, None, None)


def write_some(descriptor: int, data: memoryview) -> int:
    return _winapi.WriteFile(msvcrt.get_osfhandle(descriptor), data[:_PIECE_BYTES])[0]


def write_all(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    try:
        while rest:
            rest = rest[os.write(descriptor, rest) :]
    except OSError as error:
        if error.errno == errno.EINVAL:  # the C library's word for a pipe without a reader
            raise BrokenPipeError from None
        raise


def read_some(descriptor: int) -> bytes:
    while not _is_readable(descriptor):  # Ctrl-C could not end a read that blocks
        wait([descriptor], 1)
    return os.read(descriptor, _PIPE_BYTES)


def wait(
    readers: Iterable[int], seconds: float, writers: Iterable[int] = (), needs_stdout: bool = False
) -> set[int]:
    readers = set(readers)
    deadline = time.perf_counter() + (min(seconds, _LONGEST_NAP) if [*writers] else seconds)
    nap = _SHORTEST_NAP
    while True:
        if needs_stdout and _has_lost_reader(1):
            raise BrokenPipeError
        ready, left = set(filter(_is_readable, readers)), deadline - time.perf_counter()
        if ready or left <= 0 or _stops:
            _stops.clear()
            return ready
        time.sleep(min(nap, left))
        nap = min(2 * nap, _LONGEST_NAP)


def _is_readable(descriptor: int) -> bool:
    try:
        return _winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0] != 0
    except BrokenPipeError:
        return True


def _has_lost_reader(descriptor: int) -> bool:
    """An empty write would tell too, but MiniZinc would take it for the end of our output."""
    status, fields = (ctypes.c_size_t * 2)(), (wintypes.ULONG * 10)()
    failure = ctypes.windll.ntdll.NtQueryInformationFile(
        _handle(descriptor), status, fields, ctypes.sizeof(fields), _PIPE_LOCAL_INFORMATION
    )
    return not failure and fields[_PIPE_STATE_FIELD] == _PIPE_CLOSING


def _handle(descriptor: int) -> wintypes.HANDLE:
    return wintypes.HANDLE(msvcrt.get_osfhandle(descriptor))


class Child:
    """There is no shortcut here. It does nothing before it hears from us, and so from its job."""

    def __init__(
        self,
        arguments: Sequence[str],
        ends: tuple[int, int],
        streams: Mapping[int, int],
        shortcut: Callable[[int, int], object] | None,
    ) -> None:
        handles = [msvcrt.get_osfhandle(end) for end in ends]
        for handle in handles:
            os.set_handle_inheritable(handle, True)
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        # A virtualenv's python.exe only starts the real one, whose memory is what we must watch.
        python = getattr(sys, "_base_executable", sys.executable)
        if python != sys.executable:
            environment["__PYVENV_LAUNCHER__"] = sys.executable
        self._process = subprocess.Popen(
            [python, "-P", *arguments, *map(str, handles)],
            stdout=streams.get(1),
            stderr=streams.get(2),
            env=environment,
            startupinfo=subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles}),
            creationflags=subprocess.CREATE_NEW_PROCESS_GROUP,
        )
        self.pid = self._process.pid
        self._job = JobObject(self.pid)
        _children.append(self)

    def kill(self) -> None:
        self._job.kill()

    def exit_code(self) -> int:
        return self._process.wait()

    def peak_bytes(self) -> int:
        import psutil

        with suppress(psutil.Error):
            return psutil.Process(self.pid).memory_info().peak_wset
        return 0


def join_parent(words: Sequence[str]) -> tuple[int, int]:
    signal.signal(signal.SIGBREAK, signal.SIG_IGN)  # its own group already shields it from Ctrl-C
    incoming, outgoing = (_descriptor(int(word)) for word in words[-2:])
    return incoming, outgoing


def lead_group() -> None:
    """Its job object already does that."""


def bury_children() -> int:
    deadline = time.perf_counter() + _BURIAL_SECONDS
    for child in _children:
        with suppress(subprocess.TimeoutExpired):
            child._process.wait(max(0.0, deadline - time.perf_counter()))
    return 0


def become(command: list[str]) -> NoReturn:
    process = subprocess.Popen(command)
    JobObject(process.pid)
    os._exit(process.wait())


def describe_exit(code: int) -> str:
    if code < 0xC0000000:
        return f"exited with code {code}"
    return f"crashed ({_CRASHES.get(code, hex(code))})"


def can_draw() -> bool:
    kernel, mode = ctypes.windll.kernel32, wintypes.DWORD()
    return bool(
        kernel.GetConsoleMode(_handle(2), ctypes.byref(mode))
        and kernel.SetConsoleMode(_handle(2), mode.value | _VIRTUAL_TERMINAL)
    )


def minizinc_folder() -> str:
    roaming = os.environ.get("APPDATA") or os.path.expanduser(r"~\AppData\Roaming")
    return os.path.join(roaming, "MiniZinc")


def solver_command() -> list[str]:
    return [sys.executable, "-P", "-m", "fzn2amo"]
