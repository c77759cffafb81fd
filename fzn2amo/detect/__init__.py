"""Core model to grouped sums.

Out come the literals and bounds that propagation fixes, and for each linear constraint a
`GroupedSum`: groups of which at most one or exactly one literal holds, and integer terms. Every
fact follows from the whole model; none is yet enforced by a clause.
"""
