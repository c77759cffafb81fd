"""Sums to grouped sums, by probing on the engine.

Out comes a `GroupedSum` for each: groups of which at most one or exactly one literal holds, and
integer terms. Every group follows from all that the engine knows; none is yet enforced.
"""
