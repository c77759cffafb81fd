"""Lines that bound a function of one integer at all of its values."""

from itertools import pairwise
from typing import NamedTuple


class Line(NamedTuple):
    """`run * y >= rise * x + offset`."""

    run: int
    rise: int
    offset: int


Point = tuple[int, int]


def lower_hull(points: list[Point]) -> list[Line]:
    """The edges of the convex hull that lie below the points, which are in the order of x."""
    corners: list[Point] = []
    for point in points:
        while len(corners) > 1 and not _is_below(corners[-1], _through(corners[-2], point)):
            corners.pop()
        corners.append(point)
    return [_through(*edge) for edge in pairwise(corners)]


def is_convex(points: list[Point]) -> bool:
    triples = zip(points, points[1:], points[2:], strict=False)
    return not any(_is_below(c, _through(a, b)) for a, b, c in triples)


def below_square(lo: int, hi: int, count: int) -> list[Line]:
    """Lines through neighbouring points of `y = x * x`: about `count`, and more of them near 0."""
    places = set(range(lo, hi, max((hi - lo) // count, 1)))
    place = 0
    while place < max(-lo, hi):
        places |= {place, -place - 1}
        place += 1 + place // 4
    return [Line(1, 2 * x + 1, -x * (x + 1)) for x in sorted(places) if lo <= x < hi]


def _through(left: Point, right: Point) -> Line:
    run, rise = right[0] - left[0], right[1] - left[1]
    return Line(run, rise, run * left[1] - rise * left[0])


def _is_below(point: Point, line: Line) -> bool:
    return line.run * point[1] < line.rise * point[0] + line.offset
