"""The limits on input, each far above what real models bring."""

from fzn2amo.errors import InputError

MIN_INTEGER = -(2**63)
MAX_INTEGER = 2**63 - 1
MAX_NESTING = 256
MAX_ARRAY_LENGTH = 100_000_000
# Variables of arrays that list no elements. They cost memory but no text.
MAX_UNLISTED_VARIABLES = 1_000_000

TOO_DEEP = f"brackets are nested past the limit of {MAX_NESTING} levels"

_BASES = {"0x": 16, "0o": 8}


def integer(literal: str) -> int:
    """The value of a decimal, hexadecimal or octal literal, which must fit in 64 bits."""
    if len(literal) <= 18 and literal.isdigit():
        return int(literal)
    unsigned = literal.removeprefix("-")
    base = _BASES.get(unsigned[:2], 10)
    digits = (unsigned if base == 10 else unsigned[2:]).lstrip("0") or "0"
    if len(digits) <= 64:
        value = int(digits, base) if unsigned == literal else -int(digits, base)
        if MIN_INTEGER <= value <= MAX_INTEGER:
            return value
    raise InputError(
        f"the number {excerpt(literal)} is out of range: the limit is a signed 64-bit integer"
    )


def excerpt(text: str) -> str:
    """The start of a piece of input, fit for a one-line message."""
    shown = "".join(char if char.isprintable() else repr(char)[1:-1] for char in text[:60])
    return shown + "..." if len(text) > 60 else shown
