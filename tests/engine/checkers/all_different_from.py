"""Of the members that have reached the floor, no interval holds more than it has values."""

from . import all_different


def refutes(box, members, floor):
    return all_different.refutes(box, [x for x in members if box.lo(x) >= floor], False)
