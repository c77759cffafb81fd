"""The real command around a scripted search, to stage the races and faults of workers.

Usage: scripted.py SCRIPT [flags]. The script is Python that may define `prepare(reporter)` and
`search(reporter, worker)`, and may set `sense` and the file's `text`.
"""

import faulthandler
import os
import signal
import sys
import time

from fzn2amo import cli, errors, system
from fzn2amo.events import OutputValue, Solution
from fzn2amo.flatzinc import reader
from fzn2amo.runs import run
from fzn2amo.runtime import members, spawned


def found(reporter, x, packed_assignment=b""):
    """Report the solution `x`, which is its own objective."""
    objective = None if script["sense"] == "satisfy" else x
    reporter.solution(Solution([OutputValue("x", None, x)], objective, packed_assignment))


def await_news(reporter):
    while (news := reporter.news()) is None:
        time.sleep(0.001)
    return news


def hang(reporter):
    """Say so, and then hold the interpreter lock for ever, as a SAT solver does."""
    reporter.explain("hanging")
    sum(range(10**18))


def play(source, options, reporter):
    script.update(source=source, options=options)
    reporter.sense(script["sense"])
    if options.rank == 0:
        script["prepare"](reporter)
    script["search"](reporter, options.rank)


script = {"sense": "minimize", "prepare": lambda reporter: None}
script |= {"found": found, "await_news": await_news, "hang": hang, "Solution": Solution}
script["real_run"] = run.run
script |= {"os": os, "signal": signal, "time": time, "errors": errors, "system": system}
script["crash"] = faulthandler._read_null if os.name == "nt" else faulthandler._sigsegv

if __name__ == "__main__":
    exec(sys.argv[1], script)
    reader.load_source = lambda path: reader.Source(path, script.get("text", b""))
    run.run = play
    if sys.argv[2:3] == ["spawned"]:
        spawned.main()
    else:
        members.ENTRY = [__file__, sys.argv[1], "spawned"]
        sys.argv = ["fzn2amo", *sys.argv[2:], "scripted.fzn"]
        cli.main()
