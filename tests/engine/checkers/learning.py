"""A learned clause follows by propagation from the conflict and the reasons that analysis read."""


def refutes(box, premises):
    """Each premise is facts that cannot all hold."""
    has_grown = True
    while has_grown and not box.is_empty:
        has_grown = False
        for facts in reversed(premises):
            missing = {subject for subject, bound in facts if box.stated(subject) < bound}
            if not missing:
                return True
            if len(missing) == 1:
                (variable,) = missing
                bound = 1 - max(bound for subject, bound in facts if subject == variable)
                has_grown |= box.stated(variable ^ 1) < bound
                box.add(variable ^ 1, bound)
    return box.is_empty
