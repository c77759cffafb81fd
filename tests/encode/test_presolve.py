"""What need not be encoded is not."""

from tests.support.formulas import translate
from tests.support.solving import assert_matches_brute_force, run

BOOLS = "".join(f"var bool: {name} :: output_var;" for name in "abcd")
INTS = "".join(f"var 0..9: {name} :: output_var;" for name in "xyz")


def size(text):
    return translate(text + "solve satisfy;")[1].cnf.clause_count


def test_bounds_reach_a_fixed_point_before_encoding():
    _, formula = translate(
        INTS + "constraint int_lt(x, y); constraint int_lt(y, z); solve satisfy;"
    )
    assert [(encoded.lo, encoded.hi) for encoded in formula.integers] == [(0, 7), (1, 8), (2, 9)]


def test_aliases_and_equal_literals_share_one_variable():
    text = """constraint int_eq(x, y); constraint int_lin_eq([1, -1], [y, z], 0);
        constraint bool_eq(a, b); constraint bool_not(b, c);"""
    terms, formula = translate(BOOLS + INTS + text + "solve satisfy;")
    assert terms["x"] is terms["y"] is terms["z"]
    assert terms["a"] == terms["b"] == -terms["c"]
    assert formula.cnf.clause_count == 0


def test_duplicate_weaker_scaled_and_entailed_constraints_cost_nothing():
    once = INTS + "constraint int_lin_le([1, 2, 3], [x, y, z], 30);"
    more = """constraint int_lin_le([1, 2, 3], [x, y, z], 30);
        constraint int_lin_le([1, 2, 3], [x, y, z], 35);
        constraint int_lin_le([10, 20, 30], [x, y, z], 309);
        constraint int_lin_le([1, 1], [x, y], 18);"""
    assert size(once + more) == size(once) > 0


def test_weights_are_saturated_and_divided():
    text = "constraint bool_lin_le([1000, 10, 10, 10], [a, b, c, d], 1010); solve satisfy;"
    (constraints,) = translate(BOOLS + text, detect="none")[1].sums
    assert [term.span for term in constraints.encodings[0].demand.terms] == [2, 1, 1, 1]


def test_a_definition_is_encoded_only_in_the_directions_that_are_used():
    defined = BOOLS + INTS + "var bool: r; constraint int_lin_le_reif([1, 1], [x, y], 9, r);"
    positive, negative = "constraint bool_clause([r, a], []);", "constraint bool_clause([b], [r]);"
    assert size(defined) == 0
    assert 0 < size(defined + positive) < size(defined + positive + negative)


def test_half_a_definition_still_gives_its_literal_the_right_value():
    text = """var 0..2: x :: output_var; var 0..2: y :: output_var; var bool: r; var bool: s;
        constraint int_lt_reif(x, y, r); constraint array_bool_and([r, b], s);
        constraint bool_clause([s, a], []); solve satisfy;"""
    assert_matches_brute_force(BOOLS + text)


def test_a_total_that_one_sum_uses_gets_no_variable():
    text = """var 0..18: t; constraint int_lin_eq([1, 1, -1], [x, y, t], 0) :: defines_var(t);
        constraint int_lin_le([1, 1], [t, z], 12); solve satisfy;"""
    _, formula = translate(INTS + text)
    assert (len(formula.integers), len(formula.sums)) == (3, 1)


def test_a_long_chain_and_a_cycle_of_definitions_are_lowered():
    count = 5000
    names = "".join(f"var bool: v{index};" for index in range(count))
    chain = "".join(f"constraint bool_not(v{(i + 1) % count}, v{i});" for i in range(count))
    assert len(run(names + chain + "solve satisfy;").solutions) == 1
    odd = chain.replace("bool_not", "bool_eq", 1)
    assert not run(names + odd + "solve satisfy;").solutions
