"""Estimates what many ranks would reach, by running their teams one after another.

Usage: python -m bench.ranks [--ranks 32] [--seconds 2] FILE.fzn ...

The teams hear nothing from each other, so the estimate leaves out all that sharing gains or costs.
Each gets the same CPU time once it has loaded the model.
"""

import argparse
import pickle
import time
from contextlib import suppress
from typing import Any

from fzn2amo.errors import Stopped
from fzn2amo.events import Solution
from fzn2amo.flatzinc.reader import Source, load_source
from fzn2amo.options import Options
from fzn2amo.runs.run import run


class _Meter:
    """A `Reporter` that keeps the results of one rank, and the volume that it would send."""

    def __init__(self, seconds: float) -> None:
        self.sign = 1
        self.best: int | None = None
        self.proved: int | None = None
        self.is_exhausted = False
        self.sent_bytes = 0
        self._seconds = seconds
        self._began: float | None = None

    def __getattr__(self, name: str) -> Any:
        return lambda *_: None

    def sense(self, sense: str) -> None:
        self.sign = -1 if sense == "maximize" else 1

    def solution(self, solution: Solution) -> None:
        self.best = solution.objective or 0
        self.sent_bytes += len(pickle.dumps([*solution.values])) + len(solution.packed_assignment)

    def bound(self, bound: int) -> None:
        self.proved = bound

    def exhausted(self) -> None:
        self.is_exhausted = True

    def share_clauses(self, batch: bytes, count: int) -> None:
        self.sent_bytes += len(batch)

    def shared_clauses(self) -> list[bytes]:
        return []

    def is_stopping(self) -> bool:
        self._began = self._began or time.process_time()
        return time.process_time() - self._began > self._seconds


def _measure(source: Source, rank: int, count: int, seconds: float) -> _Meter:
    meter: Any = _Meter(seconds)
    with suppress(Stopped):
        run(source, Options(free_search=True, workers=count, rank=rank), meter)
    result: _Meter = meter
    return result


def _summary(meters: list[_Meter]) -> str:
    sign = meters[0].sign
    bests = [sign * meter.best for meter in meters if meter.best is not None]
    bounds = [sign * meter.proved for meter in meters if meter.proved is not None]
    best, bound = (sign * min(bests) if bests else None), (sign * max(bounds) if bounds else None)
    is_finished = any(meter.is_exhausted for meter in meters)
    return f"best {best}, {'finished' if is_finished else f'bound {bound}'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--ranks", type=int, default=32)
    parser.add_argument("--seconds", type=float, default=2.0)
    given = parser.parse_args()
    for path in given.files:
        source = load_source(path)
        print(f"{path}\n  1 process: {_summary([_measure(source, 0, 1, given.seconds)])}")
        meters = [_measure(source, rank, given.ranks, given.seconds) for rank in range(given.ranks)]
        rates = sorted(meter.sent_bytes / given.seconds / 1000 for meter in meters)
        print(f"  {given.ranks} ranks: {_summary(meters)}")
        print(f"  kB/s from a rank: median {rates[len(rates) // 2]:.0f}, most {rates[-1]:.0f}")


if __name__ == "__main__":
    main()
