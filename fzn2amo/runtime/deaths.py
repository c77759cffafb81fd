"""Naming the cause when a process dies."""

from fzn2amo import system

OUT_OF_MEMORY = 12  # an exit code: unlike a message, it needs no memory

# What the C++ runtime, Kissat and the C library print before they abort.
_MEMORY_SIGNS = ("bad_alloc", "out-of-memory", "cannot allocate memory")
_KEPT_CHARACTERS = 2000


class Noise:
    """Whatever libraries print in a process. It must not reach our stdout."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.is_open = True
        self.last_words = ""

    def read(self) -> str:
        """Blocks if there is nothing."""
        text = system.read_some(self.descriptor).decode(errors="replace")
        self.is_open = bool(text)
        self.last_words = (self.last_words + text)[-_KEPT_CHARACTERS:]
        return text


def describe_death(code: int, last_words: str, stage: str) -> str:
    """Why a process ended, from an exit code that is not zero."""
    if code == OUT_OF_MEMORY or any(sign in last_words for sign in _MEMORY_SIGNS):
        return f"ran out of memory in the {stage} stage"
    cause, lines = system.describe_exit(code), last_words.strip().splitlines()
    return f"{cause}: {lines[-1]}" if lines else cause
