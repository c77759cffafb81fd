"""The lines below a function hold at every value, and are as high as lines can be."""

from random import Random

from fzn2amo.relax.hulls import below_square, is_convex, lower_hull


def gaps(lines, x, y):
    return [run * y - rise * x - offset for run, rise, offset in lines]


def test_the_hull_passes_below_all_points_and_through_those_of_a_convex_function():
    kinds = set()
    for seed in range(200):
        random = Random(seed)
        xs = sorted(random.sample(range(-9, 9), random.randint(2, 7)))
        points = [(x, x * x + random.randint(0, seed % 9)) for x in xs]
        lines = lower_hull(points)
        least = [min(gaps(lines, *point)) for point in points]
        assert min(least) == least[0] == least[-1] == 0
        assert is_convex(points) == (max(least) == 0)
        kinds.add(is_convex(points))
    assert kinds == {False, True}


def test_lines_below_a_square_are_few_and_touch_it_near_zero():
    lines = below_square(-700, 2000, 32)
    assert len(lines) < 100
    assert all(min(gaps(lines, x, x * x)) >= 0 for x in range(-700, 2001))
    assert all(min(gaps(lines, x, x * x)) == 0 for x in range(-5, 6))
