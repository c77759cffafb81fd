"""Find a first solution of each model at its usual size, and again at ten times that size."""

import argparse
import re
from pathlib import Path

from bench.minizinc import Minizinc, add_minizinc_argument
from bench.process import BenchError, run_main
from bench.solver import flattened, run_solver
from bench.tables import show_progress, table

MODELS = {
    path.stem.removeprefix("grow_"): path
    for path in sorted((Path(__file__).parent / "models" / "growth").glob("*.mzn"))
}
_GROWTH = 10
_MOST_TIME_RATIO = 15
_MOST_MEMORY_RATIO = 12


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.growth", description=__doc__)
    add_minizinc_argument(parser)
    parser.add_argument("--models", nargs="+", choices=MODELS, default=list(MODELS))
    parser.add_argument("--scale", type=int, default=1, help="a factor on both sizes")
    parser.add_argument("-t", "--limit", type=float, default=30.0, metavar="SECONDS")
    arguments = parser.parse_args()
    rows: list[list[object]] = []
    misses = []
    for number, name in enumerate(arguments.models, 1):
        show_progress(number, len(arguments.models), name)
        size = arguments.scale * _usual_size(MODELS[name])
        try:
            (seconds, megabytes), (more_seconds, more_megabytes) = (
                _measure(arguments.minizinc, name, n, arguments.limit)
                for n in (size, _GROWTH * size)
            )
        except BenchError as error:
            misses.append(str(error))
            continue
        time_ratio, memory_ratio = more_seconds / seconds, more_megabytes / megabytes
        times = [seconds, more_seconds, time_ratio]
        rows.append([name, _GROWTH * size, *times, megabytes, more_megabytes, memory_ratio])
        if time_ratio > _MOST_TIME_RATIO or memory_ratio > _MOST_MEMORY_RATIO:
            misses.append(f"{name} grows faster than its size")
    header = ["Model", "Size", "A tenth, s", "Whole, s", "Time ratio"]
    header += ["A tenth, MB", "Whole, MB", "Memory ratio"]
    print(table(header, rows), *misses, sep="\n")
    return int(bool(misses))


def _usual_size(model: Path) -> int:
    stated = re.search(r"Usual size: (\d+)", model.read_text())
    if stated is None:
        raise BenchError(f"{model} does not state its usual size")
    return int(stated[1])


def _measure(minizinc: Minizinc, name: str, size: int, limit: float) -> tuple[float, int]:
    """The seconds and megabytes of the whole command, without MiniZinc's share."""
    with flattened(minizinc, [MODELS[name], "-D", f"n={size}"]) as flat:
        run = run_solver(flat, ["-t", str(round(1000 * limit))], 2 * limit)
    if "----------" not in run.timing.lines:
        raise BenchError(f"{name} at size {size}: {run.timing.failure or 'no solution'}")
    return run.timing.seconds, run.peak_mb


if __name__ == "__main__":
    run_main(main)
