"""The crew of rank 0: its own solving process, and those of the other ranks."""

from collections import deque
from collections.abc import Iterator

from fzn2amo.events import RANKED, Statistic
from fzn2amo.runtime.channel import Message, pack
from fzn2amo.runtime.cluster.inspector import inspect
from fzn2amo.runtime.cluster.world import POLL_SECONDS, World
from fzn2amo.runtime.crew import Crew, Report
from fzn2amo.runtime.members import LocalMember, Member
from fzn2amo.runtime.process import Job
from fzn2amo.runtime.standings import Standings

# These say nothing of a solution. Any other message waits behind the solutions that came before.
_URGENT = ("clauses", "skipped", "holding", "interrupted")


class Hub(Crew):
    """The supervisor hears of another rank's solution only once the inspector has passed it."""

    def __init__(self, job: Job, world: World, standings: Standings) -> None:
        super().__init__(job, world.may_fork)
        self._world = world
        self._standings = standings
        self._remotes = {rank: Member(rank, peer.outbox) for rank, peer in world.peers.items()}
        self._inspector: LocalMember | None = None
        self._waiting: deque[Report] = deque()
        self._is_checking = False  # the first that waits
        self._checked_count = 0

    def start(self) -> None:
        self.add(self.job)
        self.members += [self._remotes[rank] for rank in range(1, self.job.options.workers)]
        if len(self.members) > 1:
            self._inspector = self.start_child(self.job._replace(work=inspect))

    def post(self, kind: str, data: bytes, sender: Member | None = None) -> None:
        super().post(kind, data, sender)
        if kind == "source" and self._inspector is not None:
            self._inspector.outbox.add(data)

    def listen(self, seconds: float) -> Iterator[Report]:
        pause = 0 if self._world.is_busy else min(seconds, POLL_SECONDS)
        for member, message in super().listen(pause):
            if member is self._inspector:
                yield from self._hear_inspector(member, message)
            else:
                yield member, message
        for rank, message in self._world.exchange():
            if message[0] in _URGENT:
                yield self._remotes[rank], message
            else:
                self._waiting.append((self._remotes[rank], message))
        for rank, peer in self._world.peers.items():
            if peer.has_left and self._remotes[rank] in self.members:
                self.remove(self._remotes[rank])
                yield self._remotes[rank], ("ended", "has left the job")
        yield from self._release()

    def _hear_inspector(self, inspector: Member, message: Message) -> Iterator[Report]:
        match message:
            case ("checked", text):
                finder, (_, _, objective, packed_assignment) = self._waiting.popleft()
                self._is_checking = False
                self._checked_count += 1
                yield finder, ("solution", text, objective, packed_assignment)
                yield inspector, ("holding", False)
            case ("ended", cause):
                yield inspector, ("holding", False)
                if cause is not None:
                    yield (
                        inspector,
                        ("error", "Error", f"the process that checks {cause}"),
                    )
            case _:
                yield inspector, message

    def _release(self) -> Iterator[Report]:
        while self._waiting and not self._is_checking and self._inspector is not None:
            member, message = self._waiting[0]
            if message[0] == "candidate" and not self._is_outdone(message[2]):
                claim = None if self._standings.sense == RANKED else message[2]
                self._inspector.outbox.add(pack("candidate", member.number, message[1], claim))
                self._is_checking = True
                yield self._inspector, ("holding", True)
                continue
            self._waiting.popleft()
            if message[0] == "ended":
                self.remove(member)
            if message[0] != "candidate":
                yield member, message

    def _is_outdone(self, objective: int | None) -> bool:
        """Checks may be slower than the ranks, so only the best that has come is checked."""
        if objective is None:
            return False
        standings = self._standings
        rivals = [message[2] for _, message in self._waiting if message[0] == "candidate"]
        if standings.objective is not None and not standings.is_better(
            objective, standings.objective
        ):
            return True
        return any(rival is not None and standings.is_better(rival, objective) for rival in rivals)

    def statistics(self) -> dict[str, Statistic]:
        world = self._world
        traffic = {"sentBytes": world.sent_bytes, "receivedBytes": world.received_bytes}
        return {"checkedSolutions": self._checked_count, **traffic, **super().statistics()}
