"""The literal of `x = v` agrees with the bounds of x."""


def refutes(box):
    decided = list(box.equalities())
    for variable in {subject for subject, _, _ in decided}:
        taken = {value for subject, value, holds in decided if subject == variable and holds}
        barred = {value for subject, value, holds in decided if subject == variable and not holds}
        least, most = box.least(variable), -box.least(variable ^ 1)
        while least in barred:
            least = box.vocabulary.round_up(variable, least + 1)
        if least > most or len(taken) > 1 or any(not least <= choice <= most for choice in taken):
            return True
    return False
