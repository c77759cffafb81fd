"""What the scripts share: a cheap reader for their data, and one worker's solve."""

import ast
import re
import sys
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

_ASSIGNMENT = re.compile(r"(\w+) = (?:array\dd\(([^[]*))?([^;)]*)\)?;")


def read_dzn(text: str) -> dict[str, Any]:
    """Read numbers, sets and 1-based arrays; `arrayNd` becomes nested lists."""
    data = {}
    for name, ranges, literal in _ASSIGNMENT.findall(text):
        value = ast.literal_eval(literal)
        for width in map(int, reversed(re.findall(r"\.\.(\d+)", ranges)[1:])):
            value = [value[start : start + width] for start in range(0, len(value), width)]
        data[name] = value
    return data


def run(build: Callable[[cp_model.CpModel, dict[str, Any]], None]) -> None:
    """Print the status and the objective. The arguments are the data file and a time limit."""
    path, *limit = sys.argv[1:]
    model = cp_model.CpModel()
    with open(path) as file:
        build(model, read_dzn(file.read()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if limit:
        solver.parameters.max_time_in_seconds = float(limit[0])
    print(solver.status_name(solver.solve(model)), round(solver.objective_value))
