"""The time from reading each case's FlatZinc to the start of search, over its flattening time."""

import argparse
import shlex
from statistics import median

from bench.cases import add_case_arguments, chosen_cases, with_progress
from bench.minizinc import add_minizinc_argument
from bench.process import Command, run_main
from bench.solver import Flattened, SolverRun, flattened, run_solver
from bench.tables import table

_STAGES = ("read", "lower", "load")
_FIRST_LIMIT_SECONDS = 0.25
_GRACE_SECONDS = 5


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.translation", description=__doc__)
    add_case_arguments(parser)
    add_minizinc_argument(parser)
    parser.add_argument("-t", "--limit", type=float, default=60.0, metavar="SECONDS")
    parser.add_argument("--flags", type=shlex.split, default=[], help="as --flags='--detect none'")
    arguments = parser.parse_args()
    results = []
    for case in with_progress(chosen_cases(arguments)):
        with flattened(arguments.minizinc, case.files) as flat:
            run = _run_until_search(flat, arguments.flags, arguments.limit)
        seconds = run.stage_seconds(*_STAGES) if _has_searched(run) else float("inf")
        results.append((seconds / flat.seconds, case.name, flat, run))
    results.sort(key=lambda result: -result[0])

    header = ["Case", "FlatZinc, MB", "Flatten, s", *(f"{stage}, s" for stage in _STAGES), "Ratio"]
    rows = [
        [name, flat.megabytes, flat.seconds, *map(run.stage_seconds, _STAGES), ratio]
        for ratio, name, flat, run in results
    ]
    print(table(header, rows))
    failures = [
        f"{name}: {run.timing.failure or 'out of time'}"
        for _, name, _, run in results
        if not _has_searched(run)
    ]
    print(f"Translated: {len(results) - len(failures)} of {len(results)}", *failures, sep="\n  ")
    print(f"Median ratio over flattening: {median(ratio for ratio, *_ in results):.2f}")
    print(f"Worst ratio over flattening: {results[0][0]:.2f} ({results[0][1]})")
    return int(bool(failures))


def _run_until_search(flat: Flattened, flags: Command, most_seconds: float) -> SolverRun:
    """The time limit doubles until a run gets that far, so that little time goes into searching."""
    seconds = min(_FIRST_LIMIT_SECONDS + flat.seconds, most_seconds)
    while True:
        run = run_solver(flat, [*flags, "-t", f"{1000 * seconds:.0f}"], seconds + _GRACE_SECONDS)
        if _has_searched(run) or run.timing.failure or seconds >= most_seconds:
            return run
        seconds = min(2 * seconds, most_seconds)


def _has_searched(run: SolverRun) -> bool:
    return "firstSearchTime" in run.statistics or "searchTime" in run.statistics


if __name__ == "__main__":
    run_main(main)
