"""Run entrants on cases, on no more cores than were given."""

import shlex
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass

from bench.cases import Case
from bench.judge.checking import check_solution
from bench.judge.runs import Entrant, Run, Verdict
from bench.minizinc import Minizinc, objective_of
from bench.process import kill_running

CHECKED_SOLUTIONS = {"last": slice(-1, None), "all": slice(None), "none": slice(0)}


@dataclass(frozen=True)
class Rules:
    minizinc: Minizinc
    minizinc_version: str
    limit: float
    free_search: bool
    check: str

    def flags(self, entrant: Entrant) -> list[str]:
        return ["--solver", entrant.solver, *entrant.flags, *(["-f"] if self.free_search else [])]

    def setup(self, entrant: Entrant) -> str:
        """What a stored run must share with a new one to stand in for it."""
        flags = shlex.join(self.flags(entrant))
        return f"{flags}, {self.limit:g} s, MiniZinc {self.minizinc_version}"


def run_case(rules: Rules, entrant: Entrant, case: Case) -> Run:
    wanted = ["-a"] if case.enumerates else [] if case.sense == "sat" else ["-i"]
    answer = rules.minizinc.solve([*rules.flags(entrant), *wanted, *case.files], rules.limit)
    solutions = list(answer.solutions)
    last = solutions[-1] if solutions else ""
    trace = tuple((seconds, objective_of(text)) for text, seconds in answer.solutions.items())
    return Run(
        case=case.name,
        label=entrant.label,
        status=answer.status,
        seconds=answer.seconds,
        objective=objective_of(last),
        solutions=len(solutions),
        verdict=_verdict(rules.minizinc, case, solutions[CHECKED_SOLUTIONS[rules.check]]),
        error=answer.error,
        setup=rules.setup(entrant),
        trace=trace,
        solution=last,
    )


def run_all(
    rules: Rules, jobs: Sequence[tuple[Entrant, Case]], cores: int
) -> Generator[Run, None, None]:
    """Yield runs as they end. A job keeps its cores while its solution is checked."""
    busy: dict[Future[Run], int] = {}

    def wait_for_cores(needed: int) -> Iterator[Run]:
        while sum(busy.values()) + needed > cores:
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                del busy[future]
                yield future.result()

    with ThreadPoolExecutor(cores) as pool:
        try:
            for entrant, case in jobs:
                yield from wait_for_cores(entrant.cores)
                busy[pool.submit(run_case, rules, entrant, case)] = entrant.cores
            yield from wait_for_cores(cores)
        finally:
            # A job whose run is killed goes on to its check, which must be killed in turn.
            while wait(busy, timeout=0.05).not_done:
                kill_running()


def _verdict(minizinc: Minizinc, case: Case, solutions: Sequence[str]) -> Verdict:
    verdicts = {check_solution(minizinc, case, solution) for solution in solutions}
    if Verdict.INVALID in verdicts:
        return Verdict.INVALID
    return Verdict.VALID if verdicts == {Verdict.VALID} else Verdict.UNCHECKED
