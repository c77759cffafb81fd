"""Rewrites a flat model with floats as a flat model over integers, with the same solutions.

A float that integers and Booleans determine is a whole multiple of some 1/scale, and an integer
variable stands for that multiple. Any other float is refused.
"""

from fzn2amo.flatzinc.model import FlatModel


def scale_floats(flat: FlatModel) -> FlatModel:
    if not flat.has_floats:
        return flat
    from fzn2amo.floats.rewriter import Rewriter

    return Rewriter(flat).rewrite()
