"""The total is at most the weights of the members that hold, and at most `count` of them do."""


def refutes(box, total, members, count):
    taken = [weight for weight, own in members if box.holds(own)]
    if len(taken) > count:
        return True
    left = [weight for weight, own in members if not (box.holds(own) or box.holds(-own))]
    best = sorted(left, reverse=True)[: count - len(taken)]
    return box.lo((total, 1, 0)) > sum(taken) + sum(best)
