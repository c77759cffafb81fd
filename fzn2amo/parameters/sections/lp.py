"""The linear relaxation."""

from fzn2amo.parameters.table import LARGE, Parameter


class Lp:
    most_entries = Parameter(
        150_000,
        0,
        LARGE,
        "Beyond this many entries, listing the rows takes longer than it can repay.",
    )
    most_clause_entries = Parameter(
        40_000, 0, LARGE, "Beyond this many literals, clauses are left out."
    )
    fewest_terms = Parameter(
        5, 1, LARGE, "A shorter sum says little that propagation does not.", small=(1, 3)
    )
    first_work = Parameter(
        10_000_000, 1, LARGE, "The work at the root before the other workers join."
    )
    root_stalls = Parameter(
        3,
        0,
        LARGE,
        "The search starts after this many turns at the root that did not lift the bound.",
    )
    trial_conflicts = Parameter(
        200,
        0,
        LARGE,
        "The first dives tend to give the best solutions, so they have a large share for this"
        " many conflicts.",
    )
    trial_work = Parameter(80_000_000, 0, LARGE, "That trial also ends after this much work.")
    work_per_conflict = Parameter(
        150_000,
        1,
        LARGE,
        "A search whose conflicts cost more seldom finishes, however good its bound.",
    )
    guided_closure = Parameter(
        0.8,
        0.0,
        1.0,
        "Dives follow the best solution only if the relaxation has closed this share of the gap.",
    )
    most_slack_rows = Parameter(
        150, 0, LARGE, "With more slack rows, the relaxation parks its short ones.", small=(0, 150)
    )
