"""What the model calls a flat variable or constraint, as far as the FlatZinc tells."""

import os
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import parse_annotations
from fzn2amo.flatzinc.model import Atom, Constraint, FlatModel, Variable

MADE_UP = "X_INTRODUCED"
# Few runs use these patterns, so none is compiled on import.
# `mzn_path` is a list of steps, each `file|line|column|line|column|kind|detail;`.
_FIRST_STEP = r'mzn_path\("((?:[^"\\|]|\\.)*)\|(\d+)\|'
_NAME = r'mzn_(?:constraint|expression)_name\("(?:[^"\\]|\\.)*"\)'
_PATH = r'mzn_path\("([^"\\]*(?:\\.[^"\\]*)*)"'
_ESCAPE = r"\\(.)"
_STEP = r"([^|]*)\|(\d+)\|(\d+)\|(\d+)\|(\d+)\|([^;]*);"
_LOOP_STEP = r"\|(\w+=[^|;]*);"
_DECLARATION = r"[^|]*(?:\|\d+){4}\|id\|([^|;]+);(?:(?:\|0){4}\|il\|(\d+);$|[^;]*\|vd;)"


class Step(NamedTuple):
    """One expression on a path. `start` and `end` are a line and a column."""

    file: str
    start: tuple[int, int]
    end: tuple[int, int]
    what: str


def printable(text: str) -> str:
    """The text on one line, with nothing that a terminal would act on."""
    return text if text.isprintable() else repr(text)[1:-1]


def named_outputs(flat: FlatModel) -> Iterator[tuple[str, Atom]]:
    """Each output variable, and each element of an output array under its indices."""
    for name, ranges, value in flat.outputs:
        name = printable(name)
        if not isinstance(value, list):
            yield name, value
        elif value:
            axes = [map(str, range(first, last + 1)) for first, last in ranges or ()]
            for indices, atom in zip(product(*axes), value, strict=True):
                yield f"{name}[{','.join(indices)}]", atom


def model_name(variable: Variable, output_name: str | None) -> str | None:
    """None for a helper of the flattener. A path gives a position, but no index set."""
    if output_name and not output_name.startswith(MADE_UP):
        return output_name
    if declaration := re.match(_DECLARATION, _text_of("mzn_path", variable.annotations)):
        name, position = declaration.groups()
        if not name.startswith(MADE_UP):
            return printable(name if position is None else f"{name}[#{int(position) + 1}]")
    return output_name if variable.name.startswith(MADE_UP) else printable(variable.name)


def variable_title(variable: Variable, name: str | None = None) -> str:
    """What a message calls a variable: its name in the model, or else its place."""
    if name := name or model_name(variable, None):
        return name
    if place := model_place(variable.annotations):
        return f"(a value at {os.path.basename(place[0])}:{place[1]})"
    return "(an unnamed value, which minizinc --keep-paths locates)"


class VariableNames:
    """Names variables for messages. It also knows the arrays that they are elements of."""

    def __init__(self, flat: FlatModel) -> None:
        self._names: dict[Variable, str] = {}
        for name, atom in named_outputs(flat):
            if isinstance(atom, Variable) and not name.startswith(MADE_UP):
                self._names.setdefault(atom, name)
        self._elements = {
            atom: f"{printable(name)}[#{position}]"
            for name, value in flat.names.items()
            if isinstance(value, list) and not name.startswith(MADE_UP)
            for position, atom in enumerate(value, 1)
            if isinstance(atom, Variable)
        }
        self._objective = flat.solve.objective

    def name(self, variable: Variable) -> str | None:
        return model_name(variable, self._names.get(variable)) or self._elements.get(variable)

    def title(self, variable: Variable) -> str:
        role = "the objective" if variable is self._objective else None
        return variable_title(variable, self.name(variable) or role)


def model_place(annotations: str) -> tuple[str, int] | None:
    """The file and the line in the model, which MiniZinc gives under `--keep-paths`."""
    step = re.search(_FIRST_STEP, annotations)
    return (printable(step[1]), int(step[2])) if step and step[1] else None


def model_path(annotations: str) -> str:
    """The first `mzn_path`: the way from an item of the model down to this one."""
    path = re.search(_PATH, annotations)
    return re.sub(_ESCAPE, r"\1", path[1]) if path else ""


def path_steps(path: str) -> list[Step]:
    return [
        Step(file, (int(line), int(column)), (int(end_line), int(end_column)), what)
        for file, line, column, end_line, end_column, what in re.findall(_STEP, path)
    ]


def error_at(flat: FlatModel, item: Variable | Constraint, cause: str) -> InputError:
    """An error at the item's place in the model, or else at its line of the FlatZinc."""
    return InputError(cause, *model_place(item.annotations) or (flat.source, item.line))


def out_of_memory(flat: FlatModel, constraint: Constraint, stage: str) -> InputError:
    return error_at(flat, constraint, f"ran out of memory while {stage} {constraint.name}")


def constraint_name(constraint: Constraint) -> str:
    """What the model wrote after `::`, if anything."""
    named = re.search(_NAME, constraint.annotations)
    return _text_of(named[0].partition("(")[0], f"::{named[0]}") if named else ""


def constraint_source(constraint: Constraint) -> str:
    """Its name and its line in the model, shared by all that one constraint item turned into."""
    words = []
    if name := constraint_name(constraint):
        words.append(f'"{name}"')
    if step := re.search(_FIRST_STEP, constraint.annotations):
        words.append(f"{os.path.basename(step[1])}:{step[2]}")
    return printable(" ".join(words)) or constraint.name


def constraint_title(constraint: Constraint) -> str:
    """The source, and what tells this constraint from the others of that source."""
    path = _text_of("mzn_path", constraint.annotations)
    if not path:
        return f"{constraint_source(constraint)}, FlatZinc line {constraint.line}"
    return printable(", ".join([constraint_source(constraint), *re.findall(_LOOP_STEP, path)]))


def _text_of(name: str, annotations: str) -> str:
    for annotation in parse_annotations(annotations) if name in annotations else ():
        if annotation.name == name and annotation.arguments:
            return str(annotation.arguments[0])
    return ""
