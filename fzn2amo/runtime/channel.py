"""Messages over a pipe: tuples of built-in values, each preceded by its length."""

import marshal
import os
import select
from typing import Any

from fzn2amo import errors

Message = tuple[Any, ...]

_HEADER = 8
_CHUNK = 1 << 16
_MOST_EXTRAS = 1 << 20  # bytes


def pack(*message: Any) -> bytes:
    body = marshal.dumps(message)
    return len(body).to_bytes(_HEADER, "little") + body


def flatten_error(error: errors.Error) -> Message:
    if isinstance(error, errors.InputError):
        return ("InputError", error.cause, error.source, error.line)
    return ("InternalError" if isinstance(error, errors.InternalError) else "Error", str(error))


def restore_error(kind: str, *fields: Any) -> errors.Error:
    error: errors.Error = getattr(errors, kind)(*fields)
    return error


def write_all(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:  # whoever shares the descriptor has made it non-blocking
            select.select([], [descriptor], [])


class Inbox:
    """The reading end. A message that its sender's death cuts short is never delivered."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.is_open = True
        self.pending = bytearray()

    def receive(self) -> list[Message]:
        """Read once, which blocks on an empty pipe, and give the messages that are now whole."""
        chunk = os.read(self.descriptor, _CHUNK)
        self.is_open = bool(chunk)
        pending = self.pending
        pending += chunk
        messages = []
        while len(pending) >= (end := _HEADER + int.from_bytes(pending[:_HEADER], "little")):
            messages.append(marshal.loads(pending[_HEADER:end]))
            del pending[:end]
        return messages


class Outbox:
    """A writing end that never blocks, and that holds little for a reader who does not listen."""

    def __init__(self, descriptor: int) -> None:
        os.set_blocking(descriptor, False)
        self.descriptor = descriptor
        self._sending = memoryview(b"")
        self._latest: dict[str, bytes] = {}  # by kind
        self._extras = bytearray()

    def post(self, kind: str, data: bytes) -> None:
        """It replaces a message of the same kind that is still waiting."""
        self._latest[kind] = data

    def offer(self, data: bytes) -> bool:
        """Queue a message that the reader can do without, and tell whether there was room."""
        if has_room := len(self._extras) < _MOST_EXTRAS:
            self._extras += data
        return has_room

    def flush(self) -> bool:
        """Write what the pipe has room for, and tell whether anything is left."""
        while self._sending or self._latest or self._extras:
            if not self._sending:
                self._sending = memoryview(b"".join((*self._latest.values(), self._extras)))
                self._latest, self._extras = {}, bytearray()
            try:
                self._sending = self._sending[os.write(self.descriptor, self._sending) :]
            except BlockingIOError:
                return True
            except BrokenPipeError:
                self._sending = memoryview(b"")
        return False
