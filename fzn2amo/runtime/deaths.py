"""Naming the cause when a worker dies."""

import os
import signal

OUT_OF_MEMORY = 12  # an exit code: unlike a message, it needs no memory

# What the C++ runtime, Kissat and the C library print before they abort.
_MEMORY_SIGNS = ("bad_alloc", "out-of-memory", "cannot allocate memory")
_KEPT_CHARACTERS = 2000


class Noise:
    """Whatever libraries print in the workers. It must not reach our stdout."""

    def __init__(self, descriptor: int) -> None:
        os.set_blocking(descriptor, False)
        self.descriptor = descriptor
        self.is_open = True
        self._tail = ""

    def read(self) -> str:
        try:
            text = os.read(self.descriptor, 1 << 16).decode(errors="replace")
        except BlockingIOError:
            return ""
        self.is_open = bool(text)
        self._tail = (self._tail + text)[-_KEPT_CHARACTERS:]
        return text

    def take_last_words(self) -> str:
        words, self._tail = self._tail, ""
        return words


def describe_death(status: int, last_words: str) -> str:
    """Why a worker ended, from a wait status that is not zero."""
    code = os.waitstatus_to_exitcode(status)
    if code == OUT_OF_MEMORY or any(sign in last_words for sign in _MEMORY_SIGNS):
        return "ran out of memory"
    if code == -signal.SIGKILL:
        return "was killed by SIGKILL, perhaps for lack of memory"
    cause = f"crashed ({signal.strsignal(-code)})" if code < 0 else f"exited with code {code}"
    lines = last_words.strip().splitlines()
    return f"{cause}: {lines[-1]}" if lines else cause
