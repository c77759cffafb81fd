"""Sets that reach infinity, which MiniZinc 2.6 writes for `b <-> x in 1..infinity`.

Membership in one is restated with comparisons. No finite stand-in for infinity would do, because
the range assumed for a `var int` grows to cover the model's constants.
"""

from collections.abc import Callable, Iterator
from typing import Any

from fzn2amo.flatzinc.model import Variable
from fzn2amo.intset import IntSet

INFINITY = 2**64  # past every literal
MEMBERSHIPS = ("set_in", "set_in_reif", "set_in_imp")


class UnboundedSet(IntSet):
    """A set whose `lo` is -INFINITY or whose `hi` is INFINITY."""

    __slots__ = ()


def membership(
    name: str, arguments: tuple[Any, ...], new_bool: Callable[[], Variable]
) -> Iterator[tuple[str, list[Any]]]:
    """Constraints that say what one of the MEMBERSHIPS says of such a set."""
    x, members, *control = arguments
    suffix = name.removeprefix("set_in")
    cases: list[tuple[str, list[Any]]] = []
    finite = []
    for first, last in members.ranges():
        if first == -INFINITY:
            cases.append(("int_le", [x, x if last == INFINITY else last]))
        elif last == INFINITY:
            cases.append(("int_le", [first, x]))
        else:
            finite.append((first, last))
    if finite:
        cases.append(("set_in", [x, IntSet(finite)]))
    if len(cases) == 1:
        yield cases[0][0] + suffix, [*cases[0][1], *control]
        return
    holds = [new_bool() for _ in cases]
    for (test, operands), result in zip(cases, holds, strict=True):
        yield test + "_reif", [*operands, result]
    yield "bool_clause" + suffix, [holds, [], *control]
