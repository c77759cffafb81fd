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
