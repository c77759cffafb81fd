"""What the model calls a flat variable or constraint, as far as the FlatZinc tells."""

import os
import re
from collections.abc import Iterator
from itertools import product

from fzn2amo.flatzinc.annotations import parse_annotations
from fzn2amo.flatzinc.model import Atom, Constraint, FlatModel, Variable

_MADE_UP = "X_INTRODUCED"
# `mzn_path` is a list of steps, each `file|line|column|line|column|kind|detail;`.
_FIRST_STEP = re.compile(r'mzn_path\("((?:[^"\\|]|\\.)*)\|(\d+)\|')
_NAME = re.compile(r'mzn_(?:constraint|expression)_name\("(?:[^"\\]|\\.)*"\)')
_LOOP_STEP = re.compile(r"\|(\w+=[^|;]*);")
_DECLARATION = re.compile(r"[^|]*(?:\|\d+){4}\|id\|([^|;]+);(?:(?:\|0){4}\|il\|(\d+);$|[^;]*\|vd;)")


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
    if output_name and not output_name.startswith(_MADE_UP):
        return output_name
    if declaration := _DECLARATION.match(_text_of("mzn_path", variable.annotations)):
        name, position = declaration.groups()
        if not name.startswith(_MADE_UP):
            return printable(name if position is None else f"{name}[#{int(position) + 1}]")
    return output_name if variable.name.startswith(_MADE_UP) else printable(variable.name)


def constraint_source(constraint: Constraint) -> str:
    """Its name and its line in the model, shared by all that one constraint item turned into."""
    words = []
    if named := _NAME.search(constraint.annotations):
        name = _text_of(named[0].partition("(")[0], f"::{named[0]}")
        words.append(f'"{name}"')
    if step := _FIRST_STEP.search(constraint.annotations):
        words.append(f"{os.path.basename(step[1])}:{step[2]}")
    return printable(" ".join(words)) or constraint.name


def constraint_title(constraint: Constraint) -> str:
    """The source, and what tells this constraint from the others of that source."""
    path = _text_of("mzn_path", constraint.annotations)
    if not path:
        return f"{constraint_source(constraint)}, FlatZinc line {constraint.line}"
    return printable(", ".join([constraint_source(constraint), *_LOOP_STEP.findall(path)]))


def _text_of(name: str, annotations: str) -> str:
    for annotation in parse_annotations(annotations) if name in annotations else ():
        if annotation.name == name and annotation.arguments:
            return str(annotation.arguments[0])
    return ""
