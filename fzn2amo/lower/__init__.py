"""Flat model to core model.

Each flat variable becomes a literal, an `Int` or a `SetVar`, and a view wherever its definition
allows. Each constraint becomes clauses, at-most-ones, definitions and guarded linear constraints.
"""
