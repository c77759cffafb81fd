"""Translate a generated knapsack, roster and schedule, and each again at ten times the size."""

import argparse
from pathlib import Path

from bench.minizinc import Minizinc, add_minizinc_argument
from bench.process import BenchError, run_main
from bench.solver import TRANSLATION_STAGES, flattened, translate
from bench.tables import show_progress, table

MODELS = Path(__file__).parent / "models"
_NAMES = ("multi_knapsack", "roster", "schedule")
_GROWTH = 10


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.scaling", description=__doc__)
    add_minizinc_argument(parser)
    parser.add_argument("--models", nargs="+", choices=_NAMES, default=_NAMES)
    parser.add_argument("--scale", type=int, default=1, help="of the smaller input")
    parser.add_argument("-t", "--limit", type=float, default=300.0, metavar="SECONDS")
    arguments = parser.parse_args()
    rows: list[list[object]] = []
    failures = []
    for number, name in enumerate(arguments.models, 1):
        show_progress(number, len(arguments.models), name)
        scales = (arguments.scale, _GROWTH * arguments.scale)
        try:
            small, large = (_measure(arguments.minizinc, name, s, arguments.limit) for s in scales)
        except BenchError as error:
            failures.append(error)
            continue
        rows += [[name, scales[0], *small], [name, scales[1], *large]]
        rows.append([name, "ratio", *(b / a for a, b in zip(small, large, strict=True))])
    header = ["Model", "Scale", "FlatZinc, MB", "Clauses", "Command, s", "Stages, s", "Peak, MB"]
    print(table(header, rows), *failures, sep="\n")
    return int(bool(failures))


def _measure(minizinc: Minizinc, name: str, scale: int, limit: float) -> list[float]:
    with flattened(minizinc, [MODELS / f"{name}.mzn", "-D", f"scale={scale}"]) as flat:
        run = translate(flat, [], limit)
    if run.timing.failure:
        raise BenchError(f"{name} at scale {scale}: {run.timing.failure}")
    seconds = [run.timing.seconds, run.stage_seconds(*TRANSLATION_STAGES)]
    return [flat.megabytes, run.count("clauses"), *seconds, run.peak_mb]


if __name__ == "__main__":
    run_main(main)
