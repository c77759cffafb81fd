"""What each constraint means, on plain values. Nothing here is shared with lowering.

A new constraint is one function under `@meaning`, in a module that is imported below.
"""

from fzn2amo.flatzinc.semantics.registry import MEANINGS, meaning

# isort: split
from fzn2amo.flatzinc.semantics import booleans, floats, global_constraints, integers, sets  # noqa: F401 (they register)

__all__ = ["MEANINGS", "meaning"]
