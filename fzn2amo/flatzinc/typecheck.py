"""Holds values against the types of `signatures`, and says what is wrong with them."""

from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc import semantics  # noqa: F401 (it fills the tables of signatures)
from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.signatures import SAME_LENGTH, SIGNATURES
from fzn2amo.intset import IntSet

NO_FLOATS = "floats are not supported"

_KINDS = {bool: "bool", int: "int", IntSet: "set", float: "float", str: "string", list: "array"}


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
    result = tuple(
        checked(argument, type_, f"argument {position} of {name}")
        for position, (argument, type_) in enumerate(zip(arguments, signature, strict=True), 1)
    )
    lengths = [len(result[position]) for position in SAME_LENGTH.get(name, ())]
    if len(set(lengths)) > 1:
        listed = " and ".join(map(str, lengths))
        raise InputError(f"the arrays of {name} must have the same length, but have {listed}")
    return result


def checked(value: Any, type_: str, role: str) -> Any:
    """`value` as the type `type_`. `role` names its place in a message."""
    element_type = type_.removesuffix("[]")
    allowed = {element_type, element_type.removeprefix("var ")}
    if element_type == type_:
        if _type_of(value) not in allowed:
            raise _mismatch(role, type_, "is", value)
        return value
    if not isinstance(value, list):
        raise _mismatch(role, type_, "is", value)
    if set(map(_type_of, value)) <= allowed:
        return value
    if "int" in allowed:  # MiniZinc has been seen to leave `false` in an array of integers
        value = [int(item) if isinstance(item, bool) else item for item in value]
    for item in value:
        if _type_of(item) not in allowed:
            raise _mismatch(role, type_, "holds", item)
    return value


def _type_of(value: Any) -> str:
    return "var " + value.kind if isinstance(value, Variable) else _KINDS[type(value)]


def _mismatch(role: str, type_: str, verb: str, value: Any) -> InputError:
    expected = f"array of {type_[:-2]}" if type_.endswith("[]") else type_
    found = _type_of(value)
    found = ("an " if found[0] in "ai" else "a ") + found
    if isinstance(value, Variable):
        found += f" ({value.name})"
    elif isinstance(value, float):
        found += f", and {NO_FLOATS}"
    return InputError(f"{role} must have the type {expected}, but {verb} {found}")
