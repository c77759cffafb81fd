"""Faults to plant in the C++, to show that the tests can fail.

One copy of the extension is built with all of them, each behind a switch. Then the engine's tests
and the fuzzer run in a fresh process for each fault, until one of them fails.
"""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
NATIVE = Path("fzn2amo/native")
_SWITCH = "PLANTED_FAULT"
_PREAMBLE = f'#include <cstdlib>\nstatic const int kFault = std::atoi(std::getenv("{_SWITCH}"));\n'
_MOST_SECONDS = 120  # a fault may make the search endless

# A file under engine/, an expression that it has once, and what takes the place of that. The
# first word of a fault's name picks the tests that are tried first.
FAULTS = {
    "linear: a reason is weakened too far": ("propagators/linear", "-sum.limit - 1", "-sum.limit"),
    "linear: a difference rules out a guard that just fits": (
        "propagators/linear", "fact.bound <= domains_.ub(edge.target)",
        "fact.bound < domains_.ub(edge.target)"),
    "reuse: a retired sum keeps its hooks": (
        "propagators/linear", "sums_[hook.sum].is_retired", "(hook.sum < 0)"),
    "chain: a link pushes one too far": (
        "propagators/chains", "-floor_div(room, weight)", "1 - floor_div(room, weight)"),
    "leap: a leap goes one too far": (
        "cycles", "domains_.lb(start) + distance", "domains_.lb(start) + distance + 1"),
    "leap: a way out is overlooked": (
        "cycles", "further < next.distance", "further < next.distance && is_integer(source)"),
    "all_different: an interval is full too soon": (
        "propagators/all_different", "run.last == member.hi", "run.last + 1 >= member.hi"),
    "all_different: haste misses a clash": (
        "propagators/all_different", "taker != place", "taker > place"),
    "all_different: a free value is passed over": (
        "propagators/all_different", "member.at_least(free).bound",
        "member.at_least(free + (free > first)).bound"),
    "choice: an option that just fits is ruled out": (
        "propagators/choice", "options_[place].value < lo", "options_[place].value <= lo"),
    "cumulative: a reason names too few tasks": (
        "propagators/cumulative", "room - usage + 1", "room - usage"),
    "cumulative: a part is never taken off": (
        "propagators/cumulative", "sign * part.height", "(sign > 0) * part.height"),
    "disjunctive: a set that just fits is refuted": (
        "propagators/disjunctive", "block.end > deadline", "block.end >= deadline"),
    "energy: a task is delayed one too far": (
        "propagators/energy", "window.end - too_much + 1", "window.end - too_much + 2"),
    "circuit: an arc into a gate is ruled out from outside": (
        "propagators/circuit", "dominators_.is_reached(tail) && is_behind(tail)", "true"),
    "reachability: one of two ways is forced": (
        "propagators/reachability", "ways == 1", "ways > 0"),
    "element: an entry that just fits is ruled out": (
        "propagators/element", "domains_.lb(entry) > hi", "domains_.lb(entry) >= hi"),
    "maximum: a second contender is overlooked": (
        "propagators/maximum", "reaching != 1", "reaching > 2"),
    "product: a quotient is too small": (
        "propagators/product", "most / divisor", "(most - 1) / divisor"),
    "quota: the total is too small": (
        "propagators/quota", "-count_ * price - 1", "-count_ * price"),
    "inverse: a reason lacks a bound": (
        "propagators/inverse", "fixed.at_most(value)", "fixed.at_least(value)"),
    "long_circuit: a short cycle goes unseen if nodes are optional": (
        "propagators/long_circuit", "first == head", "first == head && is_whole_"),
    "no_overlap: boxes that touch are taken to overlap": (
        "propagators/no_overlap", "latest_start < other.earliest_end",
        "latest_start <= other.earliest_end"),
    "learning: minimising drops a stronger bound": (
        "analysis", "known.bound >= cause.bound", "true"),
    "learning: a weaker demand is kept": ("analysis", "fact.bound > known.bound", "false"),
    "learning: a stated clause is deleted": ("clauses", "old[clause + kLbd] != kStated", "true"),
    "learning: a literal in use is recycled": ("atoms", "in_use[lit >> 1]", "in_use.empty()"),
    "channelling: a skipped value is not explained": (
        "atoms", "atom->value < fact.bound", "atom->value + 1 < fact.bound"),
}  # fmt: skip

