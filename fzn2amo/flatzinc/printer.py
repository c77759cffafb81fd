"""FlatZinc's output format. Every text that a function here returns ends with a newline."""

from collections.abc import Mapping, Sequence
from typing import Any

from fzn2amo.events import OutputValue, Remarks, Scalar, Statistic
from fzn2amo.flatzinc.annotations import quoted
from fzn2amo.flatzinc.model import Atom, FlatModel, Variable
from fzn2amo.intset import IntSet

# Status lines, without their newline.
SEPARATOR = "----------"
COMPLETE = "=========="
UNSATISFIABLE = "=====UNSATISFIABLE====="
UNKNOWN = "=====UNKNOWN====="

_LONGEST_LISTED_SET = 1_000_000


def output_values(flat: FlatModel, values: Sequence[Any]) -> list[OutputValue]:
    """What the model asks to see of a solution. `values` is by variable index."""
    if unscaled := flat.unscaled:
        flat, values = unscaled.model, unscaled.values(values)

    def value_of(atom: Atom) -> Any:
        if not isinstance(atom, Variable):
            return atom
        return float(values[atom.index]) if atom.kind == "float" else values[atom.index]

    return [
        OutputValue(
            name, ranges, list(map(value_of, value)) if isinstance(value, list) else value_of(value)
        )
        for name, ranges, value in flat.outputs
    ]


def format_solution(outputs: Sequence[OutputValue]) -> str:
    return "".join(map(_format_output, outputs)) + SEPARATOR + "\n"


def format_remarks(remarks: Remarks) -> str:
    """As comments, which MiniZinc passes on. Empty if there are none."""
    objective, changes, distances = remarks
    lines = [] if objective is None else [f"objective: {objective}"]
    if changes is not None:
        lines.append(f"changes: {len(changes)}")
        lines += (f"  {name}: {before} -> {after}" for name, before, after in changes)
    if distances:
        lines.append(f"distances from the solutions before it: {', '.join(map(str, distances))}")
    return "".join(f"% {line}\n" for line in lines)


def format_statistics(statistics: Mapping[str, Statistic]) -> str:
    lines = (f"%%%mzn-stat: {k}={_format_statistic(k, v)}\n" for k, v in statistics.items())
    return "".join(lines) + "%%%mzn-stat-end\n"


def _format_output(output: OutputValue) -> str:
    name, ranges, value = output
    if not isinstance(value, list):
        return f"{name} = {format_scalar(value)};\n"
    assert ranges is not None
    index_sets = "".join(f"{lo}..{hi}, " for lo, hi in ranges)
    elements = ", ".join(map(format_scalar, value))
    return f"{name} = array{len(ranges)}d({index_sets}[{elements}]);\n"


def format_scalar(value: Scalar) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, IntSet):
        return str(value)
    if value.size > _LONGEST_LISTED_SET or (len(value.starts) == 1 and value.size > 1):
        return " union ".join(f"{first}..{last}" for first, last in value.ranges())
    return "{" + ",".join(map(str, value)) + "}"


def _format_statistic(name: str, value: Statistic) -> str:
    """MiniZinc parses the value, so a string needs its quotes."""
    if isinstance(value, str):
        return quoted(value)
    return str(value if name.startswith("objective") else round(value, 6))
