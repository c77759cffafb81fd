"""A fixed member of one array needs its place among the values of its partner."""


def refutes(box, forth, back):
    return any(
        not box.lo(others[box.lo(member)]) <= place <= box.hi(others[box.lo(member)])
        for members, others in ((forth, back), (back, forth))
        for place, member in enumerate(members)
        if box.lo(member) == box.hi(member) and 0 <= box.lo(member) < len(others)
    )
