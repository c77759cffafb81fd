"""One process of a run, as its supervisor sees it."""

import os
from collections.abc import Iterator
from functools import partial

from fzn2amo import system
from fzn2amo.events import LISTED
from fzn2amo.files import leads_to
from fzn2amo.runtime.channel import Inbox, Message, Outbox, pack
from fzn2amo.runtime.deaths import Noise, describe_death
from fzn2amo.runtime.process import Job, serve

# What a new interpreter runs to become a process of the run.
ENTRY = ["-m", "fzn2amo.runtime.spawned"]


class Member:
    """Its last message is `("ended", cause)`, where the cause is None unless it failed."""

    def __init__(self, number: int, outbox: Outbox) -> None:
        self.number = number
        self.outbox = outbox


class LocalMember(Member):
    """A child of this process, at the other end of two pipes."""

    def __init__(self, job: Job, may_fork: bool) -> None:
        super().__init__(job.options.rank, Outbox())
        self.job = job
        self.has_searched = False
        self.has_found = False
        self.is_listing = False
        self._failure: str | None = None
        self._stage = "start"
        self.is_killed = False
        self._sending = memoryview(b"")
        (reports, reports_end), (news_end, self.writer), (noise, noise_end) = (
            system.pipe() for _ in range(3)
        )
        system.unblock(self.writer)
        self.inbox, self._noise = Inbox(reports), Noise(noise)
        files = job.options.files
        streams = {n: noise_end for n in (1, 2) if not any(leads_to(path, n) for path in files)}
        shortcut = partial(serve, job) if may_fork and system.CAN_FORK else None
        self.child = system.Child(ENTRY, (news_end, reports_end), streams, shortcut)
        for end in (reports_end, news_end, noise_end):
            os.close(end)
        if shortcut is None:
            import pickle

            self.outbox.add(pack("job", pickle.dumps(job)))

    @property
    def readers(self) -> list[int]:
        return [source.descriptor for source in (self.inbox, self._noise) if source.is_open]

    def flush(self) -> bool:
        """Write what the pipe has room for, and tell whether anything is left."""
        while rest := self._sending or memoryview(self.outbox.take()):
            try:
                written = system.write_some(self.writer, rest)
            except BrokenPipeError:
                written = len(rest)
            self._sending = rest[written:]
            if not written:
                return True
        self._sending = rest  # lets go of the message
        return False

    def receive(self, ready: set[int]) -> Iterator[Message]:
        if self._noise.descriptor in ready:
            yield from self._hear_noise()
        if self.inbox.descriptor not in ready:
            return
        for message in self.inbox.receive():
            match message:
                case ("failed", cause):
                    self._failure = cause
                    continue
                case ("stage", stage, _):
                    self._stage = stage
                    self.has_searched |= stage in ("firstSearch", "search")
                case ("solution" | "candidate", *_):
                    self.has_found = True
                case ("sense", sense):
                    self.is_listing = sense == LISTED or self.job.options.lists(sense)
            yield message
        if not self.inbox.is_open:
            if not self.is_killed and (code := self.child.exit_code()):
                if self._noise.is_open and system.wait([self._noise.descriptor], 0):
                    yield from self._hear_noise()
                self._failure = describe_death(code, self._noise.last_words, self._stage)
            yield "ended", self._failure

    def _hear_noise(self) -> Iterator[Message]:
        if (text := self._noise.read()) and self.job.options.verbose:
            yield "explain", text

    def kill(self, cause: str | None = None) -> None:
        """What it has sent can still be received."""
        self._failure = self._failure or cause
        self.is_killed = True
        self.child.kill()

    def close(self) -> None:
        for descriptor in (self.inbox.descriptor, self._noise.descriptor, self.writer):
            os.close(descriptor)
