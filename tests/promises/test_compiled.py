"""FlatZinc that was compiled with the library of 0.1.0 keeps its meaning.

Each file in compiled/ has the variables a, b, c and d in 0..3, and begins with its MiniZinc source.
The text is from MiniZinc 2.6.4 and the JSON from 2.10. The meanings below share no code with ours.
"""

import re
from itertools import product
from pathlib import Path

import pytest

from tests.support.solving import as_mapping, run

FILES = sorted(Path(__file__).with_name("compiled").iterdir())
WEIGHTS = (1, 2, 3, 2)

# All that the library passed to the solver, but for two on floats, which 0.1.0 refused.
DECLARED = """
    array_int_maximum array_int_minimum bool_clause_reif int_pow_fixed
    fzn2amo_bin_packing_capa fzn2amo_bin_packing_load fzn2amo_circuit fzn2amo_global_cardinality
    fzn2amo_inverse fzn2amo_regular fzn2amo_regular_nfa fzn2amo_subcircuit fzn2amo_table_bool
    fzn2amo_table_int fzn_all_different_int fzn_alldifferent_except fzn_cumulative fzn_diffn
    fzn_diffn_nonstrict fzn_disjunctive fzn_disjunctive_strict fzn_global_cardinality_low_up
    fzn_lex_less_bool fzn_lex_less_int fzn_lex_lesseq_bool fzn_lex_lesseq_int fzn_mdd fzn_mdd_nondet
    fzn_seq_precede_chain_int fzn_value_precede_chain_int fzn_value_precede_int
"""


def loads(bins, weights=WEIGHTS):
    return [
        sum(w for w, chosen in zip(weights, bins, strict=True) if chosen == bin) for bin in range(4)
    ]


def is_subcircuit(successors):
    moving = [node for node in range(4) if successors[node] != node]
    tour = moving[:1]
    for _ in moving:
        tour.append(successors[tour[-1]])
    return sorted(tour[1:]) == moving and tour[:1] == tour[-1:]


def fits(tasks, capacity):
    return all(
        sum(demand for start, length, demand in tasks if start <= time < start + length) <= capacity
        for time in range(8)
    )


def are_apart(start, length, other_start, other_length):
    return start + length <= other_start or other_start + other_length <= start


def precedes(earlier, later, values):
    return later not in values or earlier in values[: values.index(later)]


def spells(pattern):
    return lambda *word: re.fullmatch(pattern, "".join(map(str, word))) is not None


MEANINGS = {
    "all_different": lambda *x: len(set(x)) == 4,
    "all_different_except": lambda *x: x.count(1) <= 1 and x.count(3) <= 1,
    "bin_packing": lambda *x: max(loads(x)) <= 4,
    "bin_packing_capa": lambda *x: all(map(int.__le__, loads(x), (3, 1, 5, 0))),
    "bin_packing_load": lambda a, b, c, d: loads((c, d), (1, 2)) == [0, 0, a, b],
    "circuit": lambda *x: is_subcircuit(x) and all(x[node] != node for node in range(4)),
    "clause": lambda a, b, c, d: (a > 1) == (b > 1 or c <= 1 or d > 1),
    "cumulative": lambda a, b, c, d: fits([(a, 2, 2), (b, c, 1), (1, 2, 1)], d),
    "diffn": lambda a, b, c, d: are_apart(a, c, 1, 3) or are_apart(b, d, 0, 2),
    "diffn_nonstrict": lambda a, b, c, d: c * d == 0 or MEANINGS["diffn"](a, b, c, d),
    "disjunctive": lambda a, b, c, d: c * d == 0 or are_apart(a, c, b, d),
    "disjunctive_strict": lambda a, b, c, d: are_apart(a, c, b, d),
    "global_cardinality": lambda a, b, c, d: (c, d) == ((a, b).count(3), (a, b).count(1)),
    "global_cardinality_low_up": lambda *x: 1 <= x.count(3) <= 2 and x.count(1) <= 1,
    "inverse": spells("2301|3210"),
    "lex_less_bool": lambda a, b, c, d: (a > 1, b > 1) < (c > 1, d > 1),
    "lex_less_int": lambda a, b, c, d: (a, b) < (c, d),
    "lex_lesseq_bool": lambda a, b, c, d: (a > 1, b > 1) <= (c > 1, d > 1),
    "lex_lesseq_int": lambda a, b, c, d: (a, b) <= (c, d),
    "maximum": lambda a, *rest: a == max(rest),
    "mdd": spells("([01]0|[23][13]).."),
    "mdd_nondet": spells("([12]0|[23][13]).."),
    "minimum": lambda a, *rest: a == min(rest),
    "power": lambda a, b, c, d: a**3 == b + 2 * c + d,
    "regular": spells("(1|21)*"),
    "regular_nfa": spells("[12]*2"),
    "regular_set": spells("(0|10)*"),
    "seq_precede_chain": lambda *x: precedes(1, 2, x) and precedes(2, 3, x),
    "sets": lambda a, b, c, d: len({a, b} ^ {c, d}) == 2,
    "subcircuit": lambda *x: is_subcircuit(x),
    "table_bool": lambda a, b, c, d: b <= 1,
    "table_int": spells("(012|331)."),
    "value_precede": lambda *x: precedes(3, 1, x),
    "value_precede_chain": lambda *x: precedes(2, 0, x) and precedes(0, 3, x),
}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_solutions_are_those_of_brute_force(path):
    holds = MEANINGS[path.stem.removesuffix("_reif")]
    rows = list(product(range(4), repeat=4))
    if path.stem.endswith("_reif"):
        expected = [(*row, holds(*row)) for row in rows]
    else:
        expected = [row for row in rows if holds(*row)]
    recorder = run(path.read_text(), all_solutions=True)
    found = [as_mapping(solution.outputs) for solution in recorder.solutions]
    assert recorder.is_exhausted
    assert sorted(tuple(values[name] for name in sorted(values)) for values in found) == expected


def test_every_declared_predicate_is_used():
    text = "".join(path.read_text() for path in FILES)
    assert set(DECLARED.split()) <= set(re.findall(r"^constraint (\w+)", text, re.MULTILINE))
