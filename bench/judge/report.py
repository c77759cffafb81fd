"""A contest as tables and as JSON. Shares by family and losses are the first entrant's."""

from itertools import combinations
from typing import Any

from bench.cases import by_family
from bench.judge.faults import matches_reference
from bench.judge.runs import Verdict
from bench.judge.scoring import Contest
from bench.tables import percent, table


def format_report(contest: Contest, losses: int) -> str:
    sections = {
        "Standings": _standings(contest),
        "Matches of two": _matches(contest),
        "Families": _families(contest),
        f"Where {contest.labels[0]} loses most": _losses(contest, losses),
        f"Where {contest.labels[0]} falls short of the reference": _shortfalls(contest, losses),
        "Wrong answers, errors and unchecked solutions": _troubles(contest),
    }
    return "\n".join(
        f"## {title}\n\n{table(header, rows)}" for title, (header, rows) in sections.items() if rows
    )


def summarise(contest: Contest) -> dict[str, Any]:
    return {
        "limit": contest.limit,
        "standings": {label: contest.standing(label)._asdict() for label in contest.labels},
        "shares": {
            label: {rival: contest.share(label, rival) for rival in contest.rivals(label)}
            for label in contest.labels
        },
        "faults": [fault._asdict() for fault in contest.faults],
        "runs": [
            {key: value for key, value in vars(run).items() if key != "solution"}
            for run in contest.runs.values()
        ],
    }


Section = tuple[list[str], list[list[object]]]


def _standings(contest: Contest) -> Section:
    header = ["Solver", "Complete", "Incomplete", "Answered", "Finished"]
    header += ["As the reference", "PAR-2", "Wrong", "Errors"]
    rows: list[list[object]] = []
    for label in contest.labels:
        standing = contest.standing(label)
        cells = standing._asdict()
        cells["as_reference"] = f"{standing.as_reference} of {len(contest.cases)}"
        rows.append([label, *cells.values()])
    return header, rows


def _matches(contest: Contest) -> Section:
    return ["Solver", "Rival", "Points", "Share", "Share, incomplete"], [
        [
            label,
            rival,
            f"{contest.match_points(label, rival):.2f} to {contest.match_points(rival, label):.2f}",
            percent(contest.share(label, rival)),
            percent(contest.share(label, rival, complete=False)),
        ]
        for label, rival in combinations(contest.labels, 2)
    ]


def _families(contest: Contest) -> Section:
    first, *rivals = contest.labels
    header = ["Family", "Cases", *(f"{label}: finished, PAR-2" for label in contest.labels)]
    header += [f"Share against {rival}" for rival in rivals]
    rows: list[list[object]] = []
    for family, cases in by_family(contest.cases).items():
        part = contest.restricted_to(cases)
        results = [
            f"{standing.finished}, {standing.par2:.2f}"
            for standing in map(part.standing, part.labels)
        ]
        shares = [percent(part.share(first, rival)) for rival in rivals]
        rows.append([family, len(cases), *results, *shares])
    return header, rows if len(rows) > 1 else []


def _losses(contest: Contest, count: int) -> Section:
    return ["Case", "Sense", "Lost", *contest.labels], [
        [
            case.name,
            case.sense,
            lost,
            *(contest.scored_run(label, case) for label in contest.labels),
        ]
        for lost, case in contest.losses(contest.labels[0])[:count]
    ]


def _shortfalls(contest: Contest, count: int) -> Section:
    first = contest.labels[0]
    rows: list[list[object]] = [
        [case.name, case.status, case.solutions or case.objective, run]
        for case in contest.cases
        if not matches_reference(case, run := contest.scored_run(first, case))
    ]
    return ["Case", "Reference", "Objective or count", first], rows[:count]


def _troubles(contest: Contest) -> Section:
    rows: list[list[object]] = [list(fault) for fault in contest.faults]
    for run in contest.runs.values():
        if run.error:
            rows.append([run.case, run.label, " ".join(run.error.split())])
        if run.solutions and run.verdict == Verdict.UNCHECKED:
            rows.append([run.case, run.label, "the solution is unchecked"])
    return ["Case", "Solver", "What"], rows
