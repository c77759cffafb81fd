"""The errors that reach users. Each message is one line."""


class Error(Exception):
    """Base of every error that fzn2amo raises on purpose."""


class InputError(Error):
    """The model is malformed, unsupported or past a documented limit."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.source, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class InternalError(Error):
    """A fault of ours, such as a solution that fails the check."""


class LoadingMemoryError(MemoryError):
    """The engine ran out of memory at the flat constraint with this index."""

    def __init__(self, origin: int) -> None:
        super().__init__(origin)
        self.origin = origin


class Stopped(Exception):
    """The search was asked to stop. Its best solution has been reported."""


class GaveUp(Exception):
    """An outside solver answered UNKNOWN. The search ends with what it has, and claims nothing."""
