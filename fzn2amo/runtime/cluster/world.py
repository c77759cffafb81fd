"""The MPI job, as streams of messages between rank 0 and each other rank. Nothing here blocks."""

import sys
import time
from collections.abc import Iterator
from typing import Any

from fzn2amo import __version__, system
from fzn2amo.errors import Error
from fzn2amo.runtime.channel import Message, Outbox, unpack

# MPI cannot wait for a message without keeping a core busy, so a rank looks this often.
POLL_SECONDS = 0.004

_MESSAGES, _FAREWELL = 1, 2  # tags
_PIECE = 1 << 22  # bytes
_FAREWELL_SECONDS = 5


class Peer:
    """Another rank. One piece is on its way at a time, and so a slow link holds the rest back."""

    def __init__(self) -> None:
        self.outbox = Outbox()
        self.has_left = False
        self.unsent = memoryview(b"")
        self.sending: Any = None
        self.receiving: tuple[Any, bytearray] | None = None
        self.pending = bytearray()


class World:
    may_fork = False  # some networks forbid it once MPI has begun

    def __init__(self) -> None:
        try:
            from mpi4py import MPI
        except (ImportError, RuntimeError) as error:
            cause = str(error).partition("\n")[0]
            raise Error(f"--mpi needs an MPI library and the package mpi4py: {cause}") from None
        self._mpi, self._ranks = MPI, MPI.COMM_WORLD
        self.rank: int = self._ranks.Get_rank()
        self.size: int = self._ranks.Get_size()
        self.peers = {rank: Peer() for rank in ([0] if self.rank else range(1, self.size))}
        self.sent_bytes = self.received_bytes = 0
        edition = f"fzn2amo {__version__} on Python {sys.version_info[0]}.{sys.version_info[1]}"
        self.editions = sorted(set(self._ranks.allgather(edition)))

    @property
    def is_busy(self) -> bool:
        """Whether a long message is on its way. MPI moves it only while we keep asking."""
        return any(peer.receiving or peer.unsent for peer in self.peers.values())

    def exchange(self) -> Iterator[tuple[int, Message]]:
        """Send what waits, and give what has come, with the rank of its sender."""
        for rank, peer in self.peers.items():
            self._send(rank, peer)
            while self._receive(rank, peer):
                for message in unpack(peer.pending):
                    yield rank, message

    def _send(self, rank: int, peer: Peer) -> None:
        if peer.has_left or (peer.sending is not None and not peer.sending.Test()):
            return
        peer.sending = None
        if rest := peer.unsent or memoryview(peer.outbox.take()):
            piece, peer.unsent = rest[:_PIECE], rest[_PIECE:] or memoryview(b"")
            peer.sending = self._ranks.Issend(piece, rank, _MESSAGES)
            self.sent_bytes += len(piece)

    def _receive(self, rank: int, peer: Peer) -> bool:
        if peer.receiving is None:
            status = self._mpi.Status()
            if peer.has_left or not self._ranks.Iprobe(rank, status=status):
                return False
            piece = bytearray(status.Get_count())
            peer.receiving = self._ranks.Irecv(piece, rank, status.Get_tag()), piece
            peer.has_left = status.Get_tag() == _FAREWELL
        request, piece = peer.receiving
        if not request.Test():
            return False
        peer.receiving = None
        peer.pending += piece
        self.received_bytes += len(piece)
        return True

    def leave(self) -> None:
        system.end_after(_FAREWELL_SECONDS)  # a dead rank would be waited for in vain
        self.part()
        self._mpi.Finalize()

    def part(self) -> None:
        """End the streams. MPI must have delivered every piece before it can end."""
        requests = [self._ranks.Isend(b"", rank, _FAREWELL) for rank in self.peers]
        requests += [peer.sending for peer in self.peers.values() if peer.sending is not None]
        while not self._mpi.Request.Testall(requests) or any(
            peer.receiving or not peer.has_left for peer in self.peers.values()
        ):
            if not sum(self._receive(rank, peer) for rank, peer in self.peers.items()):
                time.sleep(POLL_SECONDS / 4)
