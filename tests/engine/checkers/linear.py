"""`guard -> the weighted variables <= limit`."""


def refutes(box, guard, variables, weights, limit):
    least = sum(box.lo((own, weight, 0)) for own, weight in zip(variables, weights, strict=True))
    return box.holds(guard) and least > limit
