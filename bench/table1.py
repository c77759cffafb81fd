"""Redraw the paper's Table 1: MDDs with no groups, at-most-one groups and exactly-one groups.

Times include flattening. Sizes are means, in thousands, of the formula that `--dimacs` writes.
"""

import argparse
import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean, mean, median

from bench.cases import Case, add_case_arguments, by_family, chosen_cases, with_progress
from bench.minizinc import add_minizinc_argument
from bench.process import BenchError, run_main
from bench.solver import TRANSLATION_STAGES, Flattened, SolverRun, flattened, run_solver, translate
from bench.tables import table

SETTINGS = {"none": "PB", "amo": "PB(AMO)", "eo": "PB(EO)"}
_PAPER_FLAGS = ("--pb-encoding", "mdd", "--without", "dive,lp,cores,neighbourhoods")
_TRANSLATION_SECONDS = 300.0


@dataclass(frozen=True)
class Measurement:
    """`seconds` is infinite after a time-out."""

    case: Case
    translation: SolverRun
    seconds: float
    peak_mb: int


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.table1", description=__doc__)
    add_case_arguments(parser, only="explicit")
    add_minizinc_argument(parser)
    parser.add_argument("-t", "--limit", type=float, default=10.0, metavar="SECONDS")
    parser.add_argument("--detect", nargs="+", choices=SETTINGS, default=list(SETTINGS))
    parser.add_argument("--sizes-only", action="store_true", help="translate, but do not solve")
    arguments = parser.parse_args()
    cases = chosen_cases(arguments)
    limit = None if arguments.sizes_only else arguments.limit
    results = {}
    for case in with_progress(cases):
        with flattened(arguments.minizinc, case.files) as flat:
            for detect in arguments.detect:
                results[case, detect] = _measure(case, flat, detect, limit)

    rows = []
    for family, members in by_family(cases).items():
        for detect in arguments.detect:
            runs = [results[case, detect] for case in members]
            times = [None] * 4 if limit is None else _time_cells([run.seconds for run in runs])
            rows.append([family, SETTINGS[detect], *times, *_size_cells(runs, detect)])
    header = ["Problem", "Setting", "Q1", "Median", "Q3", "Time-outs", "Variables", "Clauses"]
    print(table([*header, "Over the paper's", "Detection share", "Peak, MB"], rows), end="")
    if "eo" in arguments.detect:
        share = median(_detection_share(results[case, "eo"]) for case in cases)
        print(f"\nMedian detection share of translation time, PB(EO): {share:.2f}")
    return 0


def quartiles(seconds: Sequence[float]) -> list[float | None]:
    """Interpolated quartiles; None for one that a time-out leaves unknown."""
    ordered = sorted(seconds)
    found: list[float | None] = []
    for quarter in (1, 2, 3):
        position = (len(ordered) - 1) * quarter / 4
        low, high = ordered[math.floor(position)], ordered[math.ceil(position)]
        found.append(low + (high - low) * (position % 1) if high < math.inf else None)
    return found


def _measure(case: Case, flat: Flattened, detect: str, limit: float | None) -> Measurement:
    flags = ["--detect", detect, *_PAPER_FLAGS]
    translation = _succeeded(case, translate(flat, flags, _TRANSLATION_SECONDS))
    seconds, peak_mb = math.inf, translation.peak_mb
    if limit is not None and flat.seconds < limit:
        flags += ["-f", "-t", str(math.ceil((limit - flat.seconds) * 1000))]
        solve = _succeeded(case, run_solver(flat, flags, 2 * limit + 5))
        ends = {"=====UNSATISFIABLE=====", "----------" if case.sense == "sat" else "=========="}
        if ends.intersection(solve.timing.lines):
            seconds = flat.seconds + solve.timing.seconds
        peak_mb = max(peak_mb, solve.peak_mb)
    return Measurement(case, translation, seconds, peak_mb)


def _succeeded(case: Case, run: SolverRun) -> SolverRun:
    if run.timing.failure:
        raise BenchError(f"{case.name}: {run.timing.failure}")
    return run


def _time_cells(seconds: list[float]) -> list[float | None]:
    return [*quartiles(seconds), seconds.count(math.inf)]


def _size_cells(runs: Sequence[Measurement], detect: str) -> list[object]:
    ratios = [
        max(1, run.translation.count("clauses")) / paper
        for run in runs
        if (
            paper := {"none": run.case.paper_plain_clauses, "eo": run.case.paper_clauses}.get(
                detect
            )
        )
    ]
    return [
        mean(run.translation.count("variables") for run in runs) / 1000,
        mean(run.translation.count("clauses") for run in runs) / 1000,
        geometric_mean(ratios) if ratios else None,
        median(map(_detection_share, runs)),
        max(run.peak_mb for run in runs),
    ]


def _detection_share(run: Measurement) -> float:
    return run.translation.stage_seconds("detect") / run.translation.stage_seconds(
        *TRANSLATION_STAGES
    )


if __name__ == "__main__":
    run_main(main)
