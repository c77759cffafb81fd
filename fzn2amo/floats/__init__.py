"""Rewrites a flat model with floats as a flat model over integers.

A float that integers and Booleans determine is a sum of integer variables with rational weights.
Where its constants were computed, or 64 bits cannot hold it, the sum carries a bound on its error,
and numbers that lie within that error of each other count as equal. Any other float is refused.
"""

from collections.abc import Callable

from fzn2amo.flatzinc.model import FlatModel


def scale_floats(
    flat: FlatModel,
    warn: Callable[[str], None] = lambda _: None,
    lists: bool = False,
    may_stand_in: bool = False,
) -> FlatModel:
    """With `lists`, the outputs tell all solutions apart. A `StandIn` must be asked for."""
    if not flat.has_floats:
        return flat
    from fzn2amo.floats.rewriter import Rewriter

    return Rewriter(flat, warn, lists).rewrite(may_stand_in)
