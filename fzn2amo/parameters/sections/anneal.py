"""Annealing on the model's decisions."""

from fzn2amo.parameters.table import LARGE, Parameter


class Anneal:
    # The graph

    most_terms = Parameter(
        12_000_000, 0, LARGE, "A model with a larger graph is left to the other workers."
    )
    first_terms = Parameter(
        2_500_000, 0, LARGE, "A graph may have this many terms, however small the flat model is."
    )
    first_terms_with_tasks = Parameter(
        200_000, 0, LARGE, "The same for a model with tasks, whose graph grows with its horizon."
    )
    terms_per_constraint = Parameter(40, 0, LARGE, "It may have this many more for each.")
    fewest_operands = Parameter(
        8, 2, LARGE, "A maximum of this many in the cost becomes a bound on each.", small=(2,)
    )

    # Cycles

    first_cycle = Parameter(
        1_000, 1, 1 << 30, "The work of a style's first cycle, for each decision.", small=(30, 300)
    )
    cycle_growth = Parameter(2.0, 1.0, 10.0, "Its next cycle is this many times as long.")
    melt_acceptance = Parameter(
        0.08, 1e-6, 0.9, "A melt starts so hot that it takes this share of the moves uphill."
    )
    reheat_acceptance = Parameter(0.008, 1e-6, 0.1, "The same for a reheat, at first.")
    reheat_rise = Parameter(
        3.0, 1.0, 100.0, "That grows by this factor after a reheat that ends where it began."
    )
    reheat_fall = Parameter(0.6, 0.01, 1.0, "And by this one after a reheat that ends worse.")
    cold_acceptance = Parameter(
        0.2, 1e-6, 9.0, "A cycle ends so cold that a move for each decision has this many uphill."
    )
    freezing_margin = Parameter(
        1.0,
        0.0,
        10.0,
        "It cools slowly down to this times the heat of the last cycles' last gains.",
    )
    target_temperature = Parameter(
        0.15, 0.001, 10.0, "Of a cycle with a target, beside a constraint's first weight."
    )
    gain_fade = Parameter(4.0, 0.0, 20.0, "The gains of a style fade with this power of the work.")
    least_style_share = Parameter(
        0.1, 0.001, 1.0, "The share of a style that gains nothing, beside the best one's."
    )

    # Constraints

    focus = Parameter(0.3, 0.0, 1.0, "The share of the moves that aim at a broken constraint.")
    target_focus = Parameter(0.7, 0.0, 1.0, "The same in a cycle with a target.")
    weight_step = Parameter(
        0.1, 0.001, 10.0, "A constraint that stays broken gains this much of its first weight."
    )
    weight_fade = Parameter(0.995, 0.0, 1.0, "It keeps this share of that over 100 such steps.")
    target_fade = Parameter(0.9, 0.0, 1.0, "The same in a cycle with a target.")
    price_step = Parameter(
        0.01, 0.0, 0.5, "All penalties rise by this share while any is due, and else fall."
    )

    # Moves

    largest_gain = Parameter(
        3.0, 0.0, 1000.0, "A move is credited with its change, up to this many temperatures."
    )
    plateau_gain = Parameter(0.02, 0.0, 10.0, "And with this much for being taken at all.")
    least_move_share = Parameter(
        0.02, 0.001, 1.0, "The share of a move that is never taken, beside the best one's."
    )

    # Its share beside the other workers

    first_share = Parameter(0.3, 0.01, 100.0, "Its least share until there is a solution.")
    trial_share = Parameter(1.5, 0.01, 100.0, "Its least share until it has had some cycles.")
    head_start_per_term = Parameter(
        100, 1, LARGE, "The most work for each term before the other workers are made."
    )
    trial_work = Parameter(10_000, 0, 1 << 30, "What those take, for each decision.")
    longest_trial = Parameter(40_000_000, 0, LARGE, "The most that they may take.")
    least_share = Parameter(
        0.05, 0.001, 100.0, "Its share where others make all the gains.", small=(0.05, 30.0)
    )
    largest_share = Parameter(25.0, 0.0, 100.0, "Its share where it makes all the gains.")
    patience = Parameter(
        3.0, 0.0, 1000.0, "Its share falls once it has worked this many times what its best took."
    )
    confirming_share = Parameter(
        0.08, 0.001, 1000.0, "The share of the work that may go to confirming small gains."
    )
    confirming_share_per_gain = Parameter(
        10.0, 0.0, 1e6, "That grows by this times the share of the cost that a plan saves."
    )
