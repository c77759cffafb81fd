"""`--launcher`: the command gives way to an MPI launcher that runs it again, with `--mpi`."""

import os
import sys
from typing import NoReturn

from fzn2amo import system
from fzn2amo.errors import Error
from fzn2amo.options import TABLE, Options
from fzn2amo.system.commands import split_command


def launch(command: str, path: str, options: Options) -> NoReturn:
    words = [*split_command(command, "launcher"), sys.executable, "-P", "-m", "fzn2amo"]
    words += _flags(options._replace(launcher=None, mpi=True))
    words += ["--", path if path == "-" else os.path.abspath(path)]
    try:
        system.become(words)
    except OSError as error:
        raise Error(f"cannot run launcher {words[0]}: {error.strerror}") from None


def _flags(options: Options) -> list[str]:
    flags = []
    for option in TABLE:
        value = getattr(options, option.field)
        if value != Options._field_defaults[option.field]:
            flags.append(option.flag if option.kind is bool else f"{option.flag}={value}")
    return flags
