"""Sets a run up: fits the options to the machine, and gives the supervisor its crew."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from fzn2amo.errors import Error
from fzn2amo.options import Options
from fzn2amo.runtime.audience import Audience
from fzn2amo.runtime.crew import Crew
from fzn2amo.runtime.outcome import Outcome
from fzn2amo.runtime.process import Job
from fzn2amo.runtime.supervisor import Supervisor

if TYPE_CHECKING:
    from fzn2amo.runtime.cluster.world import World


def supervise(
    path: str, options: Options, audience: Audience, started: float, world: World | None = None
) -> None:
    """Do a whole run. This takes over the process's signals and children, so call it once.

    Raises Error if the run fails, and BrokenPipeError if nobody reads the output any more.
    """
    if world is None and (options.mpi or options.launcher is not None):
        raise Error("only the command can run on MPI")
    job = Job(path, _fitted(options, started, world), audience.render)
    if world is not None and world.rank:
        from fzn2amo.runtime.cluster.relay import relay

        if len(world.editions) == 1:
            relay(job, world)
        return
    if options.external_solver is not None and not options.exports:
        from fzn2amo.system.commands import split_command

        split_command(options.external_solver)  # an easy model would never show the mistake
    outcome = Outcome(job.options, audience)
    if world is None:
        crew = Crew(job)
    elif len(world.editions) == 1:
        from fzn2amo.runtime.cluster.hub import Hub

        crew = Hub(job, world, outcome.standings)
    else:
        raise Error(f"the ranks must be alike, but run {' and '.join(world.editions)}")
    Supervisor(crew, outcome, audience, started).run()


def _fitted(options: Options, started: float, world: World | None) -> Options:
    workers = min(options.workers, _from_environment("NUM_CPUS") or options.workers)
    if world is not None:
        workers = world.size
    if options.exports or options.fixed_search:
        workers = 1
    deadline = None
    if options.time_limit_ms is not None:
        deadline = started + min(max(options.time_limit_ms, 0), 2**53) / 1000
    memory_limit = options.memory_limit or _from_environment("MEMORY_LIMIT")
    return options._replace(workers=workers, deadline=deadline, memory_limit=memory_limit)


def _from_environment(name: str) -> int | None:
    """The MiniZinc Challenge sets plain numbers. Other programs use these names in other ways."""
    text = os.environ.get(name, "")
    return (int(text) or None) if text.isdecimal() and len(text) < 10 else None
