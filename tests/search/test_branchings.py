"""The order of all solutions, against a plain depth-first search by MiniZinc's reference."""

import itertools
import random

import pytest

from fzn2amo.intset import IntSet
from fzn2amo.model.hints import VALUE_CHOICES, VARIABLE_CHOICES
from tests.support.solving import assert_matches_brute_force, run

RANKS = {
    "input_order": lambda values: 0,
    "first_fail": len,
    "anti_first_fail": lambda values: -len(values),
    "smallest": min,
    "largest": lambda values: -max(values),
    "max_regret": lambda values: values[0] - values[:2][-1],
}
PICKED = {
    "min": min,
    "max": max,
    "median": lambda values: values[(len(values) - 1) // 2],
    "middle": lambda values: min(values, key=lambda v: abs(2 * v - values[0] - values[-1])),
}
FIXED_CHOICES = [choice for choice in VALUE_CHOICES if "random" not in choice]


def parts(values, choice):
    """The domains of a node's children."""
    side, _, which = choice.partition("_")
    if not which:
        return [[value] for value in values]
    first = [value for value in values if 2 * value <= values[0] + values[-1]]
    if which in PICKED:
        first = [PICKED[which](values)]
    elif which == "interval" and len(values) <= values[-1] - values[0]:
        first = [value for place, value in enumerate(values) if value == values[0] + place]
    both = [first, [value for value in values if value not in first]]
    return both[::-1] if side == "outdomain" or which == "reverse_split" else both


def integer_order(domains, pick, choice):
    places = [place for place, values in enumerate(domains) if len(values) > 1]
    if not places:
        yield [values[0] for values in domains]
        return
    place = min(places, key=lambda place: RANKS[pick](domains[place]))
    for part in parts(domains[place], choice):
        yield from integer_order([*domains[:place], part, *domains[place + 1 :]], pick, choice)


def set_order(undecided, taken, pick, choice):
    places = [place for place, members in enumerate(undecided) if members]
    if not places:
        yield [
            IntSet.of(v for index, v in taken if index == place) for place in range(len(undecided))
        ]
        return
    place = min(places, key=lambda place: RANKS[pick](undecided[place]))
    side, _, which = choice.partition("_")
    member = PICKED[which](undecided[place])
    rest = [
        [v for v in members if (i, v) != (place, member)] for i, members in enumerate(undecided)
    ]
    for is_in in (side == "indomain", side != "indomain"):
        yield from set_order(rest, taken + [(place, member)] * is_in, pick, choice)


def listed(text, **options):
    recorder = run(text, all_solutions=True, **options)
    assert recorder.is_exhausted
    assert not recorder.warnings
    return [[output.value for output in solution.outputs] for solution in recorder.solutions]


def braces(values):
    return "{" + ", ".join(map(str, values)) + "}"


def searched(kind, declarations, pick, choice):
    return f"{declarations} solve :: {kind}_search([a, b, c], {pick}, {choice}, complete) satisfy;"


def declared(domains, prefix=""):
    pairs = zip("abc", domains, strict=True)
    return "".join(f"var {prefix}{braces(domain)}: {name} :: output_var;" for name, domain in pairs)


HOLES = [[-4, -3, 0, 1, 9], [-6, 7], [-5, -2, -1, 8]]
# a = 2 - 3x, b = 13 * truth - 6, c = table[i]
VIEWS = """var {-2, 0, 1, 2}: x; var bool: truth; var 0..1: bit; var 1..4: i;
    var -9..9: a :: output_var; var -9..9: b :: output_var; var -9..9: c :: output_var;
    constraint int_lin_eq([1, 3], [a, x], 2) :: defines_var(a);
    constraint bool2int(truth, bit);
    constraint int_lin_eq([1, -13], [b, bit], -6) :: defines_var(b);
    constraint array_int_element(i, [3, -5, 9, -1], c);"""
VIEW_DOMAINS = [[-4, -1, 2, 8], [-6, 7], [-5, -1, 3, 9]]
SETS = [[2, 3, 6, 7], [4], [1, 5]]


@pytest.mark.parametrize("choice", FIXED_CHOICES)
@pytest.mark.parametrize(
    ("text", "domains"), [(declared(HOLES), HOLES), (VIEWS, VIEW_DOMAINS)], ids=["holes", "views"]
)
def test_integers_come_in_the_order_of_the_annotation(text, domains, choice):
    for pick in RANKS:
        expected = list(integer_order(domains, pick, choice))
        assert listed(searched("int", text, pick, choice), fixed_search=True) == expected, pick


@pytest.mark.parametrize(
    "choice", [name for name in FIXED_CHOICES if name.split("_")[-1] in PICKED]
)
def test_sets_come_in_the_order_of_the_annotation(choice):
    for pick in RANKS:
        expected = list(set_order(SETS, [], pick, choice))
        assert listed(searched("set", declared(SETS, "set of "), pick, choice)) == expected, pick


@pytest.mark.parametrize("kind", ["int", "set"])
def test_every_choice_lists_each_solution_once(kind):
    text = declared(HOLES) + "constraint int_lin_le([1, 1, -1], [a, b, c], 2);"
    if kind == "set":
        text = declared(SETS, "set of ") + "constraint set_card(a, 2);"
    expected = sorted(map(repr, listed(text + "solve satisfy;")))
    for pick, choice in zip(itertools.cycle(VARIABLE_CHOICES), VALUE_CHOICES * 2):
        found = listed(searched(kind, text, pick, choice), fixed_search=True)
        assert sorted(map(repr, found)) == expected, (pick, choice)


@pytest.mark.parametrize("seed", range(40))
def test_a_search_on_hidden_variables_lists_each_output_once(seed):
    rng, names = random.Random(seed), list("abcde")
    shown = rng.sample(names, rng.randint(1, 3))
    text = "".join(f"var 0..3: {name}{' :: output_var' * (name in shown)};" for name in names)
    for relation in ("le", "ne", rng.choice(("eq", "ne"))):
        weights, terms = rng.choices((-2, -1, 1, 2), k=3), ", ".join(rng.sample(names, 3))
        text += f"constraint int_lin_{relation}({weights}, [{terms}], {rng.randint(0, 3)});"
    choices = f"{rng.choice(VARIABLE_CHOICES)}, {rng.choice(VALUE_CHOICES)}"
    text += f"solve :: int_search([{', '.join(rng.sample(names, 4))}], {choices}, complete)"
    text += f" :: {rng.choice(('restart_none', 'restart_constant(1)'))} satisfy;"
    assert_matches_brute_force(text, without="", fixed_search=True)


def first(text, **options):
    return [output.value for output in run(text, **options).solutions[0].outputs]


@pytest.mark.parametrize("choice", [name for name in VALUE_CHOICES if "random" in name])
def test_a_random_choice_follows_the_seed(choice):
    text = searched("int", declared(HOLES), "input_order", choice)
    firsts = [first(text, seed=seed) for seed in range(40)]
    assert {first[0] for first in firsts} == set(HOLES[0])
    assert first(text, seed=7) == firsts[7]


@pytest.mark.parametrize(("choice", "value"), [("median", 3), ("middle", 9), ("max", 17)])
def test_a_sum_is_searched_on_its_declared_domain(choice, value):
    text = f"""var 0..10: x; var 0..10: y; var {{1, 2, 3, 9, 17}}: s :: output_var;
        constraint int_lin_eq([1, 1, -1], [x, y, s], 0) :: defines_var(s);
        solve :: int_search([s], input_order, indomain_{choice}, complete) satisfy;"""
    assert first(text) == [value]


@pytest.mark.parametrize("top", [4, 40])
def test_a_product_with_a_boolean_is_searched(top):
    text = f"""var 2..{top}: x; var 0..1: bit; var 0..99: p :: output_var;
        constraint int_times(bit, x, p) :: defines_var(p);
        solve :: int_search([p], input_order, indomain_max, complete) satisfy;"""
    assert first(text) == [top]
    assert listed(text) == [[value] for value in (*range(top, 1, -1), 0)]


@pytest.mark.parametrize("options", [{}, {"fixed_search": True}])
def test_the_first_solution_is_the_annotations_even_after_many_failures(options):
    size = 14
    pairs = list(itertools.combinations(range(size), 2))
    text = "".join(f"var 1..{size}: q{row} :: output_var;" for row in range(size))
    for (a, b), sign in itertools.product(pairs, (-1, 0, 1)):
        text += f"constraint int_lin_ne([1, -1], [q{a}, q{b}], {sign * (b - a)});"
    queens = ", ".join(f"q{row}" for row in range(size))
    text += f"solve :: int_search([{queens}], input_order, indomain_min, complete) satisfy;"
    assert first(text, **options) == [1, 3, 5, 7, 12, 10, 13, 4, 14, 9, 2, 6, 8, 11]
