"""`guard -> the weighted variables <= limit`."""


def refutes(box, guard, variables, weights, limit):
    least = sum(
        box.lo((variable, weight, 0)) for variable, weight in zip(variables, weights, strict=True)
    )
    return box.holds(guard) and least > limit
