"""From the core model to solutions, bounds and proofs.

The opening works on the propagation engine, before anything is encoded. After it, strategies take
turns on one SAT solver. Every objective here is a cost, to be minimised.
"""
