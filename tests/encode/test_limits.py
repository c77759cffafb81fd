"""A model past a limit on the formula's size is refused with a message that names the limit."""

import os
import random

import pytest

from fzn2amo.encode import formula, sum_constraints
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
        run(PERMUTATION.replace("30", "4000"), without="dive,presolve,symmetry")


def test_too_many_clauses(monkeypatch):
    monkeypatch.setattr(formula, "MAX_CLAUSES", 1000)
    with pytest.raises(InputError, match="limit of 1,000 clauses"):
        run(PERMUTATION, without="dive,presolve,symmetry")


def test_the_engine_solves_what_is_too_large_to_encode(monkeypatch):
    monkeypatch.setattr(formula, "MAX_CLAUSES", 1000)
    assert run(PERMUTATION).solutions


def test_a_set_with_too_many_possible_members():
    with pytest.raises(InputError, match=r":1: set s passes the limit of 1,000,000 possible"):
        run("var set of 1..1000000000000: s; solve satisfy;")


@pytest.mark.parametrize(
    "items",
    [
        "array [1..20] of var set of 1..900000: ss;",
        "array [1..9000] of var 1..9000: xs; constraint fzn_seq_precede_chain_int(xs);",
        f"""array [1..4000] of var 1..4000: xs;
        constraint fzn2amo_bin_packing_capa({[9] * 4000},1,xs,{[1] * 4000});""",
    ],
    ids=["sets", "precedence", "packing"],
)
def test_other_huge_things_are_refused_before_their_literals_are_made(monkeypatch, items):
    monkeypatch.delattr(core.Model, "new_literal")
    with pytest.raises(InputError, match="limit of 10,000,000 variables"):
        run(items + "solve satisfy;")


def test_sums_are_refused_once_the_first_show_that_the_rest_cannot_fit(monkeypatch):
    rng = random.Random(0)
    rows = [[rng.randint(1, 99) for _ in range(20)] for _ in range(200)]
    sums = "".join(f"constraint bool_lin_le({row},bs,500);" for row in rows)
    built, build = [], sum_constraints.SumConstraints.build
    monkeypatch.setattr(
        sum_constraints.SumConstraints, "build", lambda *call: built.append(build(*call))
    )
    monkeypatch.setattr(formula, "MAX_CLAUSES", 50_000)
    monkeypatch.setattr(sum_constraints, "_SAMPLE_CLAUSES", 5_000)
    with pytest.raises(InputError, match="limit of 50,000 clauses"):
        run(f"array [1..20] of var bool: bs; {sums} solve satisfy;", dimacs=os.devnull)
    assert len(built) < 10


@pytest.mark.parametrize(
    ("stage", "function"),
    [
        ("lowering", "fzn2amo.model.core.Model.exactly_one"),
        ("loading", "fzn2amo.engine.globals.GlobalLoader.post"),
    ],
)
def test_a_lack_of_memory_names_the_stage_and_the_constraint(monkeypatch, stage, function):
    monkeypatch.setattr(function, lambda *_: bytes(10**18))
    with pytest.raises(InputError, match=f":2: ran out of memory while {stage} fzn_all_different"):
        run(PERMUTATION)
