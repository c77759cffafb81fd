"""The propagators."""

from fzn2amo.parameters.table import LARGE, Parameter


class Engine:
    most_ordered_tasks = Parameter(
        120,
        0,
        LARGE,
        "Beyond this many tasks, a machine has a time table in place of an order for each pair.",
    )
    most_tasks_in_sets = Parameter(300, 0, LARGE, "The rules on sets of tasks take quadratic time.")
    most_small_steps = Parameter(
        300,
        1,
        LARGE,
        "Bounds that chase each other could move once for each value. After this many moves at"
        " one level, small steps are dropped. That only weakens: a step that fails is never"
        " small.",
    )
    most_separated_boxes = Parameter(
        150,
        0,
        LARGE,
        "Beyond this many boxes, diffn has no literals for the ways in which each pair is apart.",
        small=(0, 150),
    )
    most_value_literals = Parameter(
        300_000,
        0,
        LARGE,
        "An all_different, inverse or circuit that needs more new literals does without them.",
        small=(0, 300_000),
    )
    most_eager_members = Parameter(
        400,
        0,
        LARGE,
        "A larger constraint may stop moving bounds during a dive that meets no conflict.",
        small=(0, 400),
    )
    eager_work = Parameter(
        300_000, 0, LARGE, "It stops once it has spent this much on that dive.", small=(0, 0, 100)
    )
    most_scanned_variables = Parameter(
        100, 0, LARGE, "A branching on more variables may keep them ranked.", small=(0, 100)
    )
    most_scans = Parameter(
        8, 0, LARGE, "It does so after this many decisions without a backtrack.", small=(0, 1)
    )
    fewest_chained_sums = Parameter(
        200,
        1,
        LARGE,
        "This many new sums are first propagated along their chains, so that bounds move once.",
        small=(1, 200),
    )
