"""How the workers share a core."""

from fzn2amo.parameters.table import LARGE, Parameter


class Schedule:
    shortest_turn = Parameter(
        150_000, 1, LARGE, "Shorter turns waste the way down the search tree.", small=(1, 1, 300)
    )
    turn_per_term = Parameter(
        3,
        0,
        LARGE,
        "A turn lasts at least this much work for each term of the model.",
        small=(0, 1),
    )
    turns_per_run = Parameter(
        60, 1, LARGE, "Turns grow with the run: one lasts this fraction of the work so far."
    )
    fewest_turn_conflicts = Parameter(
        30,
        0,
        LARGE,
        "A turn with fewer conflicts and no solution was cut off on its way down, so the next"
        " is longer.",
        small=(0, 0, 2),
    )
    longest_dive = Parameter(
        6,
        1,
        20,
        "Before the first solution, a search that has met no conflict gets up to this many turns"
        " in a row, each twice as long, since a break would lose its way down.",
    )
    fade = Parameter(
        0.8, 0.0, 1.0, "A worker's share after a turn without progress, relative to what it was."
    )
    largest_share = Parameter(
        2.5,
        0.0,
        100.0,
        "The share of the worker that improves fastest, beside 1 for the VSIDS search.",
    )
    patience = Parameter(
        1.5,
        0.0,
        100.0,
        "Once the work is this many times what the best solution took, a proof is likelier than"
        " a better one, and workers that cannot prove lose share.",
    )
    stalest_share = Parameter(
        0.25, 0.01, 1.0, "The part of their share that such workers keep when the gap is small."
    )
    work_per_checked_term = Parameter(
        150,
        0,
        LARGE,
        "A quick run of improvements costs one check: the next waits for this much work for"
        " each term.",
    )
    slice_work = Parameter(
        3_000_000,
        1,
        LARGE,
        "A worker tends the pool this often: it shows a waiting solution, and hears of the others"
        " and of a stop.",
        small=(1, 200, 3_000_000),
    )
    standby_share = Parameter(
        0.3,
        0.01,
        100.0,
        "The share of the VSIDS search in a process that keeps it only so that it can finish.",
    )
    work_per_call = Parameter(
        2_000, 1, LARGE, "The cost of the Python around one call of the engine.", small=(20, 200)
    )
    work_per_fact = Parameter(150, 0, LARGE, "The cost of handing one fact to the engine.")
    first_search_work = Parameter(
        1_500_000,
        0,
        LARGE,
        "Enough to finish an easy model before it pays for detection or the relaxation.",
        small=(0, 0, 0, 300, 3000),
    )
    first_search_work_per_term = Parameter(
        20, 0, LARGE, "The first search has this much more for each term.", small=(0,)
    )
    annotation_work = Parameter(
        100_000_000,
        1,
        LARGE,
        "Without -f, the model's search annotation has this long to find the first solution.",
        small=(1, 300),
    )
    annotation_work_per_term = Parameter(
        300, 0, LARGE, "The search annotation has this much more for each term.", small=(0,)
    )

    def first_search_budget(self, size: int) -> int:
        return self.first_search_work + self.first_search_work_per_term * size

    def annotation_budget(self, size: int) -> int:
        return self.annotation_work + self.annotation_work_per_term * size
