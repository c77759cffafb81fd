"""Run fzn2amo on its own, on FlatZinc that MiniZinc made for it."""

import sysconfig
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from bench.minizinc import Minizinc
from bench.process import Command, Timing, run_timed

SOLVER = "fzn2amo"
EXECUTABLE = Path(sysconfig.get_path("scripts")) / SOLVER
TRANSLATION_STAGES = ("read", "lower", "detect", "encode")
_STATISTIC = "%%%mzn-stat: "


@dataclass(frozen=True)
class Flattened:
    path: Path
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class SolverRun:
    """A run that failed has no statistics."""

    timing: Timing
    statistics: dict[str, str]

    @property
    def peak_mb(self) -> int:
        """The kernel's figure misses a worker that the supervisor did not wait for."""
        return round(max(self.timing.peak_mb, float(self.statistics.get("peakMem", 0))))

    def count(self, name: str) -> int:
        return int(self.statistics.get(name, 0))

    def stage_seconds(self, *stages: str) -> float:
        return sum(float(self.statistics.get(f"{stage}Time", 0)) for stage in stages)


@contextmanager
def flattened(minizinc: Minizinc, model: Command) -> Iterator[Flattened]:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "model.fzn"
        timing = minizinc.flatten(["--solver", SOLVER, *model], path)
        yield Flattened(path, timing.seconds, path.stat().st_size / 1e6)


def run_solver(flat: Flattened, flags: Command, kill_after: float) -> SolverRun:
    timing = run_timed([EXECUTABLE, "-s", *flags, flat.path], kill_after)
    lines = [line.removeprefix(_STATISTIC) for line in timing.lines if line.startswith(_STATISTIC)]
    return SolverRun(timing, dict(line.split("=", 1) for line in lines))


def translate(flat: Flattened, flags: Command, kill_after: float) -> SolverRun:
    return run_solver(flat, [*flags, "--dimacs", flat.path.with_suffix(".cnf")], kill_after)
