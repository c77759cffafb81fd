"""From the loaded engine to solutions, bounds and proofs.

Strategies on the engine and on the formula take turns in one portfolio, and meet in the incumbent.
Every objective here is a cost, to be minimised.
"""
