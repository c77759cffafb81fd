"""The solving processes, seen from the supervisor: starting, hearing, pausing and ending them."""

import os
import resource
import signal
import sys
import time
from contextlib import suppress

from fzn2amo.errors import Error
from fzn2amo.files import discard_draft, leads_to
from fzn2amo.native import _core
from fzn2amo.runtime.channel import Inbox, Outbox
from fzn2amo.runtime.deaths import Noise
from fzn2amo.runtime.process import Job, Link, serve

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

# Freeing gigabytes takes the kernel longer than a stop may, so the wait for the dead is capped.
_BURIAL_SECONDS = 0.08


class Member:
    """The supervisor's side of one solving process."""

    def __init__(self, number: int) -> None:
        reports, news = os.pipe(), os.pipe()
        self.number = number
        self.pid = 0
        self.inbox = Inbox(reports[0])
        self.outbox = Outbox(news[1])
        self.near_link = Link(reports[0], news[1])
        self.far_link = Link(news[0], reports[1])


class Crew:
    def __init__(self, job: Job) -> None:
        self._files = job.options.files
        self._peak_kilobytes = 0
        _core.adopt_orphans()
        try:
            self.members = [Member(number) for number in range(job.options.workers)]
            self._start(job)
        except OSError as error:
            raise Error(f"cannot start a worker: {error.strerror}") from None

    def _start(self, job: Job) -> None:
        lifeline, held_end = os.pipe()
        noise, noise_end = os.pipe()
        self.noise = Noise(noise)
        # Workers keep these blocked for life: python-sat installs a SIGINT handler of its own.
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        for member in self.members:
            member.pid = os.fork()  # which only saves the start of another interpreter
            if member.pid == 0:
                signal.set_wakeup_fd(-1)
                signal.signal(signal.SIGTSTP, signal.SIG_DFL)
                os.close(held_end)
                for other in self.members:
                    other.near_link.close()
                    if other.number > member.number:
                        other.far_link.close()
                for descriptor in (1, 2):
                    if not any(leads_to(path, descriptor) for path in self._files):
                        os.dup2(noise_end, descriptor)
                serve(job.of_rank(member.number), member.far_link, lifeline)
            member.far_link.close()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        os.close(lifeline)
        os.close(noise_end)

    def status_of(self, member: Member) -> int:
        """Wait for a process that has closed its pipe."""
        return os.waitpid(member.pid, 0)[1]

    def send_signal(self, number: int) -> None:
        for member in self.members:
            # The process comes first, so that it cannot form its group in between.
            for send in (os.kill, os.killpg):
                with suppress(ProcessLookupError, PermissionError):
                    send(member.pid, number)

    def bury(self) -> None:
        """Wait briefly for the killed workers, and remove what they left."""
        deadline = time.monotonic() + _BURIAL_SECONDS
        with suppress(ChildProcessError):
            while time.monotonic() < deadline:
                if os.waitpid(-1, os.WNOHANG)[0] == 0:
                    time.sleep(0.0002)
        for path in self._files:
            discard_draft(path, self.members[0].pid)

    def measure_memory(self) -> None:
        """Note the peak of the living, since those who are not buried in time go uncounted."""
        for member in self.members:
            with suppress(OSError), open(f"/proc/{member.pid}/status", "rb") as status:
                peaks = [int(line.split()[1]) for line in status if line.startswith(b"VmHWM")]
                self._peak_kilobytes = max([self._peak_kilobytes, *peaks])

    @property
    def peak_megabytes(self) -> float:
        """The most resident memory that any one worker had."""
        buried = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        kilobytes = buried // 1024 if sys.platform == "darwin" else buried
        return round(max(kilobytes, self._peak_kilobytes) / 1024, 1)
