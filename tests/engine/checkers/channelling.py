"""The literal of `x = v` agrees with the bounds of x."""


def refutes(box):
    decided = list(box.equalities())
    for variable in {own for own, _, _ in decided}:
        taken = {value for own, value, holds in decided if own == variable and holds}
        barred = {value for own, value, holds in decided if own == variable and not holds}
        least, most = box.least(variable), -box.least(variable ^ 1)
        while least in barred:
            least = box.vocabulary.round_up(variable, least + 1)
        if least > most or len(taken) > 1 or any(not least <= own <= most for own in taken):
            return True
    return False
