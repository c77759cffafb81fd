"""The search on the formula, in a SAT solver."""
