"""Integer builtins, and element constraints of every kind."""

from operator import eq, le, lt, mul, ne

from fzn2amo.flatzinc.semantics.registry import meaning

_BINARY = "var int, var int"
_TERNARY = "var int, var int, var int"
_LINEAR = "int[], var int[], int"

meaning("int_eq", _BINARY, reifiable=True)(eq)
meaning("int_ne", _BINARY, reifiable=True)(ne)
meaning("int_le", _BINARY, reifiable=True)(le)
meaning("int_lt", _BINARY, reifiable=True)(lt)


@meaning("int_lin_eq", _LINEAR, reifiable=True, same_length=(0, 1))
@meaning("bool_lin_eq", "int[], var bool[], var int", reifiable=True, same_length=(0, 1))
def sum_equals(weights: list[int], terms: list[int], total: int) -> bool:
    return bool(sum(map(mul, weights, terms)) == total)


@meaning("int_lin_ne", _LINEAR, reifiable=True, same_length=(0, 1))
def sum_differs(weights: list[int], terms: list[int], total: int) -> bool:
    return bool(sum(map(mul, weights, terms)) != total)


@meaning("int_lin_le", _LINEAR, reifiable=True, same_length=(0, 1))
@meaning("bool_lin_le", "int[], var bool[], int", reifiable=True, same_length=(0, 1))
def sum_at_most(weights: list[int], terms: list[int], limit: int) -> bool:
    return bool(sum(map(mul, weights, terms)) <= limit)


@meaning("int_abs", _BINARY)
def absolute(a: int, result: int) -> bool:
    return abs(a) == result


@meaning("int_plus", _TERNARY)
def plus(a: int, b: int, result: int) -> bool:
    return a + b == result


@meaning("int_times", _TERNARY)
def times(a: int, b: int, result: int) -> bool:
    return a * b == result


@meaning("int_div", _TERNARY)
def quotient(a: int, b: int, result: int) -> bool:
    """Rounds toward zero."""
    return b != 0 and abs(a) // abs(b) == (result if (a < 0) == (b < 0) else -result)


@meaning("int_mod", _TERNARY)
def remainder(a: int, b: int, result: int) -> bool:
    """Has the sign of the dividend."""
    return b != 0 and abs(a) % abs(b) == (-result if a < 0 else result)


@meaning("int_pow", _TERNARY)
@meaning("int_pow_fixed", "var int, int, var int")
def power(base: int, exponent: int, result: int) -> bool:
    """A negative exponent means `1 div base ** -exponent`."""
    if abs(base) == 1:
        return result == (base if exponent % 2 else 1)
    if exponent < 0:
        return base != 0 and result == 0
    if base != 0 and exponent > result.bit_length():
        return False  # the power is larger than the result, and may be too large to compute
    return bool(base**exponent == result)


@meaning("int_min", _TERNARY)
def smaller(a: int, b: int, result: int) -> bool:
    return min(a, b) == result


@meaning("int_max", _TERNARY)
def larger(a: int, b: int, result: int) -> bool:
    return max(a, b) == result


@meaning("array_int_minimum", "var int, var int[]")
def minimum(result: int, items: list[int]) -> bool:
    return min(items, default=None) == result


@meaning("array_int_maximum", "var int, var int[]")
def maximum(result: int, items: list[int]) -> bool:
    return max(items, default=None) == result


def element(index: int, items: list[object], result: object) -> bool:
    return 1 <= index <= len(items) and items[index - 1] == result


for _kind in ("int", "bool", "set"):
    meaning(f"array_{_kind}_element", f"var int, {_kind}[], var {_kind}")(element)
    meaning(f"array_var_{_kind}_element", f"var int, var {_kind}[], var {_kind}")(element)
