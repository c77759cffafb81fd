"""Of two boxes that count, one can end before the other starts, on some axis."""

from itertools import combinations


def refutes(box, boxes, is_strict):
    def counts(sides):
        return is_strict or all(box.lo(side) > 0 or box.hi(side) < 0 for side in sides[1::2])

    return any(
        all(
            box.lo(first[axis]) + box.lo(first[axis + 1]) > box.hi(second[axis])
            for first, second in (pair, pair[::-1])
            for axis in (0, 2)
        )
        for pair in combinations(filter(counts, boxes), 2)
    )
