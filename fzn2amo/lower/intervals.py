"""MiniZinc's integer functions, on numbers and on inclusive ranges of them."""

Interval = tuple[int, int]


def quotient(dividend: int, divisor: int) -> int | None:
    """Rounded toward zero."""
    if divisor == 0:
        return None
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)


def remainder(dividend: int, divisor: int) -> int | None:
    """With the sign of the dividend."""
    whole = quotient(dividend, divisor)
    return None if whole is None else dividend - whole * divisor


def power(base: int, exponent: int) -> int | None:
    """A negative exponent means `1 div base^-exponent`."""
    if exponent >= 0 or abs(base) == 1:
        return int(base ** abs(exponent))
    return None if base == 0 else 0


def magnitude(interval: Interval) -> int:
    return max(-interval[0], interval[1])


def product_bounds(left: Interval, right: Interval) -> Interval:
    corners = [first * second for first in left for second in right]
    return min(corners), max(corners)


def quotient_bounds(dividend: Interval, divisor: Interval) -> Interval:
    divisors = [value for value in (*divisor, -1, 1) if divisor[0] <= value <= divisor[1]]
    corners = [q for x in dividend for y in divisors if (q := quotient(x, y)) is not None]
    return min(corners, default=0), max(corners, default=0)


def remainder_bounds(dividend: Interval, divisor: Interval) -> Interval:
    largest = max(magnitude(divisor) - 1, 0)
    return max(min(dividend[0], 0), -largest), min(max(dividend[1], 0), largest)


def root(number: int, degree: int) -> int:
    """The greatest integer whose power of this positive degree is at most `number`."""
    result = 0
    for bit in reversed(range(number.bit_length() // degree + 1)):
        if (result | 1 << bit) ** degree <= number:
            result |= 1 << bit
    return result
