"""Large neighbourhood search, and the walk through neighbourhoods of worse solutions."""

from fzn2amo.parameters.table import LARGE, Parameter


class Lns:
    fewest_decisions = Parameter(
        8, 1, LARGE, "With fewer decisions, a neighbourhood is the whole problem.", small=(2,)
    )
    conflicts = Parameter(
        100,
        1,
        LARGE,
        "The conflicts that one neighbourhood, or the completion of one proposal, may take.",
    )
    first_walk_work = Parameter(
        30_000_000,
        0,
        LARGE,
        "The walk loads a second engine, which a model that is finished by then never pays for.",
        small=(0, 3000, 1000000),
    )
    walk_conflicts = Parameter(50, 1, LARGE, "The conflicts that one step of the walk may take.")
    walk_descents = Parameter(6, 1, LARGE, "The improvements that one step of the walk may make.")
    walk_patience = Parameter(
        30,
        0,
        LARGE,
        "The walk takes itself to be in a local optimum after this many steps without a gain.",
        small=(0, 1, 3),
    )
    longest_kick = Parameter(
        8, 1, LARGE, "The most steps that the walk takes to leave a local optimum."
    )
