"""Compare our global constraints with MiniZinc's standard decompositions of them.

Both sides are solved by fzn2amo. The standard side gets our library without its `fzn_*.mzn` files.
"""

import argparse
import json
import resource
import shutil
import tempfile
from pathlib import Path

from bench.cases import Case, add_case_arguments, chosen_cases, with_progress
from bench.minizinc import Minizinc, add_minizinc_argument, objective_of
from bench.process import run_main
from bench.solver import EXECUTABLE, Flattened, translate
from bench.tables import table

LIBRARY = Path(__file__).parents[1] / "mznlib"
SIDES = {"ours": (), "standard": ("fzn_*",)}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.decompositions", description=__doc__)
    add_case_arguments(parser)
    add_minizinc_argument(parser)
    parser.add_argument("-t", "--limit", type=float, default=10.0, metavar="SECONDS")
    arguments = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        solvers = [_configure(Path(scratch), side) for side in SIDES]
        for case in with_progress(chosen_cases(arguments)):
            sides = [_measure(arguments.minizinc, s, case, arguments.limit) for s in solvers]
            rows.append([case.name, *map(" / ".join, zip(*sides, strict=True))])
    print(f"Each cell: {' / '.join(SIDES)}. Times are CPU time; (n) is the objective at the limit.")
    print(table(["Case", "Clauses, thousands", "Flatten and translate, s", "Whole run, s"], rows))
    return 0


def _configure(folder: Path, side: str) -> Path:
    shutil.copytree(LIBRARY, folder / side, ignore=shutil.ignore_patterns(*SIDES[side]))
    settings = {"id": side, "name": side, "version": "0", "stdFlags": ["-a", "-f", "-i", "-t"]}
    path = folder / f"{side}.msc"
    path.write_text(json.dumps(settings | {"executable": str(EXECUTABLE), "mznlib": side}))
    return path


def _measure(minizinc: Minizinc, solver: Path, case: Case, limit: float) -> list[str]:
    model: list[str | Path] = ["--solver", solver, *case.files]
    path = solver.with_suffix(".fzn")
    started = _cpu_seconds()
    flat = Flattened(path, minizinc.flatten(model, path).seconds, path.stat().st_size / 1e6)
    translation = translate(flat, [], 6 * limit)
    if translation.timing.failure:
        return ["failed"] * 3
    translated = _cpu_seconds()
    answer = minizinc.solve(["-f", *model], limit)
    if answer.error:
        outcome = "failed"
    elif answer.status == "UNKNOWN":
        outcome = "none"
    elif answer.status == "SATISFIED" and case.sense != "sat":
        outcome = f"({objective_of(list(answer.solutions)[-1])})"
    else:
        outcome = f"{_cpu_seconds() - translated:.1f}"
    return [f"{translation.count('clauses') / 1000:.1f}", f"{translated - started:.1f}", outcome]


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


if __name__ == "__main__":
    run_main(main)
