"""One run of a planning model, with the time of each of its plans."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench.minizinc import Minizinc, objective_of
from bench.process import BenchError, Command
from bench.solver import SolverRun, flattened, run_solver

MODELS = Path(__file__).parent
_KILL_DELAY_SECONDS = 10.0
_SIZE = re.compile(r"\bint: n = (\d+);")
_GOAL = re.compile(r"\b(?:minimize|maximize) (\w+);")
_BEST = re.compile(r"^% best(?: at (\d+)n)?: (-?\d+)$", re.MULTILINE)


@dataclass(frozen=True)
class Instance:
    """A model states its size as `int: n = 40;`, and its best known value as `% best: 123`.

    `% best at 4n: 456` gives the value at four times the size.
    """

    name: str
    scale: int
    text: str
    best_known: int | None

    @staticmethod
    def read(path: Path, scale: int) -> "Instance":
        text = path.read_text(encoding="utf-8")
        text, count = _SIZE.subn(lambda size: f"int: n = {scale * int(size[1])};", text, count=1)
        if not count:
            raise BenchError(f"{path} does not state its size as 'int: n = ...;'")
        known = {int(times or 1): int(value) for times, value in _BEST.findall(text)}
        return Instance(path.stem, scale, text, known.get(scale))

    @property
    def is_maximised(self) -> bool:
        return re.search(r"\bmaximize\b", self.text) is not None


@dataclass(frozen=True)
class Run:
    """`plans` has the objective of each plan, after the seconds from the solver's start."""

    instance: Instance
    limit: float
    load_seconds: float
    plans: list[tuple[float, float]]
    bound: str | None
    failure: str | None

    @staticmethod
    def of(instance: Instance, limit: float, solver: SolverRun) -> "Run":
        values = [(seconds, objective_of(line)) for seconds, line in solver.timing.timed_lines]
        return Run(
            instance,
            limit,
            solver.stage_seconds("init"),
            [(seconds, value) for seconds, value in values if value is not None],
            solver.statistics.get("objectiveBound"),
            solver.timing.failure,
        )

    @property
    def first_search_seconds(self) -> float | None:
        return max(self.plans[0][0] - self.load_seconds, 0.0) if self.plans else None

    @property
    def best(self) -> float | None:
        return self.plans[-1][1] if self.plans else None

    @property
    def distance(self) -> float | None:
        """How much worse than the best known, as a share of that. Negative if it is better."""
        known = self.instance.best_known
        if self.best is None or not known:
            return None
        return (known - self.best if self.instance.is_maximised else self.best - known) / abs(known)


def with_objective_shown(flatzinc: str) -> str:
    """MiniZinc leaves an objective that the model defines out of the solver's output."""
    goal = _GOAL.search(flatzinc, max(flatzinc.rfind("\nsolve"), 0))
    if goal is None:
        raise BenchError("a planning model needs an objective")
    declaration = re.search(rf"^var ([^:]*): {goal[1]}\b.*\n", flatzinc, re.MULTILINE)
    if declaration is None:
        raise BenchError("the objective is not a variable")
    alias = f"var {declaration[1]}: _objective :: output_var = {goal[1]};\n"
    return flatzinc[: declaration.end()] + alias + flatzinc[declaration.end() :]


def run(minizinc: Minizinc, instance: Instance, limit: float, flags: Command) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch) / "model.mzn"
        model.write_text(instance.text, encoding="utf-8")
        with flattened(minizinc, [model]) as flat:
            flat.path.write_text(with_objective_shown(flat.path.read_text("utf-8")), "utf-8")
            flags = ["-i", "-t", str(round(1000 * limit)), *flags]
            return Run.of(instance, limit, run_solver(flat, flags, limit + _KILL_DELAY_SECONDS))
