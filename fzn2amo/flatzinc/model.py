"""The flat model: FlatZinc with names resolved, and arguments checked against their signatures.

Parameters are replaced by their values. An alias, a fixing or the element domain of an array
arrives as a domain or an ordinary constraint. The domain of a float is a `float_dom` constraint,
and a float constant is a Fraction, except in an output. `floats` removes them all before lowering.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from fzn2amo.intset import IntSet


class Variable:
    """`kind` is `bool`, `int`, `float` or `set`. A set's `domain` is its universe."""

    __slots__ = ("annotations", "domain", "index", "kind", "line", "name")

    def __init__(
        self,
        index: int,
        name: str,
        kind: str,
        domain: IntSet | None,
        line: int,
        annotations: str = "",
    ) -> None:
        self.index = index
        self.name = name
        self.kind = kind
        self.domain = domain
        self.line = line
        self.annotations = annotations  # unparsed: only reports and messages read them

    def __repr__(self) -> str:
        return self.name


Atom = bool | int | IntSet | Variable


class FloatSet(NamedTuple):
    """The first and the last value of each range, as they are written."""

    ranges: tuple[tuple[float, float], ...]


class Constraint(NamedTuple):
    """Each argument is an Atom or a list of them. Lists are shared, so never change one."""

    name: str
    arguments: tuple[Any, ...]
    line: int
    defines: Variable | None = None
    annotations: str = ""


class Output(NamedTuple):
    """An output variable, or with `ranges` an output array."""

    name: str
    ranges: tuple[tuple[int, int], ...] | None
    value: Atom | list[Atom]


class Annotation(NamedTuple):
    """Arguments are atoms, strings, annotations and lists. A bare word has no arguments."""

    name: str
    arguments: tuple[Any, ...] = ()


class Solve(NamedTuple):
    """`sense` is `satisfy`, `minimize` or `maximize`."""

    sense: str
    objective: int | Variable | None = None
    annotations: tuple[Annotation, ...] = ()


class StandIn(NamedTuple):
    """The float objective is `value_at(objective / divisor)`, which rises with its argument."""

    value_at: Callable[[Any], Any]
    divisor: Variable | None = None  # it is positive


class Unscaled:
    """The model with floats behind an integer model. Solutions are checked and shown in it."""

    def __init__(
        self,
        model: "FlatModel",
        values: Callable[[Sequence[Any]], list[Any]],
        objective_scale: int | None,
        tolerances: Mapping[int, float],
        stand_in: StandIn | None = None,
    ) -> None:
        self.model = model
        self.values = values  # its values, from those of the integer model
        self.objective_scale = objective_scale  # a float objective is the integer one over this
        self.tolerances = tolerances  # by position, for the constraints on inexact floats
        self.stand_in = stand_in  # in place of the scale


class FlatModel(NamedTuple):
    source: str
    variables: list[Variable]
    constraints: list[Constraint]
    outputs: list[Output]
    solve: Solve
    names: Mapping[str, Any] = {}  # what each declared name stands for
    has_floats: bool = False
    unscaled: Unscaled | None = None
    assumptions: Sequence[Constraint] = ()  # those of `constraints` that `fzn_assume` gave

    @property
    def objective_scale(self) -> int | None:
        return self.unscaled.objective_scale if self.unscaled else None
