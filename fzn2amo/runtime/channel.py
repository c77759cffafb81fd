"""Messages between processes: tuples of built-in values, each preceded by its length."""

import marshal
from collections import deque
from typing import Any

from fzn2amo import errors, system

Message = tuple[Any, ...]

_HEADER = 8
_MOST_EXTRAS = 1 << 20  # bytes
_PARCEL = 1 << 16  # short messages travel together, up to about this many bytes


def pack(*message: Any) -> bytes:
    body = marshal.dumps(message)
    return len(body).to_bytes(_HEADER, "little") + body


def unpack(pending: bytearray) -> list[Message]:
    """Take out the messages that are whole."""
    messages = []
    while len(pending) >= (end := _HEADER + int.from_bytes(pending[:_HEADER], "little")):
        with memoryview(pending) as view:
            messages.append(marshal.loads(view[_HEADER:end]))
        del pending[:end]
    return messages


def flatten_error(error: errors.Error) -> Message:
    if isinstance(error, errors.InputError):
        return ("InputError", error.cause, error.source, error.line)
    return ("InternalError" if isinstance(error, errors.InternalError) else "Error", str(error))


def restore_error(kind: str, *fields: Any) -> errors.Error:
    error: errors.Error = getattr(errors, kind)(*fields)
    return error


class Inbox:
    """The reading end. A message that its sender's death cuts short is never delivered."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.is_open = True
        self.pending = bytearray()

    def receive(self) -> list[Message]:
        """Read once, which blocks on an empty pipe, and give the messages that are now whole."""
        chunk = system.read_some(self.descriptor)
        self.is_open = bool(chunk)
        self.pending += chunk
        return unpack(self.pending)


class Outbox:
    """Packed messages that wait to be sent. It holds little for a reader who does not listen."""

    def __init__(self) -> None:
        self._queue: deque[bytes] = deque()
        self._latest: dict[str, bytes] = {}  # by kind
        self._extras = bytearray()

    def add(self, data: bytes) -> None:
        """Queue a message that must arrive, and in its turn."""
        self._queue.append(data)

    def post(self, kind: str, data: bytes) -> None:
        """It replaces a message of the same kind that is still waiting."""
        self._latest[kind] = data

    def offer(self, data: bytes) -> bool:
        """Queue a message that the reader can do without, and tell whether there was room."""
        if has_room := len(self._extras) < _MOST_EXTRAS:
            self._extras += data
        return has_room

    def take(self) -> bytes:
        """The next messages to send, if any. A long one goes alone, which saves a copy."""
        if not self._queue:
            self._queue += filter(None, (*self._latest.values(), bytes(self._extras)))
            self._latest, self._extras = {}, bytearray()
        if not self._queue:
            return b""
        parcel = [self._queue.popleft()]
        size = len(parcel[0])
        while self._queue and (size := size + len(self._queue[0])) <= _PARCEL:
            parcel.append(self._queue.popleft())
        return b"".join(parcel)
