"""The argument types of every constraint that we accept. `semantics` fills the tables.

A type is `int`, `bool`, `float` or `set`, with `var ` in front if it may be a variable, and `[]`
behind if it is an array.
"""

Signature = tuple[str, ...]

SIGNATURES: dict[str, Signature] = {}

# The positions of the arrays that must be equally long, for the constraints that have such.
SAME_LENGTH: dict[str, tuple[int, ...]] = {}
