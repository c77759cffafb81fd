"""Other programs: finding the one that the user names, and reaching all that it starts."""

import os
from collections import defaultdict
from contextlib import suppress

from fzn2amo.errors import Error


def split_command(command: str) -> list[str]:
    """The words of an outside solver's command. Raises Error unless its program can be run."""
    import shlex
    import shutil

    try:
        words = shlex.split(command)
    except ValueError as error:
        raise Error(f"cannot split the external solver's command: {str(error).lower()}") from None
    if not words or not words[0]:
        raise Error("the external solver's command is empty")
    if shutil.which(words[0]) is None:
        exists = os.sep in words[0] and os.path.exists(words[0])
        cause = "Not an executable file" if exists else "No such file or directory"
        raise Error(f"cannot run external solver {words[0]}: {cause}")
    return words


def signal_descendants(number: int) -> bool:
    """Signal every process below this one, whatever its group, and tell whether there was any."""
    children = defaultdict(list)
    for name in filter(str.isdigit, os.listdir("/proc") if os.path.isdir("/proc") else ()):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as file:
            parent = file.read().rpartition(b")")[2].split()[1]
            children[int(parent)].append(int(name))
    is_any_reached = False
    waiting = children.pop(os.getpid(), [])
    for process in waiting:
        waiting += children.pop(process, [])
        with suppress(ProcessLookupError, PermissionError):
            os.kill(process, number)
            is_any_reached = True
    return is_any_reached
