"""Local search on routes and machines."""

from fzn2amo.parameters.table import LARGE, Parameter


class Sequences:
    reading_work_per_term = Parameter(
        40, 1, LARGE, "Probing for tasks and their orders gives up after this work for each term."
    )
    least_reading_work = Parameter(
        20_000_000, 0, LARGE, "It has this much beside, since a resource is few terms."
    )
    rule_work = Parameter(
        30_000,
        0,
        LARGE,
        "The work for each task that goes into dispatch rules before annealing starts.",
        small=(100,),
    )
    first_round = Parameter(
        100_000,
        1,
        LARGE,
        "The work for each task or stop in the first round of cooling. Each later one doubles.",
        small=(1000,),
    )
    first_shop_acceptance = Parameter(
        0.1, 1e-6, 1.0, "The share of worse schedules that is accepted when a round begins."
    )
    last_shop_acceptance = Parameter(0.015, 1e-6, 1.0, "The same share when the round ends.")
    critical_share = Parameter(
        0.7, 0.0, 1.0, "The share of moves that take a task which the cost now depends on."
    )
    first_route_acceptance = Parameter(
        0.15, 1e-6, 1.0, "The share of worse tours that is accepted when a round begins."
    )
    last_route_acceptance = Parameter(0.005, 1e-6, 1.0, "The same share when the round ends.")
    mean_removed = Parameter(
        10, 1, 1000, "About this many stops leave their routes in one move.", small=(2,)
    )
    work_per_confirmation = Parameter(
        6,
        0,
        LARGE,
        "A better plan waits until the search has worked this many times what the engine took to"
        " confirm the last one.",
    )
    largest_share = Parameter(
        4.0, 0.01, 100.0, "Its share while it pays, beside 1 for the search by activity."
    )
    least_share = Parameter(0.05, 0.001, 100.0, "Its share once it has long found nothing.")
    trial_work = Parameter(10_000_000, 1, LARGE, "It has the largest share for this much work.")
    patience = Parameter(
        2.5, 1.0, 100.0, "It keeps that share until it has worked this many times its last gain's."
    )
    head_start_per_term = Parameter(
        100, 0, LARGE, "While it pays, it has this much work for each term before the others join."
    )
    early_size = Parameter(
        1_500_000, 0, LARGE, "From this many terms, it goes before the first search.", small=(0,)
    )
