"""The command of the differential fuzzer: `python -m tests.fuzz --help`."""

import argparse
import faulthandler
import sys
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from .case import Case
from .census import Census
from .faults import FAULTS, first_catches
from .floats import FloatModel
from .floats_judge import judge_floats, judge_floats_through_minizinc
from .generator import generate, generate_planted
from .judge import judge
from .minizinc_calls import generate_model
from .minizinc_judge import judge_model
from .oracle import known_solutions
from .planning import judge_planning
from .rules import RuleModel, judge_relaxing
from .shrink import shrink

_PATIENCE = 120  # seconds for one case and its shrinking; only a hang reaches it
_SHRINKABLE_SECONDS = 5  # shrinking solves the case many times
_KEPT_OF_A_KIND = 2
_FLOAT_STEP = 8  # every so many seeds give a float model too
_RELAX_STEP = 30  # likewise for --relax
_PROGRESS_STEP = 2_000
_REACHING_COUNT = 5_000  # a run of this many cases fails if some part of the solver never ran


def _flatzinc(seeds, folder):
    return _judge_cases(generate, "", seeds, folder, must_reach=len(seeds) >= _REACHING_COUNT)


def _planted(seeds, folder):
    return _judge_cases(generate_planted, "planted-", seeds, folder, must_reach=False)


def _judge_cases(make, prefix, seeds, folder, must_reach):
    running, kinds = folder / f"running-{prefix}{seeds.start}.fzn", Counter()
    with ExitStack() as stack:
        census = Census(stack)
        for seed in seeds:
            faulthandler.dump_traceback_later(_PATIENCE, exit=True)
            case, table = make(seed)
            start = time.monotonic()
            if disagreement := judge(case, table, running):
                kinds[disagreement.kind] += 1
                print(f"seed {seed}: {disagreement.kind}", flush=True)
                if kinds[disagreement.kind] <= _KEPT_OF_A_KIND:
                    if time.monotonic() - start < _SHRINKABLE_SECONDS:
                        case, disagreement = shrink(case, disagreement, running)
                    _keep(folder / f"{prefix}{seed}.fzn", case.text(), disagreement)
            if make is generate and seed % _FLOAT_STEP == 0:
                model = FloatModel(seed // _FLOAT_STEP)
                if disagreement := judge_floats(model, seed // _FLOAT_STEP):
                    kinds[disagreement.kind] += 1
                    _keep(folder / f"floats-{seed}.fzn", model.flatzinc(), disagreement)
            if make is generate and seed % _RELAX_STEP == 1:
                rules = RuleModel(seed // _RELAX_STEP, extra=seed // _RELAX_STEP % 6)
                if disagreement := judge_relaxing(rules):
                    kinds[disagreement.kind] += 1
                    _keep(folder / f"relax-{seed}.fzn", rules.text("maximize x1"), disagreement)
            census.close_case()
            if (done := seed - seeds.start + 1) % _PROGRESS_STEP == 0:
                print(f"{done} of {len(seeds)}, {kinds.total()} failures", file=sys.stderr)
    running.unlink(missing_ok=True)
    print(f"The cases in which each part ran:\n{census.table()}")
    if must_reach:
        kinds.update(f"never ran: {part}" for part in census.idle)
    for kind, count in kinds.most_common():
        print(f"{count:6} {kind}")
    return len(seeds), kinds.total()


def _minizinc(seeds, folder):
    failures = 0
    for seed in seeds:
        model = generate_model(seed)
        if disagreement := judge_model(model):
            failures += 1
            _keep(folder / f"{seed}.mzn", model.text(), disagreement)
    return len(seeds), failures


def _floats(seeds, folder):
    failures = 0
    for seed in seeds:
        model = FloatModel(seed, ties=False)
        if disagreement := judge_floats_through_minizinc(model):
            failures += 1
            _keep(folder / f"floats-{seed}.mzn", model.minizinc(), disagreement)
    return len(seeds), failures


def _planning(seeds, folder):
    tried, failures = Counter(), 0
    for seed in seeds:
        faulthandler.dump_traceback_later(_PATIENCE, exit=True)
        feature, disagreement = judge_planning(seed, folder)
        tried[feature or "unsuited"] += 1
        if disagreement:
            failures += 1
            _keep(folder / f"planning-{seed}.fzn", generate(seed)[0].text(), disagreement)
    print(", ".join(f"{feature}: {count}" for feature, count in tried.items()))
    return len(seeds), failures


def _faults(seeds, folder):
    running, missed = folder / "running-fault.fzn", list(FAULTS)
    for fault, seed, disagreement in first_catches(FAULTS, seeds, running):
        print(f"seed {seed}: {fault} ({disagreement.kind})", flush=True)
        missed.remove(fault)
    running.unlink()
    for fault in missed:
        print(f"MISSED: {fault}")
    return len(seeds) if missed else seed - seeds.start + 1, len(missed)


def _replay(paths, folder):
    running, failures = folder / "running-replay.fzn", 0
    for path in paths:
        case = Case.from_text(path.read_text())
        disagreement = judge(case, known_solutions(case), running)
        print(f"{path}: {disagreement or 'agrees'}")
        failures += disagreement is not None
    running.unlink()
    return len(paths), failures


def _keep(path, text, disagreement):
    path.write_text(text)
    print(f"{path}: {disagreement}\n{text}", flush=True)


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.fuzz", description="Look for wrong answers."
    )
    parser.add_argument("--out", type=Path, default=Path("build/fuzz"), help="folder for failures")
    commands = parser.add_subparsers(required=True)
    for run, count, summary in (
        (_flatzinc, 10_000, "random FlatZinc against brute force"),
        (_planted, 2_000, "larger FlatZinc that is written around a solution"),
        (_minizinc, 300, "random MiniZinc against brute force"),
        (_floats, 300, "random MiniZinc with floats against exact fractions"),
        (_planning, 3_000, "starts, states, repairs, goals, lists and Sessions"),
        (_faults, 20_000, "plant faults, and fail unless each is caught"),
    ):
        command = commands.add_parser(run.__name__.lstrip("_"), help=summary)
        command.add_argument("--first", type=int, default=0, help="the first seed")
        command.add_argument("--count", type=int, default=count, help="the number of seeds")
        command.set_defaults(run=run, files=None)
    command = commands.add_parser("replay", help="judge saved FlatZinc cases again")
    command.add_argument("files", type=Path, nargs="+")
    command.set_defaults(run=_replay)
    arguments = parser.parse_args()

    faulthandler.enable()
    arguments.out.mkdir(parents=True, exist_ok=True)
    start = time.monotonic()
    work = arguments.files or range(arguments.first, arguments.first + arguments.count)
    judged, failures = arguments.run(work, arguments.out)
    print(f"{judged} models, {failures} failures, {time.monotonic() - start:.0f} s")
    return 1 if failures or not judged else 0


if __name__ == "__main__":
    sys.exit(main())
