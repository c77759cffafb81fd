"""Time fzn2amo on a one-variable model against `python -c pass`, in turns."""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

from bench.process import Command, run_checked, run_main
from bench.solver import EXECUTABLE
from bench.tables import table


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.startup", description=__doc__)
    parser.add_argument("--repeats", type=int, default=30, metavar="N")
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch) / "one.fzn"
        model.write_text("var 1..3: x :: output_var;\nsolve satisfy;\n")
        commands: list[Command] = [[sys.executable, "-c", "pass"], [EXECUTABLE, model]]
        rounds = [
            [1000 * run_checked(command, 60).seconds for command in commands]
            for _ in range(repeats + 1)
        ]
    python, ours = zip(*rounds[1:], strict=True)  # the first round fills the caches
    rows = [
        [name, pick(python), pick(ours), pick(ours) / pick(python)]
        for name, pick in (("median", median), ("fastest", min))
    ]
    print(table(["Run", "python -c pass, ms", "fzn2amo, ms", "Ratio"], rows), end="")
    return 0


if __name__ == "__main__":
    run_main(main)
