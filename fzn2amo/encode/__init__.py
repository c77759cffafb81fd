"""Grouped sums and the rest of the core model to CNF.

Out comes a `Formula`: one clause buffer that the search may extend, and the way back from its
models to assignments of the core model. Encoding never changes the core model.
"""
