"""Packings that a model states pair by pair are found, and lose no solution."""

from itertools import combinations, permutations, product
from random import Random

import pytest

from fzn2amo.engine.scheduling import Scheduling
from tests.support.solving import run, solutions


def packing(boxes, sides, free_pairs=()):
    """As MiniZinc writes it, with no literal for an order that cannot hold."""
    variables, constraints = "", ""
    for (i, box), axis in product(enumerate(boxes), (0, 1)):
        variables += f"var 0..{sides[axis] - box[axis]}: p{i}_{axis} :: output_var;"
    for pair in sorted(set(combinations(range(len(boxes)), 2)) - set(free_pairs)):
        ways = []
        for (i, j), axis in product(permutations(pair), (0, 1)):
            if boxes[i][axis] + boxes[j][axis] <= sides[axis]:
                ways.append(f"b{i}_{j}_{axis}")
                variables += f"var bool: {ways[-1]} :: is_defined_var;"
                constraints += (
                    f"constraint int_lin_le_reif([1, -1], [p{i}_{axis}, p{j}_{axis}], "
                    f"{-boxes[i][axis]}, {ways[-1]}) :: defines_var({ways[-1]});"
                )
        constraints += f"constraint bool_clause([{', '.join(ways)}], []);"
    return variables + constraints + "solve satisfy;"


def placements(boxes, sides):
    def overlap(one, other):
        return all(
            one[0][axis] < other[0][axis] + other[1][axis]
            and other[0][axis] < one[0][axis] + one[1][axis]
            for axis in (0, 1)
        )

    corners = [product(*(range(sides[a] - box[a] + 1) for a in (0, 1))) for box in boxes]
    for places in product(*corners):
        if not any(overlap(*pair) for pair in combinations(zip(places, boxes, strict=True), 2)):
            yield sum(places, ())


@pytest.fixture
def packings(monkeypatch):
    """The sorted sizes of the boxes of each packing that is found."""
    found, add = [], Scheduling.add_packing

    def note(scheduling, boxes):
        found.append(sorted((width.lo, height.lo) for (_, width), (_, height) in boxes))
        add(scheduling, boxes)

    monkeypatch.setattr(Scheduling, "add_packing", note)
    return found


def test_too_much_area_is_refuted_without_search(packings):
    boxes = sorted(product(range(3, 7), range(3, 7)))
    result = run(packing(boxes, (17, 19)), statistics=True)
    assert packings == [boxes]
    assert result.is_exhausted and not result.solutions
    assert result.figures.get("failures", 0) == 0


def test_boxes_too_wide_for_one_row_join_the_others(packings):
    boxes = [(1, 2), (2, 3), (3, 2), (6, 3), (7, 4)]
    run(packing(boxes, (12, 12)))
    assert packings == [boxes]


def test_boxes_that_may_overlap_are_in_different_packings(packings):
    run(packing([(1, 2), (2, 3), (3, 2), (4, 4)], (12, 12), free_pairs=[(0, 3)]))
    assert sorted(packings) == [[(1, 2), (2, 3), (3, 2)], [(2, 3), (3, 2), (4, 4)]]


@pytest.mark.parametrize("seed", range(8))
def test_the_solutions_stay(packings, seed):
    random = Random(seed)
    boxes = [(2, 2), (2, 2), *[(random.randint(1, 2), 2) for _ in range(1 + seed % 2)]]
    found = solutions(packing(boxes, (4, 4)))
    assert sorted(tuple(solution.values()) for solution in found) == sorted(
        placements(boxes, (4, 4))
    )
    assert packings
