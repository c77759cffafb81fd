"""Time a repair, a resumed run and a Session on the roster of the planning benchmark."""

import argparse
import json
import re
import tempfile
import time
from pathlib import Path
from random import Random
from typing import Any

import fzn2amo
from bench.process import run_main
from bench.tables import table

_ROSTER = Path(__file__).parent / "planning" / "roster.mzn"
_PARTS = 6

Rows = list[list[Any]]


def _repair(folder: Path, _: argparse.Namespace) -> Rows:
    """The first nurse who works on the three days from the tenth falls ill on them."""
    plan = fzn2amo.solve(_ROSTER, time_limit_ms=5_000).solution
    assert plan is not None
    nurse = next(k for k, row in enumerate(plan["x"], 1) if "Off" not in row[9:12])
    (earlier := folder / "plan.json").write_text(json.dumps(plan))
    ill = f"constraint forall(d in 10..12)(x[{nurse}, d] = Off);\n"
    (model := folder / "ill.mzn").write_text(_ROSTER.read_text() + ill)
    moments: list[tuple[float, int]] = []
    result = fzn2amo.solve(
        model,
        stay_near=earlier,
        time_limit_ms=15_000,
        on_solution=lambda found: moments.append((time.monotonic(), len(found.changes or ()))),
    )
    ended, figures = time.monotonic(), result.statistics
    began = ended - float(figures["initTime"]) - float(figures["solveTime"])
    fewest = next(moment for moment, changes in moments if changes == moments[-1][1])
    return [
        ["Seconds from the solver's start to a repaired plan", moments[0][0] - began],
        ["Its changes", moments[0][1]],
        ["Seconds to the fewest changes", fewest - began],
        ["The fewest changes", moments[-1][1]],
    ]


def _resume(folder: Path, arguments: argparse.Namespace) -> Rows:
    part, state = 1000 * arguments.seconds // _PARTS, folder / "state"
    parts = [fzn2amo.solve(_ROSTER, time_limit_ms=part, state=state) for _ in range(_PARTS)]
    return [[f"Objective after {_PARTS} resumed parts", parts[-1].objective]]


def _whole(_: Path, arguments: argparse.Namespace) -> Rows:
    result = fzn2amo.solve(_ROSTER, time_limit_ms=1000 * arguments.seconds)
    return [["Objective after one run", result.objective]]


def _session(folder: Path, arguments: argparse.Namespace) -> Rows:
    """Each question asks for some plan in which one nurse has a given shift on a given day."""
    random = Random(0)
    questions = [
        (f"x[{random.randint(1, 50)},{random.randint(1, 28)}]", random.choice(("Off", "Night")))
        for _ in range(100)
    ]
    started = time.monotonic()
    with fzn2amo.Session(_ROSTER, stall=0) as session:
        answers = [session.solve({place: shift}).status for place, shift in questions]
    in_session, started = time.monotonic() - started, time.monotonic()
    for (place, shift), answer in zip(questions[: arguments.fresh], answers, strict=False):
        model = folder / (re.sub(r"\W", "_", place) + ".mzn")
        model.write_text(f"{_ROSTER.read_text()}constraint {place} = {shift};\n")
        assert fzn2amo.solve(model, stall=0).status == answer
    fresh = (time.monotonic() - started) * len(questions) / arguments.fresh
    return [
        ["Seconds for 100 questions in a Session, loading included", in_session],
        [f"Seconds for 100 fresh runs, from the first {arguments.fresh}", fresh],
    ]


_MEASURES = {"repair": _repair, "resume": _resume, "whole": _whole, "session": _session}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.second_day", description=__doc__)
    parser.add_argument("--only", choices=_MEASURES, action="append")
    parser.add_argument("--seconds", type=int, default=60, help="of the resumed and the whole run")
    parser.add_argument("--fresh", type=int, default=100, help="how many fresh runs to time")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        names = arguments.only or _MEASURES
        rows = [row for name in names for row in _MEASURES[name](Path(folder), arguments)]
    print(table(["Measure", "Value"], rows), end="")
    return 0


if __name__ == "__main__":
    run_main(main)
