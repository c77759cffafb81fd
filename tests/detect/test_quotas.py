"""At-most-k groups tighten the bound of a sum and shrink its diagram, and lose no solution."""

from random import Random

import pytest

from fzn2amo import parameters
from tests.support.solving import assert_matches_brute_force, run


def team(weights, most, rest):
    names = ", ".join(f"x{place}" for place in range(len(weights)))
    text = "".join(f"var 0..1: x{place} :: output_var;" for place in range(len(weights)))
    text += f"var -999..999: total; constraint int_lin_le({[1] * len(weights)}, [{names}], {most});"
    return text + rest.format(weights=weights, names=names, inner=str(weights)[1:-1])


def test_only_the_heaviest_members_count_in_the_bound(monkeypatch):
    monkeypatch.setattr(parameters.schedule, "first_search_budget", lambda size: 1)
    monkeypatch.setattr(parameters.schedule, "shortest_turn", 1)
    monkeypatch.setattr(parameters.detect, "fewest_uses", 0)
    monkeypatch.setattr(parameters.detect, "regrouping_share", 100)
    goal = "constraint int_lin_eq([{inner}, -1], [{names}, total], 0); solve maximize total;"
    result = run(team(list(range(20, 40)), 3, goal), without="lp")
    assert 39 + 38 + 37 in result.bounds[:3]
    assert result.solutions[-1].objective == 39 + 38 + 37


BUDGET = (
    "constraint int_lin_le({weights}, [{names}], %d); constraint int_eq(total, 0); solve satisfy;"
)
DIAGRAMS = {"without": "dive", "pb_encoding": "mdd"}


def test_the_diagram_shrinks():
    text = team(list(range(5, 45, 2)), 4, BUDGET % 140)
    grouped, plain = (
        run(text, detect=level, statistics=True, **DIAGRAMS).figures["mddNodes"]
        for level in ("eo", "none")
    )
    assert grouped < 0.8 * plain


@pytest.mark.parametrize("seed", range(25))
def test_the_shrunken_diagram_has_the_same_solutions(seed):
    random = Random(seed)
    weights, most = [random.randint(1, 12) for _ in range(8)], random.randint(2, 4)
    limit = sum(sorted(weights)[-most:]) - random.randint(0, 12)
    text = team(weights, most, BUDGET % limit).replace("-999..999", "0..0")
    assert_matches_brute_force(text, **DIAGRAMS)
