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
