"""Local search."""

from fzn2amo.parameters.table import LARGE, Parameter


class Local:
    rejected_proposals = Parameter(
        4,
        1,
        LARGE,
        "A local search misses something that matters if the engine turns down this many of its"
        " proposals in a row.",
    )
    most_unseen_rows = Parameter(
        0.3, 0.0, 1.0, "The share of the clauses and sums that a local search may leave out."
    )
    most_unit_options = Parameter(
        256,
        1,
        LARGE,
        "An integer with more values is left out, since each costs an entry in every row.",
    )
