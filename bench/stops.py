"""Stop a long run at several moments, in each way, and time how long it takes to end."""

import argparse
import os
import re
import signal
import subprocess
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from bench.process import BenchError, run_main
from bench.solver import EXECUTABLE
from bench.tables import show_progress, table

_STAGES = ("start", "read", "lower", "load", "firstSearch", "detect", "relax", "search", "encode")
_WAYS = {
    "-t": None,
    "SIGINT": (os.kill, signal.SIGINT),
    "SIGTERM": (os.kill, signal.SIGTERM),
    "SIGINT to the group": (os.killpg, signal.SIGINT),
    "SIGTERM to the group": (os.killpg, signal.SIGTERM),
}


class Stop(NamedTuple):
    milliseconds: float
    stage: str
    peak_mb: float


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.stops", description=__doc__)
    parser.add_argument("model", type=Path, help="FlatZinc that outlasts the last moment")
    parser.add_argument("--moments", type=float, nargs="+", default=[0.2, 1, 4], metavar="SECONDS")
    parser.add_argument("-p", type=int, default=1, dest="workers", metavar="N")
    arguments = parser.parse_args()
    command = [str(EXECUTABLE), "-s", "-p", str(arguments.workers), str(arguments.model)]
    rows: list[list[object]] = []
    for number, way in enumerate(_WAYS, 1):
        show_progress(number, len(_WAYS), way)
        delays, stages, peaks = zip(
            *(_stop(command, way, m) for m in arguments.moments), strict=True
        )
        reached = ", ".join(dict.fromkeys(stages))
        rows.append([way, round(median(delays)), round(max(delays)), reached, round(max(peaks))])
    print(table(["Stop", "Median, ms", "Worst, ms", "Stages", "Peak, MB"], rows), end="")
    return 0


def _stop(command: list[str], way: str, moment: float) -> Stop:
    """The delay lasts until the process has exited and its output has closed."""
    signalling = _WAYS[way]
    limit = ["-t", str(round(1000 * moment))] if signalling is None else []
    asked = time.perf_counter() + moment
    with subprocess.Popen(
        command + limit, stdout=subprocess.PIPE, text=True, process_group=0
    ) as run:
        try:
            time.sleep(moment)
            if run.poll() is not None:
                raise BenchError(f"the run ended by itself before {moment} s")
            if signalling is not None:
                send, number = signalling
                asked = time.perf_counter()
                send(run.pid, number)
            output, _ = run.communicate()
            delay = time.perf_counter() - asked
        finally:
            run.kill()
    statistics = dict(re.findall(r"^%%%mzn-stat: (\w+)=(.*)", output, re.MULTILINE))
    if run.returncode != 0 or "peakMem" not in statistics:
        raise BenchError(f"{way} at {moment} s: exit code {run.returncode}, or no statistics")
    stages = [stage for stage in _STAGES if f"{stage}Time" in statistics]
    return Stop(1000 * delay, stages[-1], float(statistics["peakMem"]))


if __name__ == "__main__":
    run_main(main)
