"""Brute force judges every set that `--why` reports for random rules."""

from contextlib import ExitStack

import pytest

from fzn2amo.why.shrinking import Answer, Shrinking
from fzn2amo.why.switchboard import Switchboard
from tests.fuzz.rules import RuleModel, slicing
from tests.support.solving import run


def assert_explained(model, **options):
    conflicts = run(model.text(options.pop("goal", "satisfy")), why=True, **options).conflicts
    for conflict in conflicts:
        assert not model.points(conflict.constraints)
    titles, is_minimal, _ = conflicts[-1]
    assert is_minimal
    for title in titles:
        assert model.points(set(titles) - {title})


@pytest.mark.parametrize("seed", range(100))
def test_every_set_conflicts_and_the_last_is_minimal(seed):
    assert_explained(RuleModel(seed), goal="maximize x1" if seed % 2 else "satisfy")


@pytest.mark.parametrize("seed", range(100, 130))
def test_the_pipeline_alone_gives_minimal_sets(seed, monkeypatch):
    monkeypatch.setattr(Switchboard, "guess", lambda *_: Answer.UNDECIDED)
    assert_explained(RuleModel(seed))


@pytest.mark.parametrize("seed", range(130, 150))
def test_a_wrong_core_is_not_believed(seed, monkeypatch):
    monkeypatch.setattr(Switchboard, "guess", lambda _, chosen: chosen[:1])
    assert_explained(RuleModel(seed))


@pytest.mark.parametrize("seed", range(150, 180))
def test_a_slice_may_be_the_first_set(seed):
    with ExitStack() as stack:
        slicing(stack)
        assert_explained(RuleModel(seed, extra=3))


def test_few_needed_rules_take_few_attempts():
    needed, attempts = {3, 500, 999}, []

    def attempt(chosen, _):
        attempts.append(chosen)
        return chosen if needed <= set(chosen) else Answer.SOLVABLE

    assert list(Shrinking(1000, attempt, 1).conflicts())[-1] == (sorted(needed), True)
    assert len(attempts) < 100


def test_groups_save_attempts_where_the_needed_rules_are_spread_out():
    needed, attempts = set(range(7, 900, 30)), []

    def attempt(chosen, _):
        attempts.append(chosen)
        return chosen if needed <= set(chosen) else Answer.SOLVABLE

    columns = [set(range(column, 900, 30)) for column in range(30)]
    assert list(Shrinking(900, attempt, 1).conflicts([columns]))[-1] == (sorted(needed), True)
    assert len(attempts) < 2 * len(needed)


def test_a_slow_attempt_waits_for_the_others_and_gets_more_time():
    def attempt(chosen, seconds):
        if 0 not in chosen and seconds < 10:
            return Answer.TOO_SLOW
        return chosen if 2 in chosen else Answer.SOLVABLE

    sets = list(Shrinking(4, attempt, 1).conflicts())
    assert ([0, 2], False) in sets
    assert sets[-1] == ([2], True)


def test_an_undecided_attempt_forbids_the_claim_of_minimality():
    assert list(Shrinking(2, lambda *_: Answer.UNDECIDED, 1).conflicts()) == [([0, 1], False)]
