"""The whole of the command line's syntax, with its help and its errors."""

import argparse
from typing import Any, NoReturn

from fzn2amo import __version__
from fzn2amo.options import TABLE, Options, make_options
from fzn2amo.parameters.settings import describe
from fzn2amo.runtime.console import write_stdout
from fzn2amo.runtime.flags import Request


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fzn2amo: error: {message} (see fzn2amo --help)\n")

    def print_help(self, file: object = None) -> None:
        write_stdout(self.format_help().encode())


def parse_fully(words: list[str]) -> Request:
    """Exits after `--help`, `--version` or wrong usage."""
    parser = _make_parser()
    known, rest = parser.parse_known_args(words)
    if rest:
        from fzn2amo.flatzinc.reader import refuse_minizinc

        refuse_minizinc(known.file or "", *rest)
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    given = vars(known)
    if given.pop("help_params"):
        write_stdout(describe().encode())
        parser.exit()
    given["param"] = ",".join(given["param"] or ())
    task = given.pop("file"), given.pop("register"), given.pop("unregister")
    try:
        return Request(*task, make_options(given, name_by_flag=True))
    except ValueError as error:
        parser.error(str(error))


def _make_parser() -> _Parser:
    parser = _Parser(
        prog="fzn2amo",
        usage="fzn2amo [options] FILE\n       minizinc --solver fzn2amo [options] MODEL [DATA]",
        description="Solve a FlatZinc model by learning search, linear programming, local search "
        "and SAT.",
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=28, width=80),
    )
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("file", nargs="?", metavar="FILE", help="text or JSON; - is standard input")
    for option in TABLE:
        settings: dict[str, Any] = {"action": "store_true"}
        if option.kind is not bool:
            metavar = option.placeholder or "|".join(option.choices)
            settings = {"type": option.kind, "metavar": metavar}
        if option.field == "param":
            settings["action"] = "append"
        default = Options._field_defaults[option.field]
        text = f"{option.help} (default: {default})" if default else option.help
        parser.add_argument(option.flag, dest=option.field, help=text, **settings)
    task.add_argument("--register", action="store_true", help="make MiniZinc find this solver")
    task.add_argument("--unregister", action="store_true", help="undo --register")
    task.add_argument("--help-params", action="store_true", help="list the search parameters")
    parser.add_argument("--version", action="version", version=f"fzn2amo {__version__}")
    return parser
