"""The built-in SAT solvers, and what we assume of python-sat."""

import ctypes
import itertools
import random

import pysolvers
import pytest

from fzn2amo.native._core import Cnf
from fzn2amo.workers.sat import Cadical, Kissat


def random_clauses(seed, variables, count, lengths=(3,)):
    """Variable 1 is the constant true, so these begin at 2. A clause may hold a variable twice."""
    draw = random.Random(seed)
    literals = [sign * (2 + index) for index in range(variables) for sign in (1, -1)]
    return [draw.choices(literals, k=draw.choice(lengths)) for _ in range(count)]


def formula(variables, clauses):
    cnf = Cnf(variables + 1, [], len(clauses))
    for clause in clauses:
        cnf.add(clause)
    return cnf


def satisfies(truths, clauses):
    return all(any(truths[abs(item)] == (item > 0) for item in clause) for clause in clauses)


def models(variables, clauses):
    rows = itertools.product([0], [1], *[(0, 1)] * variables)
    return [truths for truths in rows if satisfies(truths, clauses)]


def test_no_clause_holds_a_variable_twice_and_the_models_stay():
    for seed in range(200):
        clauses = random_clauses(seed, 4, 6, lengths=(1, 2, 3, 4, 5))
        kept = formula(4, clauses).clauses()
        assert all(len(set(map(abs, clause))) == len(clause) for clause in kept)
        assert models(4, kept) == models(4, clauses)


@pytest.mark.parametrize("kind", [Cadical, Kissat])
def test_every_seed_gives_the_right_answer(kind):
    for seed in range(60):
        clauses = random_clauses(seed, 5, 22)
        solver = kind(formula(5, clauses), seed)
        answer = solver.solve()
        assert answer == bool(models(5, clauses))
        assert not answer or satisfies(solver.truths, clauses)


@pytest.mark.parametrize("kind", [Cadical, Kissat])
def test_the_seed_changes_the_search_and_repeats_it(kind):
    def model(seed):
        solver = kind(formula(150, random_clauses(0, 150, 550)), seed)
        assert solver.solve()
        return bytes(solver.truths)

    assert len(set(map(model, range(5)))) == 5
    assert model(3) == model(3)


def test_the_latest_preference_decides():
    solver = Cadical(formula(3, [[2, 3, 4], [-2, -3, -4]]), 0)
    for wanted in ([2, -3, 4], [2, 3, -4], [-2], [2, -3, -4]):
        solver.prefer(wanted)
        assert solver.solve()
        assert satisfies(solver.truths, [[literal] for literal in wanted])


def test_cadical_has_every_option_that_we_set(monkeypatch):
    """python-sat drops CaDiCaL's answer to `set`, so this asks `Solver::is_valid_option`."""
    is_option = ctypes.CDLL(pysolvers.__file__)["_ZN10CaDiCaL3006Solver15is_valid_optionEPKc"]
    is_option.restype = ctypes.c_bool
    names = set()
    monkeypatch.setattr(pysolvers, "cadical300_set", lambda _, name, value: names.add(name))
    solver = Cadical(formula(2, [[2, 3]]), 1)
    solver.prefer([2])
    solver.expect_solution(True)
    solver.solve()
    assert names
    assert [name for name in [*names, "unheard"] if not is_option(name.encode())] == ["unheard"]
