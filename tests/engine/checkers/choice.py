"""Exactly one option holds, and the integer is its weight."""


def refutes(box, integer, options):
    lo, hi = box.lo((integer, 1, 0)), box.hi((integer, 1, 0))
    chosen = [option for option in options if box.holds(option[1])]
    return not any(
        lo <= weight <= hi and not box.holds(-literal) for weight, literal in chosen or options
    )
