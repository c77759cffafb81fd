"""Caps on the engine's counted work, in units of a few nanoseconds. `size` counts terms."""


def settling_budget(size: int) -> int:
    return 2_000_000 + 50 * size


def probing_budget(size: int) -> int:
    return min(5_000_000 + 150 * size, 200_000_000)
