"""A variable may stand in several places of one constraint, by itself or behind a view."""

import itertools
import random

import pytest

from fzn2amo.flatzinc.reader import parse
from fzn2amo.flatzinc.semantics import MEANINGS
from tests.support.solving import assert_matches_brute_force, solutions

# Each view of x and y, and the constraint that defines it.
VIEWS = {
    "mirror": (lambda x, y: 4 - x, "int_lin_eq([1,1],[x,mirror],4)"),
    "alias": (lambda x, y: x, "int_eq(x,alias)"),
    "looked_up": (lambda x, y: [2, 3, 1][x - 1], "array_int_element(x,[2,3,1],looked_up)"),
    "total": (lambda x, y: x + y - 1, "int_lin_eq([1,1,-1],[x,y,total],1)"),
}


def _subset(rng, hi):
    return "{" + ",".join(str(v) for v in range(1, hi + 1) if rng.random() < 0.45) + "}"


def _numbers(rng, count):
    return [rng.randint(1, 3) for _ in range(count)]


def _nfa(rng, xs):
    targets = ",".join(_subset(rng, 4) for _ in range(12))
    return f"fzn2amo_regular_nfa({xs(4)},4,1..3,[{targets}],1,{_subset(rng, 4)})"


def _mdd(rng, xs):
    layers = [[1], [2, 3], [4, 5, 6], [7, 8], [0]]
    pairs = [pair for two in itertools.pairwise(layers) for pair in itertools.product(*two)]
    tails, heads = map(list, zip(*pairs, strict=True))
    labels = ",".join(_subset(rng, 3) for _ in pairs)
    return f"fzn_mdd_nondet({xs(4)},8,[1,2,2,3,3,3,4,4],{len(pairs)},{tails},[{labels}],{heads})"


CALLS = {
    "nfa": _nfa,
    "mdd": _mdd,
    "table": lambda rng, xs: f"fzn2amo_table_int({xs(3)},{_numbers(rng, 30)})",
    "lex": lambda rng, xs: f"fzn_lex_less_int({xs(3)},{xs(3)})",
    "precede": lambda rng, xs: f"fzn_seq_precede_chain_int({xs(3)})",
    "cardinality": lambda rng, xs: f"fzn2amo_global_cardinality({xs(4)},[1,2],{xs(2)})",
    "packing": lambda rng, xs: f"fzn2amo_bin_packing_load({xs(2)},1,{xs(3)},[1,1,2])",
    "element": lambda rng, xs: f"array_var_int_element({xs(1)[1:-1]},{xs(2)},{xs(1)[1:-1]})",
    "maximum": lambda rng, xs: f"array_int_maximum({xs(1)[1:-1]},{xs(2)})",
    "arithmetic": lambda rng, xs: (
        f"int_{rng.choice(['times', 'div', 'mod', 'pow'])}({xs(3)[1:-1]})"
    ),
    "different": lambda rng, xs: f"fzn_all_different_int({xs(3)})",
    "inverse": lambda rng, xs: f"fzn2amo_inverse({xs(3)},1,{xs(3)},1)",
    "circuit": lambda rng, xs: f"fzn2amo_{rng.choice(['', 'sub'])}circuit({xs(3)},1)",
}


def _holds(constraint, x, y):
    values = {"x": x, "y": y} | {name: view(x, y) for name, (view, _) in VIEWS.items()}

    def value(argument):
        if isinstance(argument, list):
            return list(map(value, argument))
        return values[argument.name] if hasattr(argument, "name") else argument

    return MEANINGS[constraint.name](*map(value, constraint.arguments))


@pytest.mark.parametrize("kind", CALLS)
def test_places_that_share_a_variable(kind):
    header = "var 1..3: x :: output_var; var 1..3: y :: output_var;"
    for name, (_, definition) in VIEWS.items():
        header += f"var 1..5: {name}; constraint {definition} :: defines_var({name});"
    for seed in range(60 if kind in ("nfa", "mdd") else 16):
        rng = random.Random(seed)

        def places(count, rng=rng):
            return "[" + ",".join(rng.choices(["x", "x", "y", *VIEWS], k=count)) + "]"

        text = f"{header} constraint {CALLS[kind](rng, places)}; solve satisfy;"
        call = parse(text).constraints[-1]
        expected = [pair for pair in itertools.product((1, 2, 3), repeat=2) if _holds(call, *pair)]
        found = solutions(text, int_encoding="binary" if seed % 4 == 3 else "auto")
        assert sorted((each["x"], each["y"]) for each in found) == expected, text


def test_a_word_that_narrows_a_later_letter():
    targets = "{2},{},{},{3},{4},{},{},{},{5,6},{6},{},{},{},{7},{},{7},{},{},{},{},{}"
    assert_matches_brute_force(
        f"""var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..3: z :: output_var;
        constraint fzn2amo_regular_nfa([x,x,y,z],7,1..3,[{targets}],1,{{7}}); solve satisfy;"""
    )
