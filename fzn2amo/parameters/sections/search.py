"""Conflict-driven search: learning, forgetting and restarts."""

from fzn2amo.parameters.table import LARGE, Parameter


class Search:
    first_learned_clauses = Parameter(
        6000, 0, LARGE, "Propagation slows with the number of learned clauses.", small=(0, 2, 10)
    )
    more_learned_clauses = Parameter(
        400,
        1,
        LARGE,
        "Proofs need ever more clauses, so each reduction makes room for this many more.",
        small=(1,),
    )
    literals_per_learned_clause = Parameter(
        100, 1, 10000, "Reasons from long sums make long clauses, which fill the room sooner."
    )
    restart_conflicts = Parameter(
        50, 1, 1000000, "The unit of Luby's sequence of restarts, in conflicts.", small=(1, 3, 50)
    )
    activity_growth = Parameter(
        1.053, 1.0, 2.0, "In VSIDS, each conflict counts this much more than the one before it."
    )
    longest_minimised_sum = Parameter(
        30,
        0,
        LARGE,
        "Minimising asks for no reason longer than this: the clause would seldom cover it.",
    )
    most_shared_lbd = Parameter(
        4, 0, 1000, "A clause that spans more levels seldom serves another process."
    )
    longest_shared_clause = Parameter(10, 0, 1000, "A longer clause seldom serves another process.")
    trail_conflicts = Parameter(
        500,
        1,
        1000000000,
        "Until there is a solution, a search heads back to its longest trail without a"
        " conflict. It forgets that trail after this many conflicts, then after twice as many,"
        " and so on.",
    )
    leap_conflicts = Parameter(
        100, 1, LARGE, "A leap of the objective that takes more conflicts is too bold."
    )
    wide_decision = Parameter(
        5_000, 1, LARGE, "A decision with more values is bisected too.", small=(2, 5000)
    )
    shrink_conflicts = Parameter(
        50, 1, LARGE, "The conflicts that dropping one member of a core may take."
    )
    largest_shrunk_core = Parameter(30, 0, LARGE, "A larger core is taken as it is.")
