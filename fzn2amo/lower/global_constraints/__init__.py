"""Global constraints, as records if the engine has a propagator, or else as clauses and sums.

mznlib/ declares them to MiniZinc, and `lower.families` says which module has which.
"""
