"""The contest's scores, and who is blamed when answers contradict each other."""

import math

import pytest

from bench.cases import Case
from bench.judge.faults import REFERENCE, find_faults, matches_reference
from bench.judge.runs import Entrant, Run, Verdict
from bench.judge.scoring import Contest, points
from bench.minizinc import objective_of
from bench.table1 import quartiles

SAT, MIN, MAX = (Case("case", (), sense) for sense in ("sat", "min", "max"))
OPTIMUM_5 = Case("case", (), "min", "OPTIMAL_SOLUTION", 5)
BEST_KNOWN_5 = Case("case", (), "min", "SATISFIED", 5)
FOUR_SOLUTIONS = Case("case", (), "sat", "ALL_SOLUTIONS", solutions=4)


def found(objective=None, seconds=10.0, label="a", verdict=Verdict.VALID, case="case"):
    return Run(case, label, "SATISFIED", seconds, objective, 1, verdict)


def proved(objective, seconds=1.0, label="a", verdict=Verdict.VALID, case="case"):
    return Run(case, label, "OPTIMAL_SOLUTION", seconds, objective, 1, verdict)


def listed(count, label="a"):
    return Run("case", label, "ALL_SOLUTIONS", 1.0, None, count, Verdict.VALID)


def unsatisfiable(seconds=1.0, label="a"):
    return Run("case", label, "UNSATISFIABLE", seconds)


def unknown(label="a", case="case"):
    return Run(case, label, "UNKNOWN", 10.0)


@pytest.mark.parametrize(
    ("case", "run", "rival", "complete", "incomplete"),
    [
        (SAT, unknown(), unknown(), (0, 0), (0, 0)),
        (SAT, found(), unknown(), (1, 0), (1, 0)),
        (SAT, found(seconds=0.1), found(seconds=0.3), (0.75, 0.25), (0.75, 0.25)),
        (SAT, found(seconds=0), found(seconds=0), (0.5, 0.5), (0.5, 0.5)),
        (MIN, unsatisfiable(3), unsatisfiable(1), (0.25, 0.75), (0.25, 0.75)),
        (MIN, found(0), found(1), (1, 0), (1, 0)),
        (MAX, found(0), found(1), (0, 1), (0, 1)),
        (MIN, found(4), found(4), (0.5, 0.5), (0.5, 0.5)),
        (MIN, proved(4, seconds=2.5), found(4), (1, 0), (0.8, 0.2)),
        (FOUR_SOLUTIONS, listed(4), found(seconds=3), (1, 0), (0.75, 0.25)),
    ],
)
def test_borda_points(case, run, rival, complete, incomplete):
    for expected, is_complete in ((complete, True), (incomplete, False)):
        both = [points(case, *pair, complete=is_complete) for pair in ((run, rival), (rival, run))]
        assert both == pytest.approx(expected)


@pytest.mark.parametrize(
    ("case", "runs", "blamed"),
    [
        (OPTIMUM_5, [proved(5), found(7, label="b"), unknown("c")], set()),
        (BEST_KNOWN_5, [proved(3)], set()),
        (BEST_KNOWN_5, [proved(6)], {"a"}),
        (BEST_KNOWN_5, [unsatisfiable()], {"a"}),
        (MIN, [proved(5), found(4, label="b")], {"a"}),
        (MAX, [proved(5), found(4, label="b")], set()),
        (MAX, [proved(5), proved(6, label="b")], {"a"}),
        (SAT, [unsatisfiable(), found(label="b")], {"a"}),
        (MIN, [proved(5), found(4, label="b", verdict=Verdict.INVALID)], {"b"}),
        (MIN, [proved(5), found(4, label="b", verdict=Verdict.UNCHECKED)], {"a", "b"}),
        (OPTIMUM_5, [proved(5), found(4, label="b", verdict=Verdict.UNCHECKED)], {"b"}),
        (OPTIMUM_5, [found(4)], {REFERENCE}),
        (FOUR_SOLUTIONS, [listed(4), found(label="b")], set()),
        (FOUR_SOLUTIONS, [listed(4), listed(3, "b")], {"b"}),
        (FOUR_SOLUTIONS, [listed(4), listed(5, "b")], {"b"}),
    ],
)
def test_who_is_blamed(case, runs, blamed):
    assert {fault.label for fault in find_faults(case, runs)} == blamed


@pytest.mark.parametrize(
    ("case", "run", "expected"),
    [
        (OPTIMUM_5, proved(5), True),
        (OPTIMUM_5, found(5), False),
        (BEST_KNOWN_5, found(5), True),
        (BEST_KNOWN_5, found(6), False),
        (BEST_KNOWN_5, unknown(), False),
        (FOUR_SOLUTIONS, listed(4), True),
        (FOUR_SOLUTIONS, listed(3), False),
    ],
)
def test_matching_the_reference(case, run, expected):
    assert matches_reference(case, run) is expected


def test_a_wrong_proof_scores_as_no_answer():
    cases = [Case(name, (), "min") for name in "xyz"]
    runs = [
        *(proved(5, case="x"), found(4, label="b", case="x")),
        *(proved(2, 1.0, case="y"), proved(2, 3.0, label="b", case="y")),
        *(unknown(case="z"), unknown("b", case="z")),
    ]
    contest = Contest(cases, ["a", "b"], {(run.label, run.case): run for run in runs}, limit=10)
    standing = contest.standing("a")
    assert (standing.complete, standing.answered, standing.finished) == (0.75, 1, 1)
    assert (standing.wrong, standing.par2) == (1, pytest.approx((20 + 1 + 20) / 3))
    assert contest.share("a", "b") == 0.75 / 2
    assert contest.losses("a") == [(1.0, cases[0]), (0.25, cases[1])]


@pytest.mark.parametrize(
    ("text", "label", "flags", "cores"),
    [
        ("fzn2amo", "fzn2amo", (), 1),
        ("fzn2amo -p 2", "fzn2amo -p 2", ("-p", "2"), 2),
        ("two=fzn2amo --parallel 2", "two", ("--parallel", "2"), 2),
        ("fzn2amo -D 'n = 1'", "fzn2amo -D 'n = 1'", ("-D", "n = 1"), 1),
    ],
)
def test_entrants(text, label, flags, cores):
    entrant = Entrant.parse(text)
    assert (entrant, entrant.cores) == (Entrant(label, "fzn2amo", flags), cores)


def test_quartiles_stop_at_a_time_out():
    assert quartiles([4, 2, 1, 3]) == [1.75, 2.5, 3.25]
    assert quartiles([math.inf, 2, 1, 3]) == [1.75, 2.5, None]


@pytest.mark.parametrize("value", [-3, 2**60 + 1, 27.02, -2.0, 1e-07, 1.5e20])
def test_an_objective_is_read_with_its_type(value):
    assert repr(objective_of(f"x = 1;\n_objective = {value};\n")) == repr(value)


def test_an_unchecked_optimum_that_the_reference_shares_is_not_blamed():
    runs = [proved(5, verdict=Verdict.UNCHECKED), proved(6, label="b")]
    assert {fault.label for fault in find_faults(OPTIMUM_5, runs)} == {"b"}


def test_float_objectives_tie_if_they_differ_only_by_rounding():
    case = Case("case", (), "min", "OPTIMAL_SOLUTION", 27.02)
    rounded = proved(27.019999999999996)
    assert matches_reference(case, rounded)
    assert not find_faults(case, [rounded])
    assert points(case, rounded, proved(27.02)) == 0.5
    assert find_faults(case, [proved(27.03)])
    assert points(MIN, proved(10**12), proved(10**12 + 1)) == 1
