"""Time our whole `minizinc` command against a whole CP-SAT script, on the natural pb models.

The two alternate, and each case keeps its median time. A run with no proof counts as the limit.
"""

import argparse
import sys
from dataclasses import dataclass
from statistics import median

from bench.cases import Case, add_case_arguments, by_family, chosen_cases, with_progress
from bench.judge.runs import Entrant
from bench.minizinc import Minizinc, add_minizinc_argument, objective_of
from bench.process import BenchError, run_checked, run_main
from bench.tables import table

_SCRIPT_START_SECONDS = 60.0


@dataclass(frozen=True)
class Attempt:
    seconds: float
    optimum: float | None


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.versus_cpsat", description=__doc__)
    add_case_arguments(parser, only="/natural/")
    add_minizinc_argument(parser)
    parser.add_argument("-s", "--solver", type=Entrant.parse, default="fzn2amo", help="with flags")
    parser.add_argument("-t", "--limit", type=float, default=10.0, metavar="SECONDS")
    parser.add_argument("--repeats", type=int, default=3, metavar="N")
    arguments = parser.parse_args()
    arguments.minizinc.require(arguments.solver.solver)
    cases = chosen_cases(arguments)
    results = {case: _compare(case, arguments) for case in with_progress(cases)}
    header = ["Case", "Ours, s", "CP-SAT, s", "Ratio"]
    rows = [
        [case.name, ours.seconds, peer.seconds, ours.seconds / peer.seconds]
        for case, (ours, peer) in results.items()
    ]
    print(table(header, rows))
    header = ["Family", "Cases", "Ours: proved", "median s", "CP-SAT: proved", "median s"]
    rows = [
        [family, len(members), *_summary([results[case] for case in members])]
        for family, members in by_family(cases).items()
    ]
    print(table([*header, "Median ratio"], rows), end="")
    return 0


def _compare(case: Case, arguments: argparse.Namespace) -> tuple[Attempt, Attempt]:
    ours, peers = [], []
    for _ in range(arguments.repeats):
        ours.append(_run_ours(arguments.minizinc, arguments.solver, case, arguments.limit))
        peers.append(_run_cpsat(case, arguments.limit))
    optima = {attempt.optimum for attempt in ours + peers}
    if case.status == "OPTIMAL_SOLUTION":
        optima.add(case.objective)
    if len(optima - {None}) > 1:
        raise BenchError(f"{case.name}: the proved optima differ: {optima - {None}}")
    return _middle(ours), _middle(peers)


def _run_ours(minizinc: Minizinc, entrant: Entrant, case: Case, limit: float) -> Attempt:
    answer = minizinc.solve(["--solver", entrant.solver, *entrant.flags, "-f", *case.files], limit)
    if answer.error:
        raise BenchError(f"{case.name}: {answer.error}")
    if answer.status != "OPTIMAL_SOLUTION":
        return Attempt(limit, None)
    return Attempt(answer.seconds, objective_of(list(answer.solutions)[-1]))


def _run_cpsat(case: Case, limit: float) -> Attempt:
    data = case.files[-1]
    command = [sys.executable, "-m", f"bench.cpsat.{data.parent.name}", str(data), str(limit)]
    timing = run_checked(command, limit + _SCRIPT_START_SECONDS)
    status, objective = timing.lines[-1].split()
    if status != "OPTIMAL" or timing.seconds > limit:
        return Attempt(limit, None)
    return Attempt(timing.seconds, int(objective))


def _middle(attempts: list[Attempt]) -> Attempt:
    return sorted(attempts, key=lambda attempt: attempt.seconds)[len(attempts) // 2]


def _summary(pairs: list[tuple[Attempt, Attempt]]) -> list[object]:
    cells: list[object] = []
    for side in zip(*pairs, strict=True):
        cells.append(sum(attempt.optimum is not None for attempt in side))
        cells.append(median(attempt.seconds for attempt in side))
    return [*cells, median(ours.seconds / peer.seconds for ours, peer in pairs)]


if __name__ == "__main__":
    run_main(main)
