"""The fuzzer over MPI: `mpirun -np 3 python -m tests.fuzz.ranks FIRST COUNT`.

One job runs many cases, each through the real supervisor, relays and inspector. A tiny model is
over before the other ranks are heard, so in most cases rank 0's process only passes the file on.
"""

import marshal
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from fzn2amo.errors import Error
from fzn2amo.events import OutputValue, Solution
from fzn2amo.intset import IntSet
from fzn2amo.options import make_options
from fzn2amo.runs import run
from fzn2amo.runtime.cluster.world import World
from fzn2amo.runtime.start import supervise
from tests.support.solving import Recorder

from .budgets import impose
from .generator import generate
from .judge import Disagreement, _compare

_MOST_MILLISECONDS = 20_000


class Claims(Recorder):
    """An audience that keeps what the judge compares."""

    wants_progress = False

    def render(self, outputs, remarks):
        values = [output.value for output in outputs]
        return marshal.dumps([[*v] if isinstance(v, IntSet) else v for v in values], 2)

    def solution(self, text, objective, bound):
        values = [IntSet.of(v) if isinstance(v, list) else v for v in marshal.loads(text)]
        super().solution(Solution([OutputValue("", None, v) for v in values], objective, b""))

    def conclude(self, status):
        self.is_exhausted = status not in ("SATISFIED", "UNKNOWN")

    def statistics(self, values):
        self.bounds = [values["objectiveBound"]] if "objectiveBound" in values else []
        self.checked = values["checkedSolutions"]

    def core(self, names):
        pass


def _judge(seed, path):
    """On rank 0: a Disagreement or None, and how many solutions came from other ranks."""
    case, table = generate(seed)
    world, claims = World(), Claims()
    world.may_fork = True  # which saves most of the time
    settings = {"mpi": True, "statistics": True, "time_limit_ms": _MOST_MILLISECONDS}
    options = make_options(case.options | settings)
    with ExitStack() as stack:
        stack.callback(world.part)
        impose(stack, case.budgets)
        if world.rank == 0:
            path.unlink(missing_ok=True)
            path.write_text(case.text())
            if seed % 4 and not (options.fixed_search or options.lists(case.flat.solve.sense)):
                stack.enter_context(patch.object(run, "run", lambda *_: None))
        try:
            supervise(str(path), options, claims, time.monotonic(), world)
        except Error as error:
            return Disagreement("error", error), 0
    return (None, 0) if world.rank else (_compare(case, table, claims), claims.checked)


def main(first, count):
    import fzn2amo.schedule.catalogue  # noqa: F401 - or each case would import it anew

    failures = checked = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, first + count):
            disagreement, solutions = _judge(seed, Path(folder, "case.fzn"))
            checked += solutions
            if disagreement:
                failures += 1
                print(f"seed {seed}: {disagreement}", flush=True)
    if World().rank:
        return 0
    print(f"{count} models, {checked} solutions from other ranks, {failures} failures")
    return 1 if failures or not checked else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
