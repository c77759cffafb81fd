"""Windows' counterparts of a session and of a signal."""

import ctypes
import subprocess
import sys

from fzn2amo.system.jobs import JobObject

_PROCESS_LIST = 3
# Ctrl-C goes to a whole console, and so it takes a process that may join the command's.
_PRESS_CTRL_C = """if True:
    import ctypes, sys
    kernel = ctypes.windll.kernel32
    kernel.FreeConsole()
    assert kernel.AttachConsole(int(sys.argv[1]))
    kernel.SetConsoleCtrlHandler(None, True)
    assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


class Session(JobObject):
    def pids(self):
        counts_and_pids = (ctypes.c_uint64 * 100)()
        assert ctypes.windll.kernel32.QueryInformationJobObject(
            self._handle, _PROCESS_LIST, counts_and_pids, ctypes.sizeof(counts_and_pids), None
        )
        return counts_and_pids[1 : 1 + (counts_and_pids[0] >> 32)]


def press_ctrl_c(pid):
    subprocess.run([sys.executable, "-c", _PRESS_CTRL_C, str(pid)], check=True)
