"""Check a solution against the model itself, with Gecode on MiniZinc's own decompositions.

The quick check hands the solution back as data, so that flattening does nearly all the work. It
can refute a right solution: Gecode orders sets differently from MiniZinc, and some models compile
differently once their variables are fixed. So a refutation counts only if it holds on the FlatZinc
of the open model too, with its sets turned into Booleans. Gecode finds 6 * 4.15 above 24.9, so
one that needs the constraints on floats leaves the solution unchecked.
"""

import re
import tempfile
from functools import cache
from pathlib import Path

from bench.cases import Case
from bench.judge.runs import Verdict
from bench.minizinc import Answer, Minizinc
from bench.process import BenchError, run_timed

REFEREE = "gecode"
_REFEREE_FLAGS = ("--solver", REFEREE, "-G", "std")
_LIMIT_SECONDS = 30.0
_ASSIGNMENT = re.compile(r"^('[^']*'|\w+) =\s(.*?);$", re.MULTILINE | re.DOTALL)
_FLOAT_CONSTRAINT = re.compile(rb"^constraint \w*float\w*\(.*$", re.MULTILINE)
_SWITCH = "bench_solution_is_pinned"


@cache
def check_solution(minizinc: Minizinc, case: Case, solution: str) -> Verdict:
    """The solution is dzn text. Its `_objective` is checked like any other variable."""
    with tempfile.TemporaryDirectory() as scratch:
        if _solve_with_data(minizinc, case, solution, Path(scratch)).solutions:
            return Verdict.VALID
        return _check_on_flatzinc(minizinc, case, solution, Path(scratch))


def _solve_with_data(minizinc: Minizinc, case: Case, solution: str, scratch: Path) -> Answer:
    data = scratch / "solution.dzn"
    data.write_text(solution)
    arguments = [*_REFEREE_FLAGS, "--allow-multiple-assignments"]
    return minizinc.solve([*arguments, *case.files, data], _LIMIT_SECONDS)


def _check_on_flatzinc(minizinc: Minizinc, case: Case, solution: str, scratch: Path) -> Verdict:
    """The values hang on a switch that is set only after flattening, so none is folded in."""
    pins, flat = scratch / "pins.mzn", scratch / "pinned.fzn"
    pins.write_text(
        f'include "nosets.mzn";\nvar bool: {_SWITCH} :: add_to_output;\n'
        + _ASSIGNMENT.sub(rf"constraint {_SWITCH} -> (\1 = \2);", solution)
    )
    arguments = [*_REFEREE_FLAGS, "--output-mode", "dzn", "--output-objective"]
    try:
        minizinc.flatten([*arguments, *case.files, pins], flat, _LIMIT_SECONDS)
    except BenchError:
        return Verdict.UNCHECKED
    items = flat.read_bytes().rpartition(b"\nsolve ")[0]
    verdict = _solve_pinned(minizinc, items, flat)
    without_floats, float_count = _FLOAT_CONSTRAINT.subn(b"", items)
    if verdict == Verdict.INVALID and float_count:
        stands = _solve_pinned(minizinc, without_floats, flat) == Verdict.INVALID
        return Verdict.INVALID if stands else Verdict.UNCHECKED
    return verdict


def _solve_pinned(minizinc: Minizinc, items: bytes, flat: Path) -> Verdict:
    flat.write_bytes(items + f"\nconstraint bool_eq({_SWITCH},true);\nsolve satisfy;\n".encode())
    lines = run_timed([minizinc.executable, *_REFEREE_FLAGS, flat], _LIMIT_SECONDS).lines
    if "=====UNSATISFIABLE=====" in lines:
        return Verdict.INVALID
    return Verdict.VALID if "----------" in lines else Verdict.UNCHECKED
