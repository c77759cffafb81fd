"""Reads an ordinary command line by the table of options, without the cost of loading argparse."""

from typing import Any, NamedTuple

from fzn2amo.options import TABLE, Options, make_options


class Request(NamedTuple):
    """Exactly one of the first three is set."""

    path: str | None
    register: bool
    unregister: bool
    options: Options


def parse_plainly(words: list[str]) -> Request | None:
    """One file, and valid flags with their values apart. All else is for `usage.parse_fully`."""
    options = {option.flag: option for option in TABLE}
    given: dict[str, Any] = {}
    paths = []
    rest = iter(words)
    try:
        for word in rest:
            if not word.startswith("-"):
                paths.append(word)
            elif (option := options.get(word)) is None:
                return None
            elif option.kind is bool:
                given[option.field] = True
            elif (value := next(rest, "-")).startswith("-") or option.field in given:
                return None
            else:
                given[option.field] = option.kind(value)
        return Request(paths[0], False, False, make_options(given)) if len(paths) == 1 else None
    except ValueError:
        return None
