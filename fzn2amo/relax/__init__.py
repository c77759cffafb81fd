"""The linear relaxation: which rows it gets. Solving, cuts and exact duals are native."""

from fzn2amo.relax.relaxation import relax

__all__ = ["relax"]
