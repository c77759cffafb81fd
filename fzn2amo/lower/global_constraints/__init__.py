"""Global constraints, lowered into the core model so that detection sees through them.

Importing a module registers its constraints. mznlib/ declares them to MiniZinc.
"""

from fzn2amo.lower.global_constraints import (  # noqa: F401 (they register)
    all_different,
    bounds,
    circuit,
    counting,
    cumulative,
    lex,
    mdd,
    no_overlap,
    precedence,
    regular,
    table,
)
