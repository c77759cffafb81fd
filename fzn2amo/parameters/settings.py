"""The text of `--param` and `--help-params`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from fzn2amo.parameters.table import LARGE, TABLE


def parse(text: str) -> dict[str, float]:
    """The values of a comma list of `name=value`, or ValueError."""
    values: dict[str, float] = {}
    for setting in filter(None, text.split(",")):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise ValueError(f"expected name=value, not {setting!r}")
        if name not in TABLE:
            from difflib import get_close_matches

            hint = "".join(f" (did you mean {near}?)" for near in get_close_matches(name, TABLE, 1))
            raise ValueError(f"there is no parameter {name!r}{hint}; --help-params lists them")
        values[name] = TABLE[name].parse(value)
    return values


@contextmanager
def applied(values: Mapping[str, Any]) -> Iterator[None]:
    before: dict[str, Any] = {name: TABLE[name].value for name in values}
    try:
        for name, value in values.items():
            TABLE[name].set(value)
        yield
    finally:
        for name, value in before.items():
            TABLE[name].set(value)


def describe() -> str:
    from textwrap import fill

    lines = [
        "Set these with --param name=value. Work is counted in units of about 10 ns.",
        "Their names and defaults may change in any release: they are no part of the",
        "compatibility promise.",
    ]
    for name, parameter in TABLE.items():
        high = "" if parameter.high == LARGE else parameter.high
        lines.append(f"\n{name} = {parameter.default}  ({parameter.low}..{high})")
        lines.append(fill(parameter.reason, 80, initial_indent="    ", subsequent_indent="    "))
    return "\n".join(lines) + "\n"
