"""Translate each case with `--dimacs`: time, peak memory and the ratio over flattening."""

import argparse
import shlex
from statistics import median

from bench.cases import add_case_arguments, load_cases, with_progress
from bench.minizinc import add_minizinc_argument
from bench.process import run_main
from bench.solver import STAGES, flattened, translate
from bench.tables import table


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.translation", description=__doc__)
    add_case_arguments(parser)
    add_minizinc_argument(parser)
    parser.add_argument("-t", "--limit", type=float, default=60.0, metavar="SECONDS")
    parser.add_argument("--flags", type=shlex.split, default=[], help="as --flags='--detect none'")
    arguments = parser.parse_args()
    results = []
    for case in with_progress(load_cases(arguments.cases, arguments.only, arguments.minizinc)):
        with flattened(arguments.minizinc, case.files) as flat:
            results.append((case.name, flat, translate(flat, arguments.flags, arguments.limit)))
    results.sort(key=lambda result: -result[2].timing.seconds)

    header = ["Case", "FlatZinc, MB", "Flatten, s", "Translate, s", "Ratio", *STAGES]
    header += ["Peak, MB", "Variables", "Clauses"]
    rows = [
        [name, flat.megabytes, flat.seconds, run.timing.seconds, run.timing.seconds / flat.seconds]
        + [run.stage_seconds(stage) for stage in STAGES]
        + [run.peak_mb, run.count("variables"), run.count("clauses")]
        for name, flat, run in results
    ]
    print(table(header, rows))
    failures = [f"{name}: {run.timing.failure}" for name, _, run in results if run.timing.failure]
    ratios = [
        float("inf") if run.timing.failure else run.timing.seconds / flat.seconds
        for _, flat, run in results
    ]
    print(f"Translated: {len(results) - len(failures)} of {len(results)}", *failures, sep="\n  ")
    print(f"Longest: {max(run.timing.seconds for *_, run in results):.2f} s")
    print(f"Largest peak: {max(run.peak_mb for *_, run in results)} MB")
    print(f"Median ratio over flattening: {median(ratios):.2f}")
    return int(bool(failures))


if __name__ == "__main__":
    run_main(main)
