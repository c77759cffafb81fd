"""The `minizinc` driver, as the benchmarks call it."""

import argparse
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bench.process import Command, Timing, run_checked, run_timed

# The driver stops its solver at the limit, and the last output needs a moment to pass through.
_LATE_OUTPUT_SECONDS = 0.5
_KILL_DELAY_SECONDS = 3.0
_FLATTEN_SECONDS = 600.0
_OBJECTIVE = re.compile(r"^_objective = (-?\d+)([.eE][-+.\deE]*)?;$", re.MULTILINE)


@dataclass
class Answer:
    """What the driver printed in time. Solutions are dzn text, distinct and in order."""

    seconds: float
    status: str = "UNKNOWN"
    solutions: dict[str, float] = field(default_factory=dict)
    error: str | None = None


@dataclass(frozen=True)
class Minizinc:
    executable: str = "minizinc"

    def version(self) -> str:
        return run_checked([self.executable, "--version"], 60).lines[0].split("version ")[-1]

    def require(self, solver: str) -> None:
        run_checked([self.executable, "--solver-json", solver], 60)

    def sense(self, files: Sequence[Path]) -> str:
        command = [self.executable, "-G", "std", "--model-interface-only", *map(str, files)]
        interface = json.loads("".join(run_checked(command, _FLATTEN_SECONDS).lines))
        return str(interface["method"])

    def flatten(self, arguments: Command, target: Path, limit: float = _FLATTEN_SECONDS) -> Timing:
        command = [self.executable, "-c", "--no-output-ozn", "--fzn", str(target)]
        return run_checked([*command, *arguments], limit)

    def solve(self, arguments: Command, limit: float) -> Answer:
        """`--time-limit` covers flattening too, and binds solvers that take no `-t`."""
        command = [self.executable, "--json-stream", "--time-limit", str(round(limit * 1000))]
        command += ["--output-mode", "dzn", "--output-objective"]
        timing = run_timed([*command, *arguments], limit + _KILL_DELAY_SECONDS)
        return read_answer(timing, limit)


def add_minizinc_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--minizinc", type=Minizinc, default=Minizinc(), metavar="PATH", help="the driver to run"
    )


def objective_of(solution: str) -> int | float | None:
    match = _OBJECTIVE.search(solution)
    if match is None:
        return None
    return float(match[1] + match[2]) if match[2] else int(match[1])


def read_answer(timing: Timing, limit: float) -> Answer:
    answer = Answer(min(timing.seconds, limit))
    for seconds, line in timing.timed_lines:
        if seconds > limit + _LATE_OUTPUT_SECONDS or not line.startswith('{"type"'):
            continue
        match json.loads(line, strict=False):
            case {"type": "solution", "output": output}:
                answer.solutions.setdefault(output.get("dzn", ""), seconds)
                answer.status = "SATISFIED"
            case {"type": "status", "status": "ERROR"}:
                answer.error = answer.error or timing.failure or "the solver reported an error"
            case {"type": "status", "status": status} if status != "UNKNOWN":
                answer.status = status
            case {"type": "error", "message": message}:
                answer.error = message
    if timing.seconds < limit:
        answer.error = answer.error or timing.failure
    return answer
