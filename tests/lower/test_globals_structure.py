"""What brute force cannot see: the size and strength of the globals, wide domains, and errors."""

import random
from itertools import chain, product

import pytest
from pysat.solvers import Solver

from fzn2amo.decompose import decompose
from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.circuit import circuit
from fzn2amo.lower.global_constraints.scheduling import cumulative
from fzn2amo.lower.global_constraints.table import table
from fzn2amo.model import Constant, Model, apply
from fzn2amo.options import Options
from fzn2amo.runs.formulas import encode_model
from tests.support.solving import optimum, run, solutions

BILLION = 10**9


def flatzinc(domain, names, *constraints, goal="satisfy"):
    items = [f"var {domain}: {name} :: output_var" for name in names]
    items += [f"constraint {constraint}" for constraint in constraints]
    return ";\n".join([*items, f"solve {goal};"])


def propagator(model, literals):
    frozen = sorted({abs(literal) for literal in literals} - {1})
    cnf = encode_model(model, Options(detect="none"), frozen)
    units = [[cnf.value(variable) * variable] for variable in frozen if cnf.value(variable)]
    return Solver("minisat22", bootstrap_with=[[1], *units, *cnf.clauses()])


@pytest.mark.parametrize("seed", range(10))
def test_propagation_on_a_table_removes_every_value_without_support(seed):
    draw = random.Random(seed)
    rows = draw.sample(list(product(range(4), repeat=4)), 40)
    model = Model()
    xs = [model.new_int(IntSet.span(0, 3)) for _ in range(4)]
    table(model, xs, [cell for row in rows for cell in row])
    literal = {(i, value): x.equals(value) for i, x in enumerate(xs) for value in range(4)}
    with propagator(model, literal.values()) as solver:
        for _ in range(30):
            removed = draw.sample(list(literal), draw.randint(3, 9))
            left = [row for row in rows if not set(enumerate(row)) & set(removed)]
            unsupported = set(literal) - {cell for row in left for cell in enumerate(row)}
            consistent, implied = solver.propagate([-literal[cell] for cell in removed])
            assert consistent == bool(left)
            assert not left or {-literal[cell] for cell in unsupported} <= set(implied)


def test_a_table_is_as_small_as_its_reduced_diagram():
    """The 2,048 words with an even number of ones have two nodes to a layer."""
    model = Model()
    xs = [model.new_int(IntSet.span(0, 1)) for _ in range(12)]
    rows = [row for row in product((0, 1), repeat=12) if sum(row) % 2 == 0]
    table(model, xs, [cell for row in rows for cell in row])
    assert model.variable_count <= 12 * (1 + 2 + 4)


def test_propagation_refutes_a_cycle_that_misses_the_root():
    model = Model()
    xs = [model.new_int(IntSet.span(0, 7)) for _ in range(8)]
    circuit(model, xs, 0)
    arc = [[x.equals(head) for head in range(8)] for x in xs]
    with propagator(model, chain(*arc)) as solver:
        for cycle in ([1, 2, 3], [7, 4, 2, 5], [4, 6, 3, 1, 7]):
            path = [arc[cycle[i - 1]][cycle[i]] for i in range(len(cycle))]
            assert solver.propagate(path[1:])[0]
            assert not solver.propagate(path)[0]


def test_resources_share_their_literals():
    model = Model()
    starts = [model.new_int(IntSet.span(0, 9)) for _ in range(3)]
    modes = [model.new_int(IntSet.span(0, 2)) for _ in range(3)]

    def by_mode(values):
        return [apply(model, mode, values.__getitem__) for mode in modes]

    cumulative(model, starts, by_mode([1, 4, 2]), by_mode([5, 2, 3]), Constant(8))
    cumulative(model, starts, by_mode([1, 4, 2]), by_mode([3, 1, 6]), Constant(9))
    decompose(model)
    first, second = model.linears[:10], model.linears[10:]
    assert [set(each.total.literals) for each in first] == [
        set(each.total.literals) for each in second
    ]
    assert [len(linear.total) for linear in model.linears] == [3 * 3] * 2 * 10


