"""What follows from the model as a whole, worked out at the root once a search has not ended it.

`derivation.py` runs the rules that keep every solution. They read the model as `Tally` rows, find
its groups by probing, and add what they derive to the engine. `symmetry/` and `dominance.py` keep
only some best solution, so their results go to a copy of the model that only proofs use.
"""
