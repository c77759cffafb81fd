"""The processes of a run on this machine: starting, hearing and ending them."""

from collections.abc import Iterator

from fzn2amo import system
from fzn2amo.errors import Error
from fzn2amo.events import Statistic
from fzn2amo.files import discard_draft
from fzn2amo.runtime.channel import Message
from fzn2amo.runtime.members import LocalMember, Member
from fzn2amo.runtime.process import Job

Report = tuple[Member, Message]


class Crew:
    def __init__(self, job: Job, may_fork: bool = True) -> None:
        self.job = job
        self._may_fork = may_fork
        self.members: list[Member] = []  # those that have not ended
        self.children: list[LocalMember] = []  # likewise
        self._started: list[LocalMember] = []
        self._peak_bytes = 0
        self._posted: dict[str, bytes] = {}  # for a process that starts late
        self._guard = None
        if job.options.memory_limit is not None:
            from fzn2amo.runtime.memory import MemoryGuard

            self._guard = MemoryGuard(self, job.options.memory_limit)

    def start(self) -> None:
        for rank in range(self.job.options.workers):
            self.add(self.job.of_rank(rank))

    def add(self, job: Job) -> LocalMember:
        member = self.start_child(self._guard.fit(job) if self._guard else job)
        for kind, data in self._posted.items():
            member.outbox.post(kind, data)
        self.members.append(member)
        return member

    def start_child(self, job: Job) -> LocalMember:
        try:
            member = LocalMember(job, self._may_fork)
        except OSError as error:
            raise Error(f"cannot start a process: {error.strerror}") from None
        self.children.append(member)
        self._started.append(member)
        return member

    def remove(self, member: Member) -> None:
        if member in self.members:
            self.members.remove(member)
        if isinstance(member, LocalMember):
            self.children.remove(member)
            member.close()

    def listen(self, seconds: float) -> Iterator[Report]:
        """What the processes say within some seconds. Raises BrokenPipeError if stdout closes."""
        if self._guard is not None:
            yield from self._guard.tend()
            seconds = min(seconds, self._guard.seconds_to_look)
        readers = [reader for member in self.children for reader in member.readers]
        writers = [member.writer for member in self.children if member.flush()]
        ready = system.wait(readers, seconds, writers, needs_stdout=True)
        for member in self.children[:]:
            for message in member.receive(ready):
                if message[0] == "ended":
                    self.remove(member)
                yield member, message

    @property
    def is_receiving(self) -> bool:
        """Whether a part of some message has come."""
        return any(member.inbox.pending for member in self.children)

    @property
    def can_start_late(self) -> bool:
        return "source" in self._posted and "stop" not in self._posted

    def post(self, kind: str, data: bytes, sender: Member | None = None) -> None:
        """Tell all but the sender. Only the latest message of a kind need arrive."""
        if self._guard is not None:
            self._posted[kind] = data
        for member in self.members:
            if member is not sender:
                member.outbox.post(kind, data)

    def offer(self, data: bytes, sender: Member | None = None) -> int:
        """Tell all but the sender if they have room for it, and say how many had none."""
        return sum(not member.outbox.offer(data) for member in self.members if member is not sender)

    def kill(self) -> None:
        for member in self.children:
            if self.job.options.statistics:  # those who are not buried in time would go uncounted
                self._peak_bytes = max(self._peak_bytes, member.child.peak_bytes())
            member.kill()

    def bury(self) -> None:
        """Wait briefly for the killed, and remove what they left."""
        self._peak_bytes = max(self._peak_bytes, system.bury_children())
        for member in self.children[:]:
            self.remove(member)
        for member in self._started:
            for path in self.job.options.files:
                discard_draft(path, member.child.pid)
            if self.job.options.external_solver is not None:
                from fzn2amo.system.commands import discard_input

                discard_input(member.child.pid)

    def statistics(self) -> dict[str, Statistic]:
        return {"peakMem": round(self._peak_bytes / 2**20, 1)}  # of any one process