@pytest.mark.parametrize("int_encoding", ["auto", "binary"])
@pytest.mark.parametrize("mode_count", [2, 3, 12])
def test_cumulative_with_modes(mode_count, int_encoding):
    durations = [(3 * mode + 2) % 4 for mode in range(mode_count)]
    usages = [(2 * mode + 1) % 5 for mode in range(mode_count)]
    text = "var 0..9: d; var 0..9: r; var 0..3: s :: output_var;" + flatzinc(
        f"1..{mode_count}",
        "m",
        f"array_int_element(m, {durations}, d)",
        f"array_int_element(m, {usages}, r)",
        "fzn_cumulative([s, 2], [d, 1], [r, 3], 3)",
    )
    expected = [
        (mode, start)
        for mode, (duration, usage) in enumerate(zip(durations, usages, strict=True), 1)
        for start in range(4)
        if all(usage + 3 * (time == 2) <= 3 for time in range(start, start + duration))
    ]
    found = solutions(text, int_encoding=int_encoding)
    assert sorted((solution["m"], solution["s"]) for solution in found) == expected


@pytest.mark.parametrize(
    ("constraint", "least"),
    [
        ("fzn_all_different_int([a, b, c, 0])", 3),
        ("fzn_alldifferent_except([a, b, c, 0], {1})", 1),
        ("fzn_cumulative([a, b, c], [70000000, 80000000, 90000000], [2, 2, 1], 3)", 70000000),
        ("fzn_disjunctive([a, b, c], [70000000, 80000000, 90000000])", 150000000),
        ("fzn_diffn([a, b, c], [0, 0, 5], [700000, 800000, 900000], [3, 3, 3])", 700000),
        ("fzn_lex_less_int([5000000, a], [b, c])", 5000000),
        ("fzn2amo_table_int([a, b, c], [1, 900000000, 3, 800000000, 5, 6])", 800000000),
        ("fzn_mdd([a, b], 2, [1, 2], 2, [1, 2], [4..900000000, 777..1000000000], [2, 0])", 777),
        ("fzn2amo_global_cardinality([a, b, c], [123456789], [2])", 123456789),
        ("fzn_value_precede_int(123456789, 0, [a, b, c, 0])", 123456789),
        ("fzn_seq_precede_chain_int([a, b, c, 4])", 3),
        ("fzn2amo_circuit([a, b, c], 500000000)", 500000002),
    ],
)
def test_wide_domains_are_never_listed(constraint, least):
    largest = "array_int_maximum(m, [a, b, c])"
    assert (
        optimum(flatzinc(f"0..{BILLION}", "abcm", constraint, largest, goal="minimize m")) == least
    )


@pytest.mark.parametrize(
    ("constraint", "count"),
    [
        ("fzn2amo_inverse([a], 3, [b], -4)", 1),
        ("fzn2amo_subcircuit([a, b], -1)", 2),
        ("fzn2amo_table_int([a, b], [1, 50000000000, -3, 4])", 2),
        ("fzn2amo_regular([a, b], 1, {-1, 4}, [1, 1], 1, {1})", 4),
        ("fzn_mdd([a, b], 2, [1, 2], 2, [1, 2], [-1..1, {7}], [2, 0])", 3),
        ("fzn2amo_global_cardinality([1, 1, 2], [1, 3], [a, b])", 1),
        ("fzn2amo_bin_packing_load([a, 0], 5, [b], [7])", 1),
        ("fzn2amo_bin_packing_capa([1, 1], 0, [a, b], [1, 1])", 2),
    ],
)
def test_a_global_bounds_variables_without_a_domain(constraint, count):
    result = run(flatzinc("int", "ab", constraint), all_solutions=True)
    assert (len(result.solutions), result.warnings) == (count, [])


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ("fzn2amo_table_int([a, a], [1, 2, 3])", "no rows of length 2"),
        ("fzn2amo_regular([a], 2, 1..2, [1, 2, 1], 1, {1})", "do not make 3 transitions"),
        ("fzn2amo_regular([a], 1, 1..2, [1, 2], 1, {1})", "state 2 is outside 1..1"),
        ("fzn2amo_regular([a], 1, 1..2, [1, 1], 0, {1})", "state 0 is outside 1..1"),
        ("fzn_mdd([a], 2, [1], 1, [1], [{1}], [0])", "do not describe 2 nodes"),
        ("fzn_mdd([a], 1, [2], 1, [1], [{1}], [0])", "must be at level 1"),
        ("fzn_mdd([a], 1, [1], 1, [1], [{1}], [4])", "from 1 to 4"),
        ("fzn_cumulative([a], [1, 2], [1], 3)", "same length"),
    ],
)
def test_malformed_arguments_are_named(constraint, cause):
    with pytest.raises(InputError, match=cause) as caught:
        run(flatzinc("1..2", "a", constraint))
    assert caught.value.line == 2
