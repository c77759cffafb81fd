"""Keeps the processes of a run, together, within `--memory-limit`.

Only the end of a process is sure to give its memory back, and only a kill interrupts a SAT solver.
So near the limit the largest processes go, and the last one is replaced by a leaner one, which
starts from the best solution and bound and without learned clauses.
"""

import time
from collections.abc import Iterator
from contextlib import suppress

import psutil

from fzn2amo import parameters
from fzn2amo.runtime.crew import Crew, Report
from fzn2amo.runtime.members import LocalMember
from fzn2amo.runtime.process import Job

_MEGABYTE = 1 << 20
_USABLE_SHARE = 0.93  # the rest is for what is allocated between two looks
_FASTEST_GROWTH = 2000 * _MEGABYTE  # a second, for each process
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.005, 0.25
_BYTES_PER_CLAUSE = 400  # of the formula, at the peak of building and loading it

_FEWER_CLAUSES = "search.more_learned_clauses=20"
_FEW_CLAUSES = "search.more_learned_clauses=1,search.first_learned_clauses=1000"
# The parts that each replacement does without, which keep copies of the model, and its parameters.
_DIETS = (
    ("", ""),
    ("formula", _FEWER_CLAUSES),
    ("formula,lp,repairs,presolve,symmetry", _FEW_CLAUSES),
    ("formula,lp,repairs,presolve,symmetry,neighbourhoods", _FEW_CLAUSES),
)
# The leanest process is replaced only if it has found a better solution, or has lasted this long.
_USEFUL_SECONDS = 20.0


class MemoryGuard:
    def __init__(self, crew: Crew, megabytes: int) -> None:
        self._crew = crew
        self._megabytes = megabytes
        self._room = _USABLE_SHARE * megabytes * _MEGABYTE
        self._next_look = 0.0
        self._diet = 0
        self._replaced_at = time.monotonic()

    def fit(self, job: Job) -> Job:
        """The job, told to begin no formula that cannot fit. The user's parameters prevail."""
        clauses = min(int(self._room / _BYTES_PER_CLAUSE), parameters.formula.most_clauses)
        param = f"formula.most_clauses={clauses},{job.options.param}"
        return job._replace(options=job.options._replace(param=param))

    @property
    def seconds_to_look(self) -> float:
        return max(0.0, self._next_look - time.monotonic())

    def tend(self) -> Iterator[Report]:
        if self.seconds_to_look > 0:
            return
        sizes = {child: self._size(child) for child in self._crew.children if not child.is_killed}
        spare = self._room - psutil.Process().memory_info().rss - sum(sizes.values())
        pause = spare / _FASTEST_GROWTH / max(len(sizes), 1)
        self._next_look = time.monotonic() + min(max(pause, _SHORTEST_PAUSE), _LONGEST_PAUSE)
        solvers = [child for child in sizes if child in self._crew.members]
        if spare >= 0 or not solvers:
            return
        first, *others = solvers
        was_alone = not others
        others.sort(key=sizes.__getitem__)
        while others and spare < 0:
            largest = others.pop()
            largest.kill()
            spare += sizes[largest]
            yield largest, ("warn", f"using fewer processes, to stay within {self._limit}")
        if spare < 0 or not others:
            yield from self._replace(first, was_alone)

    @property
    def _limit(self) -> str:
        return f"the memory limit of {self._megabytes} MB"

    def _size(self, member: LocalMember) -> int:
        size = 0
        with suppress(psutil.Error):
            process = psutil.Process(member.child.pid)
            size += process.memory_info().rss
            if member.job.options.external_solver is not None:
                size += sum(below.memory_info().rss for below in process.children(recursive=True))
        return size

    def _replace(self, member: LocalMember, was_alone: bool) -> Iterator[Report]:
        """One that had company is replaced too, since its team relied on the others."""
        options = self._crew.job.options
        can_resume = self._crew.can_start_late and options.can_resume and not member.is_listing
        if not (was_alone or can_resume):
            return
        lasted = time.monotonic() - self._replaced_at
        has_hope = self._diet + 1 < len(_DIETS) or member.has_found or lasted > _USEFUL_SECONDS
        if was_alone and not (can_resume and has_hope and member.has_searched):
            member.kill(f"needs more than {self._limit}")
            return
        member.kill()
        self._diet = min(self._diet + was_alone, len(_DIETS) - 1)
        self._replaced_at = time.monotonic()
        diet, settings = _DIETS[self._diet]
        options = member.job.options._replace(
            workers=options.workers if options.mpi else 1,
            seed=(member.job.options.seed + was_alone * options.workers) % 2**31,
            without=f"{options.without},{diet}",
            param=f"{settings},{options.param}",
        )
        self._crew.add(member.job._replace(options=options).as_follower())
        if diet:
            yield member, ("warn", f"searching with fewer workers, to stay within {self._limit}")
        if diet and options.verbose:
            yield member, ("log", f"starting again without {diet.replace(',', ', ')}")
