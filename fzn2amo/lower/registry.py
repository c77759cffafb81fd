"""How a lowering announces itself.

A lowering takes the model and the constraint's arguments, converted by its signature: `var int` to
`Int`, `var bool` to a literal, `var set` to a `SetVar`, and constants as they are. It must not
change a list that it is given. It raises `InputError(cause)` for arguments that make no sense.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from fzn2amo.intset import IntSet
from fzn2amo.lower.set_literals import Elements

# The literal for each possible member. A constant set stays an IntSet, since it may be huge.
Members = dict[int, int] | IntSet
SetVar = Members | Elements

_Lowering = TypeVar("_Lowering", bound=Callable[..., Any])


class ViewRule(NamedTuple):
    result: int
    build: Callable[..., Any]


CONSTRAINTS: dict[str, Callable[..., None]] = {}
VIEWS: dict[str, ViewRule] = {}


def constraint(*names: str) -> Callable[[_Lowering], _Lowering]:
    """Register `post(model, *arguments)`."""

    def register(post: _Lowering) -> _Lowering:
        CONSTRAINTS.update(dict.fromkeys(names, post))
        return post

    return register


def view(*names: str, result: int = -1) -> Callable[[_Lowering], _Lowering]:
    """Register `build(model, *other_arguments)`, which gives the argument at `result`.

    It is tried first, and what it returns stands for that argument. It may return None instead,
    having posted nothing, if a `constraint` of the same name is registered.
    """

    def register(build: _Lowering) -> _Lowering:
        VIEWS.update(dict.fromkeys(names, ViewRule(result, build)))
        return build

    return register
