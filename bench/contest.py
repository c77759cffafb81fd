"""Hold a contest between MiniZinc solvers, and score it as the MiniZinc Challenge does.

Runs that the output folder already holds are kept, so the same command resumes a contest. The
exit code is 1 if any answer is wrong or any run ends in an error.
"""

import argparse
import json
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from bench.cases import Case, add_case_arguments, chosen_cases
from bench.judge.checking import REFEREE
from bench.judge.placing import YARDSTICK, Placing, format_placing, measure_speed
from bench.judge.published import Published
from bench.judge.report import format_report, summarise
from bench.judge.running import CHECKED_SOLUTIONS, Rules, run_all
from bench.judge.runs import Entrant, Run, Store
from bench.judge.scoring import Contest
from bench.minizinc import add_minizinc_argument
from bench.process import BenchError, run_main
from bench.tables import show_progress


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse_arguments(argv)
    minizinc, entrants = arguments.minizinc, arguments.solver
    rules = Rules(minizinc, minizinc.version(), arguments.limit, arguments.free, arguments.check)
    for entrant in entrants:
        minizinc.require(entrant.solver)
    if rules.check != "none":
        minizinc.require(REFEREE)
    cases = chosen_cases(arguments)
    published = Published(arguments.published) if arguments.published else None
    store = Store(arguments.out)
    for label in arguments.rerun:
        for case in cases:
            store.drop(label, case.name)
    runs = _complete_runs(rules, entrants, cases, store, arguments.cores)
    contest = Contest(cases, [entrant.label for entrant in entrants], runs, rules.limit)
    _publish(contest, arguments.out, arguments.losses)
    if published is not None:
        speed = arguments.speed or measure_speed(contest, published)
        report = format_placing(Placing(contest, published, speed, arguments.cut), arguments.losses)
        print(f"\n{report}", end="")
        (arguments.out / "placing.md").write_text(report)
    return int(bool(contest.faults) or any(run.error for run in runs.values()))


def _parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench.contest", description=__doc__)
    add_case_arguments(parser)
    add_minizinc_argument(parser)
    add = parser.add_argument
    add(
        "-s",
        "--solver",
        action="append",
        required=True,
        type=Entrant.parse,
        metavar="'[LABEL=]SOLVER [FLAG ...]'",
        help="an entrant; the report speaks from the side of the first",
    )
    add("-t", "--limit", type=float, required=True, metavar="SECONDS", help="for each run")
    add("-o", "--out", type=Path, required=True, metavar="FOLDER", help="for runs and reports")
    add("-f", "--free", action="store_true", help="let solvers ignore search annotations")
    add("-j", "--cores", type=int, default=2, help="cores in use at once; `-p N` takes N of them")
    add("--check", choices=CHECKED_SOLUTIONS, default="last", help="which solutions of a run")
    add("--rerun", action="append", default=[], metavar="LABEL", help="drop its runs of the cases")
    add("--losses", type=int, default=20, metavar="N", help="how many of the worst cases to list")
    add("--published", type=Path, metavar="FILE", help="place the first entrant among these runs")
    add(
        "--speed",
        type=float,
        help=f"their seconds for one of ours (default: measured by the entrant {YARDSTICK})",
    )
    add("--cut", action="store_true", help="stop the published runs when ours stop")
    arguments = parser.parse_args(argv)
    labels = [entrant.label for entrant in arguments.solver]
    if len(set(labels)) < len(labels):
        parser.error("two entrants have the same label")
    if strangers := set(arguments.rerun) - set(labels):
        parser.error(f"--rerun: no entrant is labelled {min(strangers)!r}")
    if arguments.cores < max(entrant.cores for entrant in arguments.solver):
        parser.error("an entrant needs more cores than --cores allows")
    if arguments.limit <= 0 or (arguments.speed is not None and arguments.speed <= 0):
        parser.error("the limit and the speed must be positive")
    return arguments


def _complete_runs(
    rules: Rules, entrants: Sequence[Entrant], cases: Sequence[Case], store: Store, cores: int
) -> dict[tuple[str, str], Run]:
    runs, jobs = {}, []
    for case in cases:
        for entrant in entrants:
            if (run := store.load(entrant.label, case.name)) is None:
                jobs.append((entrant, case))
            elif run.setup == rules.setup(entrant):
                runs[run.label, run.case] = run
            else:
                raise BenchError(
                    f"the stored runs of {run.label!r} had another set-up ({run.setup}); "
                    "use --rerun or another --out"
                )
    # Runs of equal width go together, so that no core waits for a wide run to fit.
    jobs.sort(key=lambda job: job[0].cores)
    with closing(run_all(rules, jobs, cores)) as fresh:
        for run in fresh:
            store.save(run)
            runs[run.label, run.case] = run
            show_progress(len(runs), len(cases) * len(entrants), f"{run.case}, {run.label}: {run}")
    return runs


def _publish(contest: Contest, folder: Path, losses: int) -> None:
    report = format_report(contest, losses)
    print(report, end="", flush=True)
    (folder / "report.md").write_text(report)
    (folder / "results.json").write_text(json.dumps(summarise(contest), indent=1))
    try:
        from bench.judge import plots
    except ModuleNotFoundError as error:
        print(f"\nNo plots: {error}. The `bench` extra installs it.")
        return
    plots.draw_cactus(contest, folder / "cactus.png")
    if len(contest.labels) > 1:
        plots.draw_scatter(contest, folder / "scatter.png")


if __name__ == "__main__":
    run_main(main)
