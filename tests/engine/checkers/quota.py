"""The total is at most the weights of the members that hold, and at most `count` of them do."""


def refutes(box, total, members, count):
    taken = [weight for weight, literal in members if box.holds(literal)]
    if len(taken) > count:
        return True
    left = [
        weight for weight, literal in members if not (box.holds(literal) or box.holds(-literal))
    ]
    best = sorted(left, reverse=True)[: count - len(taken)]
    return box.lo((total, 1, 0)) > sum(taken) + sum(best)
