"""The constants of the search, each with its reason. native/engine/tuning.h has the engine's.

Work is counted, so that a run repeats exactly. A unit takes 5 to 15 ns. `size` counts a model's
terms. Callers read these as `tuning.NAME`, so that tests can shrink them.
"""

# Turns

# Short turns waste the way down the tree, and long ones starve the strategy that would finish.
SHORTEST_TURN = 150_000
TURN_PER_TERM = 3
TURNS_PER_RUN = 60
# A turn with fewer conflicts and no solution was cut off on its way down, so the next is longer.
FEWEST_TURN_CONFLICTS = 30
# A strategy's share after a turn without progress, relative to what it was.
FADE = 0.8
# The share of the strategy that improves fastest, beside 1 for the search by activity.
LARGEST_SHARE = 2.5
# Once the work is this many times what the best solution took, a proof is likelier than a better
# one. Strategies that cannot prove then fade, down to this part of their share if the gap is small.
PATIENCE = 1.5
STALEST = 0.25
# A better solution waits for its check until the search has worked this much for each term, so that
# a quick run of improvements costs one check and not one for each.
WORK_PER_CHECKED_TERM = 150
# The Python around one call of the engine, and around each fact that it is handed.
WORK_PER_CALL = 2_000
WORK_PER_FACT = 150
# The time of one propagation in CaDiCaL.
WORK_PER_SAT_EFFORT = 25


def first_search_work(size: int) -> int:
    """Enough to finish an easy model before it pays for detection or the relaxation."""
    return 1_500_000 + 20 * size


def annotation_work(size: int) -> int:
    """Without `-f`, the model's own search has this long to find the first solution."""
    return 100_000_000 + 300 * size


# Detection

# Sums are grouped again each time that the work has grown by this factor.
REGROUPING_GROWTH = 6
# The share of the work so far that a round of probing may take, and the fewest reasons that a sum
# must have given to be probed at all.
REGROUPING_SHARE = 0.3
FEWEST_USES = 8
# Two integers with more combinations of orders than this are more than two tasks on a machine.
MOST_ORDER_PAIRS = 16
# Python covers the graph of `!=` with cliques. Three for each integer are what a sudoku has, and a
# clique of three prunes little that its pairs do not.
MOST_UNEQUAL_PAIRS = 20_000
CLIQUES_PER_INTEGER = 3
SMALLEST_DISTINCT_CLIQUE = 4


def probing_work(size: int) -> int:
    """For a formula, whose size depends on every group."""
    return min(8_000_000 + 250 * size, 300_000_000)


# The engine's model

# Beyond this many tasks, a machine has a time table in place of an order for each pair.
MOST_ORDERED_TASKS = 120
# The rules on sets of tasks take quadratic time.
MOST_TASKS_IN_SETS = 300

# The relaxation

# Python lists the rows, which takes longer than it can repay beyond this many entries.
MOST_LP_ENTRIES = 150_000
MOST_CLAUSE_ENTRIES = 40_000
# A shorter sum says little that propagation does not.
FEWEST_LP_TERMS = 5
FIRST_LP_WORK = 10_000_000
# The search on it starts after this many turns at the root that did not lift the bound.
LP_ROOT_STALLS = 3
# Its first dives tend to give its best solutions, so it has a large share until either of these.
LP_TRIAL_CONFLICTS = 200
LP_TRIAL_WORK = 80_000_000
# A search whose conflicts cost more than this seldom finishes, however good its bound.
WORK_PER_LP_CONFLICT = 150_000
# Its dives follow the best solution only if it has closed this share of the gap.
GUIDED_LP_CLOSURE = 0.8

# Bounds

# A leap that takes more conflicts than this is too bold.
LEAP_CONFLICTS = 100
# A decision with more values than this is bisected too.
WIDE_DECISION = 5_000

# Neighbourhoods

FEWEST_DECISIONS = 8
NEIGHBOURHOOD_CONFLICTS = 100

# The walk

# It loads a second engine, which a model that is finished by then never pays for. This is before
# the formula, whose making narrows the model to better solutions.
FIRST_WALK_WORK = 30_000_000
WALK_CONFLICTS = 50
WALK_DESCENTS = 6
# It takes itself to be in a local optimum after this many steps without a gain.
WALK_PATIENCE = 30
LONGEST_KICK = 8

# Local search

# It misses something that matters if the engine turns down this many of its proposals in a row, or
# if it leaves out this share of the clauses and sums.
REJECTED_PROPOSALS = 4
MOST_UNSEEN_ROWS = 0.3

# Cores

SHRINK_CONFLICTS = 50
LARGEST_SHRUNK_CORE = 30

# The formula

# It is built once the search has worked this much for each clause that it is expected to have,
# which is a few times what building takes. Beyond the last figure it is left to the engine.
FIRST_FORMULA_WORK = 40_000_000
WORK_PER_FORMULA_CLAUSE = 600
LARGEST_FORMULA = 8_000_000
