"""Time and memory of schedules and packings in far finer units, and of a plan for many tasks."""

import argparse
import re
import tempfile
from pathlib import Path
from statistics import median

from bench.minizinc import Minizinc, add_minizinc_argument
from bench.process import BenchError, run_checked, run_main
from bench.tables import table

_MODELS = Path(__file__).parent / "models"
_NAMES = (
    *("cumulative", "cumulative-any-plan", "flexible-shop", "one-machine"),
    *("optional-tasks", "overfull-shift", "panels"),
)
# In those models, a greater number is a time or a length.
_LARGEST_COUNT = 300
_REPEATS = 3


def _finer(text: str) -> str:
    return re.sub(
        r"\d+", lambda number: number[0] + "000" * (int(number[0]) > _LARGEST_COUNT), text
    )


def _measure(minizinc: Minizinc, *arguments: str | Path) -> tuple[float, float]:
    """The median seconds, and the peak megabytes of the solver."""
    command = [minizinc.executable, "--solver", "fzn2amo", "-s", *arguments]
    runs = [run_checked(command, 60) for _ in range(_REPEATS)]
    peak = re.search(r"peakMem=([\d.]+)", "".join(runs[0].lines))
    if peak is None:
        raise BenchError(f"{arguments[-1]}: the solver printed no statistics")
    return median(run.seconds for run in runs), float(peak[1])


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.widths", description=__doc__)
    add_minizinc_argument(parser)
    parser.add_argument("--tasks", type=int, default=2000, metavar="N")
    arguments = parser.parse_args()
    minizinc, rows = arguments.minizinc, []
    with tempfile.TemporaryDirectory() as scratch:
        for name in _NAMES:
            model, finer = _MODELS / "everyday" / f"wide-{name}.mzn", Path(scratch) / "finer.mzn"
            finer.write_text(_finer(model.read_text()))
            (seconds, peak), (more, higher) = _measure(minizinc, model), _measure(minizinc, finer)
            rows.append([name, seconds, peak, more / seconds, higher / peak])
    print(table(["Model", "Time, s", "Peak, MB", "Finer: time ratio", "Memory ratio"], rows))
    seconds, peak = _measure(minizinc, f"-Dtasks={arguments.tasks}", _MODELS / "many_tasks.mzn")
    print(f"A plan for {arguments.tasks} tasks: {seconds:.2f} s and {peak:.0f} MB")
    return 0


if __name__ == "__main__":
    run_main(main)
