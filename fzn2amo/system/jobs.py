"""Windows' job objects, and the keeper of an outside program that rests on one."""

import _winapi
import ctypes
import subprocess
import sys
import threading
from ctypes import wintypes
from typing import Self

assert sys.platform == "win32"  # for type checkers

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateJobObjectW.restype = wintypes.HANDLE

_EXTENDED_LIMITS = 9
_DIE_ON_CRASH = 0x400  # without a dialog box
_KILL_ON_CLOSE = 0x2000


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION on 64 bits, of which only the flags matter here."""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("rest", ctypes.c_int64 * 15),
    )


class JobObject:
    """A process and all that it starts. They end when this process does, however that comes."""

    def __init__(self, pid: int) -> None:
        self._handle = handle = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
        limits = _Limits(flags=_DIE_ON_CRASH | _KILL_ON_CLOSE)
        size = ctypes.sizeof(limits)
        if not _kernel.SetInformationJobObject(
            handle, _EXTENDED_LIMITS, ctypes.byref(limits), size
        ):
            raise ctypes.WinError(ctypes.get_last_error())
        process = _winapi.OpenProcess(_winapi.PROCESS_ALL_ACCESS, False, pid)
        _kernel.AssignProcessToJobObject(handle, wintypes.HANDLE(process))  # fails if it has ended
        _winapi.CloseHandle(process)

    def kill(self) -> None:
        _kernel.TerminateJobObject(self._handle, 1)

    def close(self) -> None:
        _kernel.CloseHandle(self._handle)


class Keeper:
    """As in keeper.py. Windows has no SIGTERM, so what is left is ended without notice."""

    def __init__(self, arguments: list[str], stdin: int, stderr: int) -> None:
        process = subprocess.Popen(arguments, stdin=stdin, stdout=subprocess.PIPE, stderr=stderr)
        assert process.stdout is not None
        self._process, self.output = process, process.stdout
        self._job = JobObject(process.pid)
        self._watcher = threading.Thread(target=self._end_with_program)
        self._watcher.start()

    def _end_with_program(self) -> None:
        """Or a child of the program could keep the output open."""
        self._process.wait()
        self._job.kill()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._job.kill()
        self._watcher.join()
        self._job.close()
        self.output.close()

    def exit_code(self) -> int:
        return self._process.wait()
