"""Sets a run up: fits the options to the machine, and gives the supervisor its crew."""

from __future__ import annotations

import os

from fzn2amo.options import Options
from fzn2amo.runtime.audience import Audience
from fzn2amo.runtime.crew import Crew
from fzn2amo.runtime.outcome import Outcome
from fzn2amo.runtime.process import Job
from fzn2amo.runtime.supervisor import Supervisor


def supervise(path: str, options: Options, audience: Audience, started: float) -> None:
    """Do a whole run. This takes over the process's signals and children, so call it once.

    Raises Error if the run fails, and BrokenPipeError if nobody reads the output any more.
    """
    job = Job(path, _fitted(options, started), audience.render)
    if options.external_solver is not None and not options.exports:
        from fzn2amo.system.commands import split_command

        split_command(options.external_solver)  # an easy model would never show the mistake
    outcome = Outcome(job.options, audience)
    crew = Crew(job)
    Supervisor(crew, outcome, audience, started).run()


def _fitted(options: Options, started: float) -> Options:
    workers = min(options.workers, _from_environment("NUM_CPUS") or options.workers)
    if options.exports or options.fixed_search:
        workers = 1
    deadline = None
    if options.time_limit_ms is not None:
        deadline = started + min(max(options.time_limit_ms, 0), 2**53) / 1000
    return options._replace(workers=workers, deadline=deadline)


def _from_environment(name: str) -> int | None:
    """The MiniZinc Challenge sets plain numbers. Other programs use these names in other ways."""
    text = os.environ.get(name, "")
    return (int(text) or None) if text.isdecimal() and len(text) < 10 else None
