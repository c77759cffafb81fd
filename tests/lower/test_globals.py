"""Each native global against brute force, on seeded calls with awkward arguments."""

import random

import pytest

from fzn2amo.decompose import circuit, no_overlap
from fzn2amo.flatzinc.signatures import SIGNATURES
from tests.support.solving import assert_matches_brute_force

CASES = 25
SEARCH_SPACE = 600


class Call:
    """Draws the arguments of one call, and keeps the variables few enough for brute force."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.declarations = []
        self.names = {"int": [], "bool": [], "set": []}
        self.space = 1

    def number(self, lo, hi):
        return self.random.randint(lo, hi)

    def numbers(self, count, lo, hi):
        return [self.number(lo, hi) for _ in range(count)]

    def length(self, most=4):
        return self.random.choice([0, 1, *[2, 3, most] * 3])

    def subset(self, lo, hi, share=0.5):
        return {value for value in range(lo, hi + 1) if self.random.random() < share}

    def declare(self, kind, domain, size):
        name = f"x{len(self.declarations)}"
        self.declarations.append(f"var {domain}: {name} :: output_var;")
        self.names[kind].append(name)
        self.space *= size
        return name

    def integer(self, lo, hi):
        """A constant, a repeated variable, or a new one with gaps in its domain."""
        draw = self.random.random()
        domain = self.subset(lo, hi, 0.85) or {lo}
        if draw < 0.12 and self.names["int"]:
            return self.random.choice(self.names["int"])
        if draw < 0.24 or self.space * len(domain) > SEARCH_SPACE:
            return self.number(lo, hi)
        return self.declare("int", text(domain), len(domain))

    def integers(self, count, lo, hi):
        return [self.integer(lo, hi) for _ in range(count)]

    def columns(self, count, *ranges):
        """Arrays that are filled row by row, so that each gets its share of the variables."""
        rows = [[self.integer(*bounds) for bounds in ranges] for _ in range(count)]
        return [[row[index] for row in rows] for index in range(len(ranges))]

    def booleans(self, count):
        return [
            self.random.choice([True, False, *self.names["bool"]])
            if self.random.random() < 0.25
            else self.declare("bool", "bool", 2)
            for _ in range(count)
        ]

    def model(self, name, arguments):
        call = f"constraint {name}({', '.join(map(text, arguments))});"
        return "\n".join([*self.declarations, call, "solve satisfy;"])


def text(argument):
    if isinstance(argument, list):
        return f"[{', '.join(map(text, argument))}]"
    if isinstance(argument, set):
        return f"{{{', '.join(map(str, sorted(argument)))}}}"
    return str(argument).lower()


def inverse(call):
    count, f_first, g_first = call.length(2), call.number(-1, 1), call.number(-1, 1)
    fs = call.integers(count, g_first, g_first + count - call.number(0, 1) * (count > 0))
    gs = call.integers(count + (call.number(0, 9) == 0), f_first, f_first + count)
    return fs, f_first, gs, g_first


def successors(call):
    count, first = call.length(), call.number(-2, 1)
    return call.integers(count, first - (call.number(0, 3) == 0), first + count - 1), first


def table(call):
    width = call.length()
    return call.integers(width, -1, 2), call.numbers(width * call.number(0, 25), -1, 3)


def boolean_table(call):
    width = call.length()
    return call.booleans(width), [bool(n) for n in call.numbers(width * call.number(0, 9), 0, 1)]


def automaton(call, draw_target):
    states = call.number(1, 4)
    symbols = call.subset(-1, 2) | {0}
    targets = [draw_target(states) for _ in range(states * len(symbols))]
    xs = call.integers(call.length(5), min(symbols), max(symbols) + call.number(0, 1))
    return xs, states, symbols, targets, call.number(1, states), call.subset(1, states, 0.7)


def diagram(call, deterministic):
    xs = call.integers(call.number(1, 4), -1, 2)
    levels = [1, *(level for level in range(2, len(xs) + 1) for _ in range(call.number(1, 3)))]
    edges = []
    for tail, level in enumerate(levels, 1):
        heads = [node for node, depth in enumerate(levels, 1) if depth == level + 1] or [0]
        taken = set()
        for _ in range(call.number(1, 3)):
            label = call.subset(-2, 2) - taken
            taken |= label if deterministic else set()
            edges.append((tail, label, call.random.choice(heads)))
    call.random.shuffle(edges)
    return xs, len(levels), levels, len(edges), *map(list, zip(*edges, strict=True))


def cumulative(call):
    capacity = call.integer(-1, 3) if call.number(0, 2) == 0 else call.number(2, 4)
    return *call.columns(call.length(), (-1, 2), (0, 2), (call.number(0, 1), 3)), capacity


def tasks(call):
    return call.columns(call.length(), (-1, 3), (call.random.choice([-1, 0, 1, 1]), 2))


def boxes(call):
    return call.columns(call.length(3), (0, 2), (-1, 1), (0, 2), (call.number(-1, 1), 2))


def cardinality(call):
    cover = call.numbers(call.number(0, 2), -1, 2)
    counts = call.integers(len(cover), -1, 3)
    return call.integers(call.length(), -1, 1), cover, counts


def bounded_cardinality(call):
    size = call.length(3)
    bounds = call.numbers(size, -1, 1), call.numbers(size, 0, 3)
    return call.integers(call.length(), -1, 2), call.numbers(size, -1, 3), *bounds


def packing(call, draw_bins):
    first, count = call.number(-1, 1), call.length(3)
    bins = draw_bins(call.number(0, 2), 0, 4)
    items = call.integers(count, first, first + len(bins))
    return bins, first, items, call.numbers(count, 0, 2)


def integer_words(call):
    xs, ys = call.columns(call.length(3), (-1, 1), (0, 2))
    return xs + call.integers(call.number(0, 1), 0, 1), ys + call.integers(call.number(0, 1), 0, 1)


def boolean_words(call):
    return call.booleans(call.length()), call.booleans(call.length())


def set_literal(call):
    count = call.length(3)
    members = call.declare("set", "set of 0..2", 8)
    return call.booleans(count), call.integers(count, 0, 3), members


def graph(call, node_arrays):
    size = call.number(1, 3)
    count = call.number(0, 3)
    ends = [call.numbers(count, 1, size) for _ in range(2)]
    return *ends, call.booleans(count), *[call.booleans(size) for _ in range(node_arrays)]


ARGUMENTS = {
    "fzn2amo_connected": lambda c: graph(c, 1),
    "fzn2amo_dreachable": lambda c: graph(c, 2),
    "fzn2amo_set_of": set_literal,
    "fzn_all_different_int": lambda c: [c.integers(c.length(), -1, c.number(0, 3))],
    "fzn_alldifferent_except": lambda c: [c.integers(c.length(), -1, 2), c.subset(-1, 3, 0.3)],
    "fzn2amo_inverse": inverse,
    "fzn2amo_circuit": successors,
    "fzn2amo_subcircuit": successors,
    "fzn2amo_table_int": table,
    "fzn2amo_table_bool": boolean_table,
    "fzn2amo_regular": lambda c: automaton(c, lambda states: c.number(0, states)),
    "fzn2amo_regular_nfa": lambda c: automaton(c, lambda states: c.subset(1, states)),
    "fzn_mdd": lambda c: diagram(c, deterministic=True),
    "fzn_mdd_nondet": lambda c: diagram(c, deterministic=False),
    "fzn_cumulative": cumulative,
    "fzn_disjunctive": tasks,
    "fzn_disjunctive_strict": tasks,
    "fzn_diffn": boxes,
    "fzn_diffn_nonstrict": boxes,
    "fzn2amo_global_cardinality": cardinality,
    "fzn_global_cardinality_low_up": bounded_cardinality,
    "fzn2amo_bin_packing_capa": lambda c: packing(c, c.numbers),
    "fzn2amo_bin_packing_load": lambda c: packing(c, c.integers),
    "fzn_lex_less_int": integer_words,
    "fzn_lex_lesseq_int": integer_words,
    "fzn_lex_less_bool": boolean_words,
    "fzn_lex_lesseq_bool": boolean_words,
    "fzn_value_precede_int": lambda c: [*c.numbers(2, 0, 3), c.integers(c.length(), 0, 2)],
    "fzn_value_precede_chain_int": lambda c: [
        c.numbers(c.length(3), -1, 3),
        c.integers(c.length(), 0, 3),
    ],
    "fzn_seq_precede_chain_int": lambda c: [c.integers(c.length(), -1, 3)],
}


def check(name, seeds=range(CASES), **options):
    for seed in seeds:
        call = Call(f"{name} {seed}")
        assert_matches_brute_force(call.model(name, ARGUMENTS[name](call)), **options)


def test_every_global_has_cases():
    assert set(ARGUMENTS) == {name for name in SIGNATURES if name.startswith("fzn")}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_small_domains(name):
    check(name)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_forms_for_wide_domains(name):
    check(name, range(CASES // 2), int_encoding="binary")


@pytest.mark.parametrize("name", ["fzn2amo_circuit", "fzn2amo_subcircuit"])
def test_elimination_that_stops_half_way(name, monkeypatch):
    monkeypatch.setattr(circuit, "_MAX_ELIMINATION_COST", 1)
    check(name)


@pytest.mark.parametrize("name", ["fzn_disjunctive", "fzn_disjunctive_strict"])
def test_disjunctive_by_time(name, monkeypatch):
    monkeypatch.setattr(no_overlap, "_MANY_TASKS", 0)
    check(name)
