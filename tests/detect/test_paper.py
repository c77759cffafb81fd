"""The worked examples of Ansotegui et al., CP 2019."""

import pytest

from fzn2amo.model.linear import post_le
from tests.support.formulas import formula_of, grouped_model, translate
from tests.support.solving import assert_matches_brute_force

SECTION_4_4 = """
var 1..3: x :: output_var; var -2..1: y :: output_var;
var bool: z :: output_var; var bool: t :: output_var;
var bool: b1; var bool: b2; var bool: b3;
var 0..1: i1; var 0..1: i2; var 0..1: i3; var 0..1: iz; var 0..1: it;
constraint int_eq_reif(x, 1, b1); constraint int_eq_reif(x, 2, b2);
constraint int_eq_reif(x, 3, b3);
constraint bool2int(b1, i1); constraint bool2int(b2, i2); constraint bool2int(b3, i3);
constraint bool2int(z, iz); constraint bool2int(t, it);
constraint int_lin_le([2, 4, 3, -3, 4, 5], [i1, i2, i3, y, iz, it], 13);
constraint bool_clause([], [z, t]);
solve satisfy;
"""


def figure_1(level):
    model, _, total = grouped_model([[2, 3], [4, 5]])
    post_le(model, total.scaled(1, -7))
    return formula_of(model, detect=level, pb_encoding="mdd").statistics()


def test_figure_1_shrinks_from_a_bdd_to_an_mdd_of_two_nodes():
    # Of the choices that the groups leave, only 3 + 5 is too heavy.
    assert figure_1("eo")["groups"] == 2
    assert figure_1("eo")["mddNodes"] == 2
    assert figure_1("none")["groups"] == 0
    assert figure_1("none")["mddNodes"] > 4


def test_section_4_4_has_the_papers_groups_weights_and_bound():
    terms, formula = translate(SECTION_4_4, pb_encoding="mdd")
    (constraints,) = formula.sums
    ((job, _),) = constraints.choose(1)
    layers = {tuple(term.layer()[0]): term.layer()[1] for term in job.demand.terms}
    y = formula.integers[terms["y"].index]
    assert layers == {
        (1, 2): [terms["b3"], terms["b2"]],
        (3, 6, 9): [y.at_most(0), y.at_most(-1), y.at_most(-2)],
        (4, 5): [terms["z"], terms["t"]],
    }
    assert [bound for bound, _ in job.limits] == [14]
    assert 0 < constraints.clause_count <= 7


def test_each_level_of_detection_finds_more():
    shapes = {}
    for level in ("none", "amo", "eo"):
        (constraints,) = translate(SECTION_4_4, detect=level, pb_encoding="mdd")[1].sums
        shapes[level] = sorted(term.steps for term in constraints.encodings[0].demand.terms)
    assert shapes == {"none": [1, 1, 1, 1, 1, 3], "amo": [2, 3, 3], "eo": [2, 2, 3]}


@pytest.mark.parametrize("level", ["none", "amo", "eo"])
def test_section_4_4_keeps_its_solutions(level):
    assert_matches_brute_force(SECTION_4_4, detect=level, pb_encoding="mdd")
