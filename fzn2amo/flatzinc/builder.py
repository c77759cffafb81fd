"""Builds the flat model from items, whichever parser found them.

Errors here carry no place: the reader adds the file, and the line that the parser has set.
"""

from math import prod
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import Range, parse_annotations
from fzn2amo.flatzinc.limits import MAX_ARRAY_LENGTH, MAX_UNLISTED_VARIABLES, excerpt
from fzn2amo.flatzinc.model import Atom, Constraint, FlatModel, FloatSet, Output, Solve, Variable
from fzn2amo.flatzinc.sources import model_place, variable_title
from fzn2amo.flatzinc.typecheck import checked, checked_arguments, type_of
from fzn2amo.flatzinc.unbounded import MEMBERSHIPS, UnboundedSet, membership
from fzn2amo.flatzinc.variable_tables import TABLES, LaterName, holds_names, table_by_rows
from fzn2amo.intset import IntSet

_PRINTABLE = frozenset((bool, int, IntSet, UnboundedSet, Variable))


class Type(NamedTuple):
    """A declared type. `length` is None for a scalar; for an array the rest is its elements'."""

    is_variable: bool
    kind: str
    domain: IntSet | FloatSet | None = None
    length: int | None = None


class Builder:
    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 1
        self.names: dict[str, Any] = {"true": True, "false": False}
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self._assumptions: list[Constraint] = []
        self._outputs: dict[str, Output] = {}
        self._solve: Solve | None = None
        self._unlisted = 0
        self._later_names: list[LaterName] = []
        self._has_floats = False

    def lookup(self, name: str) -> Any:
        if name not in self.names:
            raise InputError(f"unknown name {excerpt(name)}")
        return self.names[name]

    def later_name(self, name: str, line: int) -> LaterName:
        self._later_names.append(LaterName(name, line))
        return self._later_names[-1]

    def bind(self, name: str, value: Any) -> None:
        if name in self.names:
            raise InputError(f"the name {excerpt(name)} is declared twice")
        self.names[name] = value

    def declare(self, name: str, type_: Type, annotations: str, value: Any) -> None:
        """`value` is None if the declaration has no right-hand side."""
        if type_.kind == "set of float" and type_.is_variable:
            raise InputError(f"{name} is a set of floats; a set variable holds integers")
        if type_.length is not None and type_.length > MAX_ARRAY_LENGTH:
            raise InputError(
                f"the array {name} has {type_.length} elements, "
                f"past the limit of {MAX_ARRAY_LENGTH}"
            )
        if self._later_names and not type_.is_variable and holds_names(value):
            self.bind(name, value)
            return
        if value is not None:
            value = self._assigned(name, type_, value)
        elif not type_.is_variable:
            raise InputError(f"the parameter {name} has no value")
        elif type_.length is None:
            value = self._new_variable(name, type_, annotations)
        else:
            value = self._unlisted_array(name, type_, type_.length)
        self.bind(name, value)
        if type_.domain is not None:
            for atom in value if isinstance(value, list) else [value]:
                self._confine(atom, type_.kind, type_.domain)
        if "output_" in annotations:
            self._annotated_output(name, type_, annotations)

    def constrain(
        self, name: str, arguments: list[Any], annotations: str, defines: Any = None
    ) -> None:
        if name == "fzn_assume":
            self._assume(arguments, annotations)
            return
        if name in TABLES and len(arguments) == 2 and holds_names(arguments[1]):
            self._constrain_by_rows(TABLES[name], *arguments)
            return
        if name == "bool_xor" and len(arguments) == 2:
            name = "bool_not"
        if "defines_var" in annotations:
            for annotation in parse_annotations(annotations, self.names):
                match annotation:
                    case ("defines_var", [Variable() as variable]):
                        defines = variable
        try:
            typed = checked_arguments(name, arguments)
        except InputError as error:
            self._check_later_names()
            raise InputError(error.cause, *model_place(annotations) or ()) from None
        self._has_floats |= "float" in name
        if name in MEMBERSHIPS and isinstance(typed[1], UnboundedSet):
            for part in membership(name, typed, self._new_bool):
                self.constrain(*part, "")
            return
        defined = defines if isinstance(defines, Variable) else None
        self.constraints.append(Constraint(name, typed, self.line, defined, annotations))

    def output(self, name: str, ranges: tuple[tuple[int, int], ...] | None) -> None:
        value = self.lookup(name)
        atoms = value if isinstance(value, list) else [value]
        if not _PRINTABLE.issuperset(map(type, atoms)):
            if any(isinstance(atom, list) for atom in atoms):
                raise InputError(f"the output {name} is an array of arrays")
            atoms = checked(atoms, "var float[]", f"the output {name}")
            atoms = [atom if isinstance(atom, Variable) else float(atom) for atom in atoms]
            self._has_floats = True
        self._outputs[name] = Output(name, ranges, atoms if isinstance(value, list) else atoms[0])

    def solve(self, sense: str, objective: Any, annotations: str) -> None:
        if self._solve is not None:
            raise InputError("a second solve item; a model has exactly one")
        if sense != "satisfy":
            is_float = type_of(objective).endswith("float")
            objective = checked(objective, "var float" if is_float else "var int", "the objective")
            self._has_floats |= is_float
        self._solve = Solve(sense, objective, parse_annotations(annotations, self.names))

    def finish(self) -> FlatModel:
        self._check_later_names()
        if self._solve is None:
            raise InputError("no solve item; is the file cut short?")
        parts = self.variables, self.constraints, list(self._outputs.values()), self._solve
        return FlatModel(self.source, *parts, self.names, self._has_floats, None, self._assumptions)

    def _check_later_names(self) -> None:
        for name, line in self._later_names:
            if name not in self.names:
                raise InputError(f"unknown name {excerpt(name)}", line=line)

    def _constrain_by_rows(self, kind: str, columns: Any, cells: list[Any]) -> None:
        self._check_later_names()
        columns = checked(columns, f"var {kind}[]", "argument 1 of a table")
        cells = [self.names[cell.name] if isinstance(cell, LaterName) else cell for cell in cells]
        for part in table_by_rows(kind, columns, cells, self._new_bool):
            self.constrain(*part)

    def _assume(self, arguments: list[Any], annotations: str) -> None:
        """An assumption is a constraint like any other, until there is no solution."""
        if len(arguments) != 1:
            raise InputError(f"fzn_assume takes 1 argument, not {len(arguments)}")
        for atom in checked(arguments[0], "var bool[]", "argument 1 of fzn_assume"):
            self._assumptions.append(
                Constraint("bool_eq", (atom, True), self.line, None, annotations)
            )
            self.constraints.append(self._assumptions[-1])

    def _new_variable(self, name: str, type_: Type, annotations: str) -> Variable:
        domain = type_.domain
        if type_.kind == "bool" or isinstance(domain, UnboundedSet | FloatSet):
            domain = None  # `_confine` states it as a constraint
        variable = Variable(len(self.variables), name, type_.kind, domain, self.line, annotations)
        if type_.kind == "set" and domain is None:
            cause = f"the set {variable_title(variable)} needs a finite universe, such as 1..9"
            raise InputError(cause, *model_place(annotations) or ())
        self._has_floats |= type_.kind == "float"
        self.variables.append(variable)
        return variable

    def _new_bool(self) -> Variable:
        return self._new_variable(f"membership#{len(self.variables)}", Type(True, "bool"), "")

    def _unlisted_array(self, name: str, type_: Type, length: int) -> list[Variable]:
        self._unlisted += length
        if self._unlisted > MAX_UNLISTED_VARIABLES:
            raise InputError(
                f"the array {name} lists no elements, and such arrays are past their limit of "
                f"{MAX_UNLISTED_VARIABLES} variables"
            )
        return [self._new_variable(f"{name}[{i + 1}]", type_, "") for i in range(length)]

    def _assigned(self, name: str, type_: Type, value: Any) -> Any:
        is_array = type_.length is not None
        if type_.kind == "set of float":  # no constraint takes one, so any will do
            return FloatSet(())
        expected = "var " * type_.is_variable + type_.kind + "[]" * is_array
        value = checked(value, expected, f"the value of {name}")
        if is_array and len(value) != type_.length:
            raise InputError(
                f"the array {name} is declared with {type_.length} elements, but has {len(value)}"
            )
        return value

    def _confine(self, atom: Atom, kind: str, domain: IntSet | FloatSet) -> None:
        if isinstance(domain, FloatSet):
            self._confine_float(atom, domain)
        elif kind == "bool":
            for truth in (False, True):
                if truth not in domain:
                    self.constrain("bool_eq", [atom, not truth], "")
        elif kind == "int" and isinstance(domain, UnboundedSet):
            self.constrain("set_in", [atom, domain], "")
        elif isinstance(atom, Variable):
            if atom.domain is not domain:
                atom.domain = domain if atom.domain is None else atom.domain & domain
        elif isinstance(atom, IntSet):
            if atom - domain:
                self.constrain("set_subset", [atom, domain], "")
        elif atom not in domain:
            self.constrain("set_in", [atom, domain], "")

    def _confine_float(self, atom: Atom, domain: FloatSet) -> None:
        from fzn2amo.flatzinc.constants import constant_range

        ends = [end for first, last in domain.ranges for end in constant_range(first, last)]
        annotations = atom.annotations if isinstance(atom, Variable) else ""
        self.constraints.append(Constraint("float_dom", (atom, ends), self.line, None, annotations))
        self._has_floats = True

    def _annotated_output(self, name: str, type_: Type, annotations: str) -> None:
        for word, arguments in parse_annotations(annotations, self.names):
            if word not in ("output_var", "output_array"):
                continue
            if (word == "output_var") != (type_.length is None):
                raise InputError(f"{word} does not fit the type of {name}")
            ranges = None if type_.length is None else _index_sets(name, arguments, type_.length)
            self.output(name, ranges)


def _index_sets(name: str, arguments: tuple[Any, ...], length: int) -> tuple[tuple[int, int], ...]:
    match arguments:
        case [[_, *_] as sets] if all(isinstance(each, IntSet) for each in sets):
            ranges = tuple(s.bounds if isinstance(s, Range) else (s.lo, s.hi) for s in sets)
            if prod(max(0, last - first + 1) for first, last in ranges) == length:
                return ranges
    raise InputError(f"output_array of {name} needs index ranges that span its {length} elements")
