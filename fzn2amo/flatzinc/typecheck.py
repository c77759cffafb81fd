"""Holds values against the types of `signatures`, and says what is wrong with them."""

from functools import cache
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc import semantics  # noqa: F401 (it fills the tables of signatures)
from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.signatures import SAME_LENGTH, SIGNATURES
from fzn2amo.flatzinc.unbounded import UnboundedSet
from fzn2amo.intset import IntSet

NO_FLOATS = "floats are not supported"

_KINDS = {
    bool: "bool",
    int: "int",
    IntSet: "set",
    UnboundedSet: "set",
    float: "float",
    str: "string",
    list: "array",
}


def checked_arguments(name: str, arguments: list[Any]) -> tuple[Any, ...]:
    signature = SIGNATURES.get(name)
    if signature is None:
        if "float" in name:
            raise InputError(f"the constraint {name} is on floats, and {NO_FLOATS}")
        raise InputError(
            f"unknown constraint {name}; compile the model with: minizinc --solver fzn2amo"
        )
    if len(arguments) != len(signature):
        noun = "argument" if len(signature) == 1 else "arguments"
        raise InputError(f"{name} takes {len(signature)} {noun}, not {len(arguments)}")
    for position, type_ in enumerate(signature):
        if not _fits(arguments[position], type_):
            role = f"argument {position + 1} of {name}"
            arguments[position] = checked(arguments[position], type_, role)
    lengths = [len(arguments[position]) for position in SAME_LENGTH.get(name, ())]
    if len(set(lengths)) > 1:
        listed = " and ".join(map(str, lengths))
        raise InputError(f"the arrays of {name} must have the same length, but have {listed}")
    return tuple(arguments)


def checked(value: Any, type_: str, role: str) -> Any:
    """`value` as the type `type_`. `role` names its place in a message."""
    if _fits(value, type_):
        return value
    if not (isinstance(value, list) and type_.endswith("[]")):
        raise _mismatch(role, type_, "is", value)
    if "int" in _admitted(type_):  # MiniZinc has been seen to leave `false` among integers
        value = [int(item) if isinstance(item, bool) else item for item in value]
    for item in value:
        if _type_of(item) not in _admitted(type_):
            raise _mismatch(role, type_, "holds", item)
    return value


def _fits(value: Any, type_: str) -> bool:
    if type_[-1] == "]":
        return isinstance(value, list) and _types_in(value) <= _admitted(type_)
    return _type_of(value) in _admitted(type_)


@cache
def _admitted(type_: str) -> frozenset[str]:
    """The types that a scalar of `type_`, or an element of it, may have."""
    element = type_.removesuffix("[]")
    return frozenset({element, element.removeprefix("var ")})


def _type_of(value: Any) -> str:
    return "var " + value.kind if isinstance(value, Variable) else _KINDS[type(value)]


def _types_in(items: list[Any]) -> set[str]:
    classes = set(map(type, items))
    if Variable in classes:
        return set(map(_type_of, items))
    return {_KINDS[each] for each in classes}  # a long table costs no call for each element


def _mismatch(role: str, type_: str, verb: str, value: Any) -> InputError:
    expected = f"array of {type_[:-2]}" if type_.endswith("[]") else type_
    found = _type_of(value)
    found = ("an " if found[0] in "ai" else "a ") + found
    if isinstance(value, Variable):
        found += f" ({value.name})"
    elif isinstance(value, float):
        found += f", and {NO_FLOATS}"
    return InputError(f"{role} must have the type {expected}, but {verb} {found}")
