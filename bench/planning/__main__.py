"""Solve the planning models at their size and at four times it, and draw their progress."""

import argparse
import shlex
from pathlib import Path

from bench.minizinc import add_minizinc_argument
from bench.planning.plot import draw
from bench.planning.runs import MODELS, Instance, Run, run
from bench.process import run_main
from bench.tables import show_progress, table

_HEADER = (
    *("Model", "Scale", "Limit, s", "Loading, s", "Search to a plan, s"),
    *("Best", "Bound", "Best known", "Distance"),
)


def main() -> int:
    arguments = _parse_arguments()
    instances = [
        Instance.read(MODELS / f"{name}.mzn", scale)
        for scale in arguments.scales
        for name in arguments.models
    ]
    runs = []
    for number, instance in enumerate(instances, 1):
        show_progress(number, len(instances), f"{instance.name} at scale {instance.scale}")
        limit = arguments.limit * instance.scale
        runs.append(run(arguments.minizinc, instance, limit, arguments.flags))
    failed = [result for result in runs if result.failure]
    failures = [f"{result.instance.name}: {result.failure}" for result in failed]
    print(table(_HEADER, map(_row, runs)), *failures, sep="\n")
    draw(runs, arguments.svg)
    return int(bool(failures))


def _parse_arguments() -> argparse.Namespace:
    names = sorted(path.stem for path in MODELS.glob("*.mzn"))
    parser = argparse.ArgumentParser(prog="python -m bench.planning", description=__doc__)
    add_minizinc_argument(parser)
    parser.add_argument("--models", nargs="+", choices=names, default=names, metavar="NAME")
    parser.add_argument("--scales", nargs="+", type=int, default=[1, 4], metavar="FACTOR")
    parser.add_argument(
        "-t",
        "--limit",
        type=float,
        default=10.0,
        metavar="SECONDS",
        help="for the whole run of the solver, and multiplied by the scale",
    )
    parser.add_argument("--flags", type=shlex.split, default=[], help="as in --flags='-p 2'")
    parser.add_argument("--svg", type=Path, default=Path("planning.svg"), metavar="PATH")
    return parser.parse_args()


def _row(result: Run) -> list[object]:
    instance, distance = result.instance, result.distance
    return [
        *(instance.name, instance.scale, f"{result.limit:g}", result.load_seconds),
        *(result.first_search_seconds, result.best, result.bound, instance.best_known),
        None if distance is None else f"{distance:+.1%}",
    ]


if __name__ == "__main__":
    run_main(main)
