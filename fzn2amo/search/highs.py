"""Solves a linear program with HiGHS."""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import NamedTuple

# Iterations times entries, which is about what the simplex method costs.
_WORK_LIMIT = 30_000_000


class Row(NamedTuple):
    weights: dict[int, int]  # by column
    lo: float
    hi: float


class Optimum(NamedTuple):
    values: list[float]
    duals: list[float]


def _extension() -> ModuleType:
    """highspy's extension module alone: the package would import NumPy, at many times the cost."""
    name = "highspy._core"
    if name not in sys.modules:
        package = find_spec("highspy")
        spec = package and PathFinder.find_spec(name, package.submodule_search_locations)
        if spec is None or spec.loader is None:
            raise ModuleNotFoundError(f"No module named {name!r}")
        sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


def minimise(
    costs: dict[int, int], bounds: list[tuple[float, float]], rows: list[Row]
) -> Optimum | None:
    """None unless the optimum is found within a fixed number of iterations."""
    highs = _extension()
    solver = highs._Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)  # workers are forked after this
    # Costs can be given as a whole only in a NumPy array, so the columns go in one by one.
    for lo, hi in bounds:
        solver.addVar(lo, hi)
    for column, cost in costs.items():
        solver.changeColCost(column, cost)

    program = solver.getLp()
    program.num_row_ = len(rows)
    program.row_lower_ = [row.lo for row in rows]
    program.row_upper_ = [row.hi for row in rows]
    starts = [0]
    for row in rows:
        starts.append(starts[-1] + len(row.weights))
    matrix = program.a_matrix_
    matrix.format_ = highs.MatrixFormat.kRowwise
    matrix.start_ = starts
    matrix.index_ = [column for row in rows for column in row.weights]
    matrix.value_ = [weight for row in rows for weight in row.weights.values()]
    solver.passModel(program)
    solver.setOptionValue("simplex_iteration_limit", _WORK_LIMIT // max(starts[-1], 5_000))
    solver.run()
    if solver.getModelStatus() != highs.HighsModelStatus.kOptimal:
        return None
    solution = solver.getSolution()
    return Optimum(solution.col_value, solution.row_dual)
