"""The search for groups."""

from fzn2amo.parameters.table import LARGE, Parameter


class Detect:
    regrouping_growth = Parameter(
        6,
        2,
        LARGE,
        "Sums are grouped again each time that the work has grown by this factor.",
        small=(2,),
    )
    regrouping_share = Parameter(
        0.3,
        0.0,
        1000.0,
        "The share of the work so far that a round of probing may take.",
        small=(1.0, 1000.0, 1000.0),
    )
    fewest_uses = Parameter(
        8, 0, LARGE, "A sum that has given fewer reasons is not probed.", small=(0, 0, 1)
    )
    most_order_pairs = Parameter(
        16,
        1,
        LARGE,
        "Two integers with more combinations of orders are more than two tasks on a machine.",
    )
    most_unequal_pairs = Parameter(
        20_000, 0, LARGE, "The largest graph of != constraints that is covered with cliques."
    )
    cliques_per_integer = Parameter(
        3, 0, LARGE, "Three cliques for each integer are what a sudoku has."
    )
    smallest_distinct_clique = Parameter(
        4, 1, LARGE, "A clique of three prunes little that its pairs do not."
    )
    probing_work = Parameter(
        8_000_000, 0, LARGE, "Probing for the formula, whose size depends on every group."
    )
    probing_work_per_term = Parameter(250, 0, LARGE, "Probing has this much more for each term.")
    most_probing_work = Parameter(
        300_000_000, 0, LARGE, "Probing ends here however large the model is."
    )

    def probing_budget(self, size: int) -> int:
        return min(self.probing_work + self.probing_work_per_term * size, self.most_probing_work)
