"""Nothing recurses on the depth of a model, and nothing walks the span of a domain."""

import inspect
import sys

import pytest

from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.driver import lower
from fzn2amo.model import Total
from tests.support.chains import LINKS, chain
from tests.support.solving import assert_matches_brute_force, optimum, run, solutions


@pytest.fixture
def shallow_stack():
    run(chain("alias", 1), all_solutions=True)  # imports need a deep one
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 150)
    yield
    sys.setrecursionlimit(limit)


@pytest.mark.parametrize("kind", LINKS)
def test_a_chain_may_be_deeper_than_the_stack(shallow_stack, kind):
    assert len(run(chain(kind, 200)).solutions) == 1


def test_a_running_total_is_not_copied_at_every_link():
    flat = parse(chain("running total", 500))
    terms = lower(flat, first_domains(flat).by_index).terms
    assert max(len(term.terms) for term in terms if isinstance(term, Total)) < 40


@pytest.mark.parametrize(("kind", "expected"), [("gate", 51), ("gate and mirror", 51)])
def test_every_value_passes_down_a_chain_of_gates(kind, expected):
    assert len(solutions(chain(kind, 11))) == expected


def test_the_gaps_of_a_total_are_not_walked():
    text = """var 0..1: a; var 0..1: b; var 0..1: c; var 0..9: spare;
        var {0,1,2,3,1000000000000}: total;
        constraint int_lin_eq([1,1,1,-1],[a,b,c,total],0) :: defines_var(total);
        constraint int_lin_le([-1,-1],[total,spare],-5); solve minimize spare;"""
    assert optimum(text) == 2


@pytest.mark.parametrize("domain", ["{0,2,1000000000000}", "{-5,1,3}", "{7,9}", "1..0"])
def test_the_gaps_that_a_total_can_reach_still_count(domain):
    assert_matches_brute_force(
        f"""var 0..2: a :: output_var; var 0..2: b :: output_var; var {domain}: total;
        constraint int_lin_eq([1,1,-1],[a,b,total],0) :: defines_var(total); solve satisfy;"""
    )
