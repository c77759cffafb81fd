"""The runs that the MiniZinc Challenge publishes, read from its results.json."""

import json
from pathlib import Path

from bench.cases import Case
from bench.judge.runs import Run
from bench.process import BenchError

LIMIT = 1200.0
_STATUSES = {"SC": "OPTIMAL_SOLUTION", "S": "SATISFIED", "C": "UNSATISFIABLE"}


class Published:
    def __init__(self, path: Path) -> None:
        try:
            tables = self._tables = json.loads(path.read_bytes())["results"]
            self.solvers: list[str] = tables["solvers"]
            self.free_class = [
                name
                for name, is_free in zip(self.solvers, tables["free_solvers"], strict=True)
                if is_free
            ]
            self._columns = {
                f"{problem}/{tables['benchmarks'][column]}": column
                for problem, columns in zip(tables["problems"], tables["instances"], strict=True)
                for column in columns
            }
        except (ValueError, LookupError, TypeError) as error:
            raise BenchError(f"{path}: not a results file of the Challenge: {error!r}") from None

    def run(self, solver: str, case: Case, limit: float = LIMIT) -> Run:
        """What the solver had reached after `limit` seconds on the Challenge's machine."""
        if case.name not in self._columns:
            raise BenchError(f"the published results have no case {case.name}")
        row, column = self.solvers.index(solver), self._columns[case.name]
        outcome, milliseconds, objective, moments, objectives = (
            self._tables[name][row][column]
            for name in ("results", "times", "objectives", "step_times", "step_obj")
        )
        if outcome not in _STATUSES:
            return Run(case.name, solver, "UNKNOWN", limit)
        if limit >= LIMIT or milliseconds <= 1000 * limit:
            objective = None if isinstance(objective, str) else objective
            seconds = min(milliseconds / 1000, limit)
            return Run(
                case.name, solver, _STATUSES[outcome], seconds, objective, int(outcome != "C")
            )
        steps = zip(moments, objectives, strict=False)
        if found := [value for moment, value in steps if moment <= 1000 * limit]:
            return Run(case.name, solver, "SATISFIED", limit, found[-1], len(found))
        return Run(case.name, solver, "UNKNOWN", limit)
