"""Writing a file so that, whatever happens, it is either all new or as it was."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from fzn2amo.errors import Error


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` when the block ends. Devices and pipes are written to."""
    try:
        stream = _open_stream(path)
        with _replacement(os.path.realpath(path)) if stream is None else stream as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Error(f"cannot write {path}: {error.strerror}") from None


def leads_to(path: str, descriptor: int) -> bool:
    """Whether `path` is the open file `descriptor`, as /dev/stdout is 1."""
    try:
        status = os.stat(path)
        # On Windows, all pipes and devices have the number 0.
        return status.st_ino != 0 and os.path.samestat(status, os.fstat(descriptor))
    except OSError:
        return False


def discard_draft(path: str, writer: int) -> None:
    """Remove what the process `writer` may have left beside `path` when it was killed."""
    with suppress(OSError):
        os.unlink(draft_path(os.path.realpath(path), writer))


def draft_path(target: str, writer: int) -> str:
    """Where the process `writer` prepares a file."""
    return os.path.join(os.path.dirname(target), f".fzn2amo-{writer}.tmp")


def _open_stream(path: str) -> BinaryIO | None:
    for descriptor in (1, 2):
        if leads_to(path, descriptor):
            return open(os.dup(descriptor), "wb")
    if path.endswith(os.sep) or (os.path.exists(path) and not os.path.isfile(path)):
        return open(path, "wb")
    return None


@contextmanager
def _replacement(target: str) -> Iterator[BinaryIO]:
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft = draft_path(target, os.getpid())
    discard_draft(target, os.getpid())
    nameless = _open_nameless(os.path.dirname(target))
    try:
        with open(draft, "xb") if nameless is None else open(nameless, "wb") as file:
            if exists:
                os.chmod(nameless or draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            if nameless is not None:
                # The unused directory descriptor selects linkat, which can follow this link.
                os.link(f"/proc/self/fd/{nameless}", draft, src_dir_fd=nameless)
        os.replace(draft, target)
    finally:
        discard_draft(target, os.getpid())


def _open_nameless(folder: str) -> int | None:
    """A file that vanishes with its writer, where the system has such files."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666)
    return None
