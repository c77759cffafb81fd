"""The SAT formula."""

from fzn2amo.parameters.table import LARGE, Parameter


class Formula:
    first_work = Parameter(
        40_000_000,
        0,
        LARGE,
        "A model that is finished by then never pays for a formula.",
        small=(0, 3000, 30000, 1000000, 1000000),
    )
    work_per_clause = Parameter(
        600,
        0,
        LARGE,
        "The formula is built once the search has worked this much for each clause that it is"
        " expected to have, which is a few times what building takes.",
        small=(1,),
    )
    most_clauses = Parameter(
        8_000_000, 0, LARGE, "A model with a larger formula is left to the engine."
    )
    rebuilding_share = Parameter(
        0.5,
        0.0,
        1.0,
        "The formula is built again when better bounds would leave less than this share of it.",
        small=(0.5, 1.0),
    )
    work_per_propagation = Parameter(25, 1, LARGE, "The cost of one propagation in CaDiCaL.")
