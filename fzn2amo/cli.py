"""The `fzn2amo` command: flags become options, and the supervisor does the rest."""

import argparse
import gc
import os
import time
from contextlib import suppress
from typing import Any, NoReturn

from fzn2amo import __version__
from fzn2amo.errors import Error
from fzn2amo.options import TABLE, Options, make_options
from fzn2amo.runtime.console import Console, write_stderr, write_stdout


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fzn2amo: error: {message} (see fzn2amo --help)\n")


def main() -> NoReturn:
    started = time.monotonic()
    gc.disable()
    _open_standard_streams()
    status = 0
    try:
        _run(started)
    except (BrokenPipeError, KeyboardInterrupt):
        pass
    except Error as error:
        write_stderr(f"fzn2amo: error: {error}\n")
        status = 1
    os._exit(status)  # nothing is buffered, and MiniZinc would wait for the teardown


def _run(started: float) -> None:
    parser = _make_parser()
    given = vars(parser.parse_args())
    path, register, unregister = given.pop("file"), given.pop("register"), given.pop("unregister")
    try:
        options = make_options(given, name_by_flag=True)
    except ValueError as error:
        parser.error(str(error))
    if register or unregister:
        from fzn2amo.runtime import registration

        report = registration.register() if register else registration.unregister()
        write_stdout(os.fsencode(f"{report}\n"))
    else:
        from fzn2amo.runtime.supervisor import supervise

        console = Console(options)
        try:
            supervise(path, options, console, started)
        finally:
            console.clear()


def _make_parser() -> _Parser:
    parser = _Parser(
        prog="fzn2amo",
        usage="fzn2amo [options] FILE\n       minizinc --solver fzn2amo [options] MODEL [DATA]",
        description="Solve a FlatZinc model with a SAT solver.",
        allow_abbrev=False,
        # Without a width, argparse spends milliseconds of every run importing shutil.
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=28, width=80),
    )
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("file", nargs="?", metavar="FILE", help="text or JSON; - is standard input")
    for option in TABLE:
        settings: dict[str, Any] = {"action": "store_true"}
        if option.kind is not bool:
            metavar = option.placeholder or "|".join(option.choices)
            settings = {"type": option.kind, "metavar": metavar}
        default = Options._field_defaults[option.field]
        text = f"{option.help} (default: {default})" if default else option.help
        parser.add_argument(option.flag, dest=option.field, help=text, **settings)
    task.add_argument("--register", action="store_true", help="make MiniZinc find this solver")
    task.add_argument("--unregister", action="store_true", help="undo --register")
    parser.add_argument("--version", action="version", version=f"fzn2amo {__version__}")
    return parser


def _open_standard_streams() -> None:
    """If the caller closed one of them, a pipe of ours must not take its number."""
    with suppress(OSError):
        while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
            pass
        os.close(descriptor)
