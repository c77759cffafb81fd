"""The core model: clauses, at-most-ones, guarded sums and globals, over literals and integers.

A literal is a non-zero int, as in DIMACS; `TRUE` is variable 1. An `Int` is a variable, or a view
that stands for an expression without a variable of its own.
"""

from fzn2amo.model.assignment import Assignment
from fzn2amo.model.core import Linear, Model
from fzn2amo.model.integers import FALSE, TRUE, Constant, Int, IntVar, Sum, TwoValued
from fzn2amo.model.views import Total, affine, apply, shared_base, view_of

__all__ = [
    "FALSE",
    "TRUE",
    "Assignment",
    "Constant",
    "Int",
    "IntVar",
    "Linear",
    "Model",
    "Sum",
    "Total",
    "TwoValued",
    "affine",
    "apply",
    "shared_base",
    "view_of",
]
