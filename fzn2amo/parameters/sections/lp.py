"""The linear relaxation."""

from fzn2amo.parameters.table import LARGE, Parameter


class Lp:
    most_entries = Parameter(
        3_000_000,
        0,
        LARGE,
        "Beyond this many entries, listing the rows takes longer than it can repay.",
    )
    most_clause_entries = Parameter(
        400_000, 0, LARGE, "Beyond this many literals, clauses are left out."
    )
    few_clause_entries = Parameter(
        40_000, 0, LARGE, "Clauses with up to this many literals in all are always rows."
    )
    clause_entries_per_term = Parameter(
        10, 0, LARGE, "Each term of a sum makes room for this many more literals of clauses."
    )
    most_guarded_entries = Parameter(
        200_000, 0, LARGE, "Beyond this many entries, guarded sums and elements are left out."
    )
    guard_probing_work = Parameter(
        10_000_000, 0, LARGE, "The work for finding small big-Ms by propagation."
    )
    largest_big_m = Parameter(
        1_000_000, 1, LARGE, "A larger big-M, relative to its row's weights, only brings noise."
    )
    values_per_step = Parameter(
        8,
        1,
        1000,
        "An integer gets a column for each value if it has at most this many values for each"
        " threshold that the rows use.",
        small=(1, 2),
    )
    fewest_hull_values = Parameter(
        12, 3, LARGE, "A convex table of this many values is stated by its hull.", small=(3, 12)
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
    nodes_per_parking = Parameter(
        20, 1, LARGE, "Slack rows are looked for once in this many nodes.", small=(1, 20)
    )
    idle_parkings = Parameter(
        3, 0, 1000, "A row that is found slack more often in a row is parked.", small=(0, 3)
    )
    most_parked_cut_entries = Parameter(
        60_000, 0, LARGE, "Beyond this many entries, the oldest parked cuts go.", small=(10, 60_000)
    )
    stalled_rounds = Parameter(
        8, 0, 1000, "Cutting at the root ends after this many rounds that lift the bound little."
    )
    dense_cuts = Parameter(40, 0, LARGE, "The most long cuts in a round. Each slows every pivot.")
    sparse_cuts = Parameter(
        200, 0, LARGE, "The most short cuts in a round, plus a quarter of the number of rows."
    )
    longest_sparse_cut = Parameter(40, 0, LARGE, "A cut with more entries counts as long.")
    separation_work = Parameter(
        2_000_000, 0, LARGE, "The work in a round for probing, and again for flow cuts."
    )
    node_cut_share = Parameter(
        0.5,
        0.0,
        1000.0,
        "Cuts at nodes may take this share of the work of solving, as long as they help.",
        small=(0.5, 1000.0),
    )
    most_switch_values = Parameter(
        30, 2, LARGE, "An integer with more values is an amount, which no neighbourhood fixes."
    )
    local_rounds = Parameter(3, 0, 1000, "The rounds of cuts at the start of a neighbourhood.")
    dive_batch_share = Parameter(
        0.04,
        0.0,
        1.0,
        "A dive rounds this share of the fractional Booleans before it solves again.",
        small=(0.04, 1.0),
    )
    least_dive_closure = Parameter(
        0.05,
        0.0,
        1.0,
        "Neighbourhoods get a relaxation only if the root has closed this share of the gap.",
        small=(0.0,),
    )
    dive_trial_work = Parameter(
        40_000_000, 0, LARGE, "Those neighbourhoods have a large share for this much work."
    )
    neighbourhood_work = Parameter(10_000_000, 1, LARGE, "The least work for one of them.")
    neighbourhood_conflicts = Parameter(60, 1, LARGE, "The least conflicts for one of them.")