# Runs a module with the faulty extension in place of the installed one.
_RUNNER = """
import importlib.util, runpy, sys
library, module = sys.argv.pop(1), sys.argv.pop(1)
spec = importlib.util.spec_from_file_location("fzn2amo.native._core", library)
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
import fzn2amo.native
fzn2amo.native._core = sys.modules[spec.name]
runpy.run_module(module, run_name="__main__")
"""
_PYTEST = ("pytest", "-q", "-x", "tests/engine")
_JUDGES = {
    "the engine's tests": _PYTEST,
    "the fuzzer": ("tests.fuzz", "flatzinc", "--count", "1500"),
}


def faulty_sources():
    """The text of each file that has faults, by its path."""
    sources = {}
    for number, (fault, (stem, old, new)) in enumerate(FAULTS.items(), 1):
        path = NATIVE / "engine" / f"{stem}.cpp"
        if path not in sources:
            sources[path] = _PREAMBLE + (ROOT / path).read_text()
        pattern = r"\s+".join(map(re.escape, old.split()))
        switch = f"(kFault == {number} ? ({new}) : ({old}))"
        sources[path], count = re.subn(pattern, switch, sources[path])
        assert count == 1, f"{path} has changed, so restate the fault '{fault}'"
    return sources


def _build(folder):
    import nanobind

    faulty = faulty_sources()
    paths = [path for path in (ROOT / NATIVE).rglob("*") if path.suffix in (".h", ".cpp")]
    wanted = {path.relative_to(ROOT) for path in (*paths, ROOT / "CMakeLists.txt")}
    for stale in (folder / NATIVE).rglob("*.cpp"):
        if stale.relative_to(folder) not in wanted:
            stale.unlink()
    for path in wanted:
        text, copy = faulty.get(path) or (ROOT / path).read_text(), folder / path
        if not copy.exists() or copy.read_text() != text:  # so that a second run builds little
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(text)
    options = [f"-DPython_EXECUTABLE={sys.executable}", f"-Dnanobind_DIR={nanobind.cmake_dir()}"]
    options.append("-DCMAKE_BUILD_TYPE=Release")
    for command in (
        ["-S", folder, "-B", folder / "build", *options],
        ["--build", folder / "build"],
    ):
        subprocess.run(["cmake", *command], check=True, stdout=subprocess.DEVNULL)
    return next((folder / "build").glob("_core*"))


def _first_to_fail(library, number, subject=""):
    nearest = {f"the tests of {subject}": (*_PYTEST, "-k", subject)} if number else {}
    for judge, command in (nearest | _JUDGES).items():
        try:
            code = subprocess.run(
                [sys.executable, "-c", _RUNNER, library, *command],
                cwd=ROOT,
                env=os.environ | {_SWITCH: str(number)},
                capture_output=True,
                timeout=_MOST_SECONDS,
            ).returncode
        except subprocess.TimeoutExpired:
            return f"{judge}, by not ending"
        if code > 1:
            sys.exit(f"{judge} could not run: exit code {code}")
        if code:
            return judge if code > 0 else f"{judge}, by a crash"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="plant only the faults whose names have one")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "faults")
    arguments = parser.parse_args()
    library = _build(arguments.folder.resolve())
    if judge := _first_to_fail(library, 0):
        sys.exit(f"with no fault planted, there is a failure in {judge}")
    missed = 0
    for number, fault in enumerate(FAULTS, 1):
        if any(word in fault for word in arguments.words or [""]):
            judge = _first_to_fail(library, number, fault.partition(":")[0])
            print(f"{fault} ({judge})" if judge else f"MISSED: {fault}", flush=True)
            missed += judge is None
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
