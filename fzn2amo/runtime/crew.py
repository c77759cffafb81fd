"""The worker processes, seen from the supervisor: starting, hearing, pausing and ending them."""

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
from fzn2amo.runtime.worker import Job, Link, lead

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

# Freeing gigabytes takes the kernel longer than a stop may, so the wait for the dead is capped.
_BURIAL_SECONDS = 0.08


class Member:
    """The supervisor's side of one worker. The leader counts as worker 0."""

    def __init__(self, number: int) -> None:
        reports, news = os.pipe(), os.pipe()
        self.number = number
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
            count = job.options.workers
            self.leader = Member(0)
            self.searchers = [Member(number) for number in range(count if count > 1 else 0)]
            self._start(job)
        except OSError as error:
            raise Error(f"cannot start a worker: {error.strerror}") from None

    def _start(self, job: Job) -> None:
        members = [self.leader, *self.searchers]
        lifeline, held_end = os.pipe()
        noise, noise_end = os.pipe()
        self.noise = Noise(noise)
        # Workers keep these blocked for life: python-sat installs a SIGINT handler of its own.
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        self._pid = os.fork()
        if self._pid == 0:
            signal.set_wakeup_fd(-1)
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)
            os.close(held_end)
            for member in members:
                member.near_link.close()
            for descriptor in (1, 2):
                if not any(leads_to(path, descriptor) for path in self._files):
                    os.dup2(noise_end, descriptor)
            links = [searcher.far_link for searcher in self.searchers]
            lead(job, self.leader.far_link, links, lifeline)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        os.close(lifeline)
        os.close(noise_end)
        for member in members:
            member.far_link.close()

    def leader_status(self) -> int:
        """Wait for the leader, which has closed its pipe."""
        return os.waitpid(self._pid, 0)[1]

    def send_signal(self, number: int) -> None:
        # The leader comes first, so that it cannot form its group in between.
        for send in (os.kill, os.killpg):
            with suppress(ProcessLookupError, PermissionError):
                send(self._pid, number)

    def bury(self) -> None:
        """Wait briefly for the killed workers, and remove what they left."""
        deadline = time.monotonic() + _BURIAL_SECONDS
        with suppress(ChildProcessError):
            while time.monotonic() < deadline:
                if os.waitpid(-1, os.WNOHANG)[0] == 0:
                    time.sleep(0.0002)
        for path in self._files:
            discard_draft(path, self._pid)

    def measure_memory(self) -> None:
        """Note the peak of the living, since those who are not buried in time go uncounted."""
        processes = [str(self._pid)]
        with suppress(OSError), open(f"/proc/{self._pid}/task/{self._pid}/children") as file:
            processes += file.read().split()
        for process in processes:
            with suppress(OSError), open(f"/proc/{process}/status", "rb") as status:
                peaks = [int(line.split()[1]) for line in status if line.startswith(b"VmHWM")]
                self._peak_kilobytes = max([self._peak_kilobytes, *peaks])

    @property
    def peak_megabytes(self) -> float:
        """The most resident memory that any one worker had."""
        buried = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        kilobytes = buried // 1024 if sys.platform == "darwin" else buried
        return round(max(kilobytes, self._peak_kilobytes) / 1024, 1)
