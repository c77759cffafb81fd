"""Flat model to core model.

Each flat variable becomes a literal, an `Int` or a `SetVar`, and a view wherever its definition
allows. Each constraint becomes clauses, at-most-ones, definitions and guarded linear constraints.
"""

from fzn2amo.lower import (  # noqa: F401 - importing a family registers its lowerings
    arithmetic,
    boolean,
    comparison,
    element,
    extremum,
    global_constraints,
    sets,
)
