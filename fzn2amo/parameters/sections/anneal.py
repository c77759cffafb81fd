"""Annealing on the model's decisions."""

from fzn2amo.parameters.table import LARGE, Parameter


class Anneal:
    most_terms = Parameter(
        12_000_000, 0, LARGE, "A model with a larger graph is left to the other workers."
    )
    first_cycle = Parameter(
        1_000, 1, 1 << 30, "The work of the first cycle, for each decision.", small=(30, 300)
    )
    cycle_growth = Parameter(2.0, 1.0, 10.0, "Each cycle is this much longer than the last.")
    focus = Parameter(0.3, 0.0, 1.0, "The share of the moves that aim at a broken constraint.")
    target_focus = Parameter(0.7, 0.0, 1.0, "The same, where only the weights steer.")
    target_temperature = Parameter(0.15, 0.001, 10.0, "In first weights, where only those steer.")
    weight_step = Parameter(0.1, 0.001, 10.0, "What a broken constraint gains, in first weights.")
    weight_fade = Parameter(0.995, 0.0, 1.0, "The share of its gain that a weight keeps over time.")
    target_fade = Parameter(0.9, 0.0, 1.0, "The same, where only the weights steer.")
    least_move_share = Parameter(0.02, 0.001, 1.0, "Of a move that gains nothing, beside the best.")
    share_power = Parameter(1.0, 0.0, 10.0, "A move's share grows with this power of its gains.")
    plateau_gain = Parameter(0.02, 0.0, 10.0, "The gain of any move that is taken.")
    largest_gain = Parameter(3.0, 0.0, 1000.0, "The most that a move gains, in temperatures.")
    style = Parameter(-1, -1, 2, "Keeps to one style of cycle, unless it is negative.")

    confirming_share = Parameter(
        0.08, 0.001, 1000.0, "The work of confirming and checking, beside that of annealing."
    )
    first_share = Parameter(0.3, 0.01, 100.0, "Its least share until there is a solution.")
    trial_share = Parameter(3.0, 0.01, 100.0, "Its least share until it has had some cycles.")
    trial_work = Parameter(10_000, 0, 1 << 30, "What those take, for each decision.")
    longest_trial = Parameter(40_000_000, 0, LARGE, "The most that they may take.")
    least_share = Parameter(
        0.05, 0.001, 100.0, "Its share where others make all the gains.", small=(0.05, 30.0)
    )
    largest_share = Parameter(10.0, 0.0, 100.0, "Its share where it makes all the gains.")
    patience = Parameter(
        3.0,
        0.0,
        1000.0,
        "Its share falls once it has worked this many times what its last gain took.",
    )
    price_step = Parameter(0.01, 0.0, 0.5, "By which the price of all penalties moves.")
    fewest_operands = Parameter(
        8, 2, LARGE, "A maximum of this many is a bound on each of them.", small=(2,)
    )
    cold_acceptance = Parameter(0.2, 1e-6, 9.0, "The moves uphill in a sweep, as a cycle ends.")
    melt_acceptance = Parameter(
        0.15, 1e-6, 0.9, "The share of moves uphill that a melt starts with."
    )
    reheat_acceptance = Parameter(0.015, 1e-6, 1e-1, "The same for a reheat, at first.")
    cooling = Parameter(0.6, 0.01, 1.0, "That falls to this share after a reheat that ends worse.")
    gain_fade = Parameter(4.0, 0.0, 20.0, "The gains of a style fade with this power of the work.")
    least_style_share = Parameter(
        0.1, 0.001, 1.0, "Of a style that gains nothing, beside the best."
    )
    confirming_share_per_gain = Parameter(
        10.0, 0.0, 1e6, "That grows by this times the share of the cost that a plan saves."
    )
