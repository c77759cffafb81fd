"""Counting over groups, congruences and symmetry."""

from fzn2amo.parameters.table import LARGE, Parameter


class Presolve:
    first_work_per_term = Parameter(
        600,
        0,
        LARGE,
        "It waits for this much work for each term, which is about what it costs.",
        small=(0, 0, 5),
    )
    busy_patience = Parameter(
        15, 1, 1000, "It waits this many times as long while better solutions keep coming."
    )
    most_terms = Parameter(1_000_000, 0, LARGE, "A larger model is not presolved.")
    work = Parameter(10_000_000, 0, LARGE, "The work that each rule may take.")
    work_per_term = Parameter(100, 0, LARGE, "Each rule has this much more for each term.")
    work_per_visit = Parameter(
        50, 1, LARGE, "The time for Python to look at one term of a row.", small=(1,)
    )
    most_spelt_values = Parameter(
        16, 0, LARGE, "An integer with more values stays one term, even if rows count its values."
    )
    cliques_per_literal = Parameter(3, 0, LARGE, "Further cliques of a literal are smaller ones.")
    most_families = Parameter(12, 0, LARGE, "The families of rows that are added up.")
    longest_key = Parameter(3, 2, LARGE, "The most choices that are combined into one key.")
    most_key_literals = Parameter(50_000, 0, LARGE, "For all the combinations of all the keys.")
    most_items_in_a_bin = Parameter(
        6, 0, LARGE, "With more items in a bin, their count says little that their weight does not."
    )
    most_probed_values = Parameter(2_000, 0, LARGE, "A load with more values gets no cost curve.")
    most_cost_sums = Parameter(3, 0, LARGE, "The sums that are tried as the cost of a total.")
    tightness = Parameter(
        0.8,
        0.0,
        1000.0,
        "A flow network joins the search if its demands take this share of its capacities.",
        small=(0.0, 0.5),
    )
    flow_share = Parameter(
        0.03,
        0.0,
        1000.0,
        "The share of the work that all flow networks get while their reasons are not used.",
        small=(1000.0,),
    )
    flow_runs_per_reason = Parameter(
        2, 0, 1000, "A flow network earns this many runs for each reason that a conflict uses."
    )

    most_dominated_values = Parameter(50, 0, LARGE, "Comparing values takes quadratic time.")
    part_work = Parameter(
        1_000_000, 1, LARGE, "An independent part is searched for this long before the next one."
    )
    most_labels = Parameter(500, 0, LARGE, "An integer with more values is taken for a number.")
    longest_order = Parameter(
        200, 0, LARGE, "A swap is compared on this many variables at most.", small=(1, 3, 200)
    )

    symmetry_work = Parameter(
        5_000_000,
        0,
        LARGE,
        "The search for symmetry waits for this much work, and three times as long as presolve.",
        small=(0,),
    )
    fewest_swaps = Parameter(
        3, 0, LARGE, "Fewer swaps save less than a second engine costs.", small=(1,)
    )
    plenty_of_swaps = Parameter(
        8, 0, LARGE, "With this many, the ordered search gets its full share.", small=(1,)
    )
    ordered_share = Parameter(
        1.5,
        0.001,
        1000.0,
        "The share of the ordered search once no better solution turns up.",
        small=(1.5, 100.0),
    )

    def first_symmetry_work(self, size: int) -> int:
        return self.symmetry_work + 3 * self.first_work_per_term * size

    def symmetry_budget(self, size: int) -> int:
        return 3 * self.budget(size)

    def budget(self, size: int) -> int:
        return self.work + self.work_per_term * size
