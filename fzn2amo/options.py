"""The options of a run."""

from typing import NamedTuple


class Options(NamedTuple):
    all_solutions: bool = False
    solution_limit: int | None = None
    intermediate: bool = False
    free_search: bool = False
    statistics: bool = False
    verbose: bool = False
    seed: int = 0
    time_limit_ms: int | None = None
    workers: int = 1
    detect: str = "eo"
    pb_encoding: str = "auto"
    int_encoding: str = "auto"
    strategy: str = "auto"
    sat_solver: str = "auto"
    external_solver: str | None = None
    explain: bool = False
    dimacs: str | None = None
    wcnf: str | None = None
    dot: str | None = None
    dot_sum: int = 1
