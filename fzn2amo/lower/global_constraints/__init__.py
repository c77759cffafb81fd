"""Global constraints, as records if the engine has a propagator, or else as clauses and sums.

Importing a module registers its constraints. mznlib/ declares them to MiniZinc.
"""

from fzn2amo.lower.global_constraints import (  # noqa: F401 (they register)
    all_different,
    circuit,
    counting,
    lex,
    mdd,
    precedence,
    regular,
    scheduling,
    table,
)
