"""Holds values against the types of `signatures`, and says what is wrong with them."""

from functools import cache
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc import semantics  # noqa: F401 (it fills the tables of signatures)
from fzn2amo.flatzinc.model import FloatSet, Variable
from fzn2amo.flatzinc.signatures import SAME_LENGTH, SIGNATURES
from fzn2amo.flatzinc.sources import model_name
from fzn2amo.flatzinc.unbounded import UnboundedSet
from fzn2amo.flatzinc.variable_tables import LaterName
from fzn2amo.intset import IntSet

_KINDS = {
    bool: "bool",
    int: "int",
    IntSet: "set",
    UnboundedSet: "set",
    FloatSet: "set of float",
    LaterName: "variable",
    str: "string",
    list: "array",
}


def checked_arguments(name: str, arguments: list[Any]) -> tuple[Any, ...]:
    signature = SIGNATURES.get(name)
    if signature is None:
        raise InputError(
            f"unknown constraint {name}; compile the model with: minizinc --solver fzn2amo"
        )
    if len(arguments) != len(signature):
        noun = "argument" if len(signature) == 1 else "arguments"
        raise InputError(f"{name} takes {len(signature)} {noun}, not {len(arguments)}")
    for position, type_ in enumerate(signature):
        if "float" in type_ or not _fits(arguments[position], type_):
            role = f"argument {position + 1} of {name}"
            arguments[position] = checked(arguments[position], type_, role)
    lengths = [len(arguments[position]) for position in SAME_LENGTH.get(name, ())]
    if len(set(lengths)) > 1:
        listed = " and ".join(map(str, lengths))
        raise InputError(f"the arrays of {name} must have the same length, but have {listed}")
    return tuple(arguments)


def checked(value: Any, type_: str, role: str) -> Any:
    """`value` as the type `type_`. `role` names its place in a message."""
    if "float" in _admitted(type_):
        value = _with_constants(value)
    if _fits(value, type_):
        return value
    if not (isinstance(value, list) and type_.endswith("[]")):
        raise _mismatch(role, type_, "is", value)
    if "int" in _admitted(type_):  # MiniZinc has been seen to leave `false` among integers
        value = [int(item) if isinstance(item, bool) else item for item in value]
    for item in value:
        if type_of(item) not in _admitted(type_):
            raise _mismatch(role, type_, "holds", item)
    return value


def _with_constants(value: Any) -> Any:
    from fzn2amo.flatzinc.constants import constant

    if not isinstance(value, list):
        return constant(value) if type(value) in (int, float) else value
    if {int, float}.isdisjoint(map(type, value)):
        return value
    return [constant(item) if type(item) in (int, float) else item for item in value]


def _fits(value: Any, type_: str) -> bool:
    if type_[-1] == "]":
        return isinstance(value, list) and _types_in(value) <= _admitted(type_)
    return type_of(value) in _admitted(type_)


@cache
def _admitted(type_: str) -> frozenset[str]:
    """The types that a scalar of `type_`, or an element of it, may have."""
    element = type_.removesuffix("[]")
    return frozenset({element, element.removeprefix("var ")})


def type_of(value: Any) -> str:
    return "var " + value.kind if isinstance(value, Variable) else _kind_of(type(value))


def _types_in(items: list[Any]) -> set[str]:
    classes = set(map(type, items))
    if Variable in classes:
        return set(map(type_of, items))
    return set(map(_kind_of, classes))  # a long table costs no call for each element


def _kind_of(class_: type) -> str:
    return _KINDS.get(class_, "float")  # Fraction is not listed, since its import takes time


def _mismatch(role: str, type_: str, verb: str, value: Any) -> InputError:
    expected = f"array of {type_[:-2]}" if type_.endswith("[]") else type_
    found = type_of(value)
    found = ("an " if found[0] in "ai" else "a ") + found
    if isinstance(value, Variable) and (name := model_name(value, None)):
        found += f" ({name})"
    return InputError(f"{role} must have the type {expected}, but {verb} {found}")
