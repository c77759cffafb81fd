"""Boolean builtins. The Boolean sums are with the integer ones."""

from operator import eq, le, lt, ne

from fzn2amo.flatzinc.semantics.registry import meaning

_BINARY = "var bool, var bool"
_TERNARY = "var bool, var bool, var bool"
_ARRAY = "var bool[], var bool"

meaning("bool2int", "var bool, var int")(eq)
meaning("bool_eq", _BINARY, reifiable=True)(eq)
meaning("bool_le", _BINARY, reifiable=True)(le)
meaning("bool_lt", _BINARY, reifiable=True)(lt)
meaning("bool_not", _BINARY, reifiable=True)(ne)

meaning("bool_and", _TERNARY)(lambda a, b, result: (a and b) == result)
meaning("bool_or", _TERNARY)(lambda a, b, result: (a or b) == result)
# The reader turns the two-argument bool_xor into bool_not.
meaning("bool_xor", _TERNARY)(lambda a, b, result: (a != b) == result)
meaning("array_bool_and", _ARRAY)(lambda items, result: all(items) == result)
meaning("array_bool_or", _ARRAY)(lambda items, result: any(items) == result)

meaning("bool_and_imp", _TERNARY)(lambda a, b, guard: not guard or (a and b))
meaning("bool_or_imp", _TERNARY)(lambda a, b, guard: not guard or a or b)
meaning("bool_xor_imp", _TERNARY)(lambda a, b, guard: not guard or a != b)
meaning("array_bool_and_imp", _ARRAY)(lambda items, guard: not guard or all(items))
meaning("array_bool_or_imp", _ARRAY)(lambda items, guard: not guard or any(items))


@meaning("bool_clause", "var bool[], var bool[]", reifiable=True)
def clause(positive: list[bool], negative: list[bool]) -> bool:
    return True in positive or False in negative


@meaning("array_bool_xor", "var bool[]", reifiable=True)
def odd(items: list[bool]) -> bool:
    return sum(items) % 2 == 1
