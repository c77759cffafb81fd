"""No interval holds more members than values."""


def refutes(box, members, _is_redundant):
    ranges = [(box.lo(member), box.hi(member)) for member in members]
    return any(
        sum(first <= lo and hi <= last for lo, hi in ranges) > last - first + 1
        for first in {lo for lo, _ in ranges}
        for last in {hi for _, hi in ranges if hi >= first}
    )
