"""A model past a limit on the formula's size is refused with a message that names the limit."""

import pytest

from fzn2amo.encode import formula
from fzn2amo.errors import InputError
from fzn2amo.model import core
from tests.support.solving import run

PERMUTATION = """array [1..30] of var 1..30: xs;
constraint fzn_all_different_int(xs);
solve satisfy;"""


def test_too_many_literals(monkeypatch):
    monkeypatch.setattr(core, "MAX_VARIABLES", 500)
    with pytest.raises(InputError, match=r":2: fzn_all_different_int: .* limit of 500 variables"):
        run(PERMUTATION)


def test_literals_that_are_made_one_by_one_meet_the_limit_too(monkeypatch):
    monkeypatch.setattr(core, "MAX_VARIABLES", 500)
    with pytest.raises(InputError, match="limit of 500 variables"):
        run("array [1..600] of var bool: bs; solve satisfy;")


def test_a_huge_permutation_is_refused_before_its_literals_are_made(monkeypatch):
    monkeypatch.delattr(core.Model, "new_literal")
    with pytest.raises(InputError, match="limit of 10,000,000 variables"):
        run(PERMUTATION.replace("30", "4000"))


def test_too_many_clauses(monkeypatch):
    monkeypatch.setattr(formula, "MAX_CLAUSES", 1000)
    with pytest.raises(InputError, match="limit of 1,000 clauses"):
        run(PERMUTATION, without="dive")


def test_a_set_with_too_many_possible_members():
    with pytest.raises(InputError, match=r":1: set s passes the limit of 1,000,000 possible"):
        run("var set of 1..1000000000000: s; solve satisfy;")
