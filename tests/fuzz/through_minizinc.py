"""Random MiniZinc models over the globals, solved through mznlib and by Gecode on `-G std`."""

from random import Random

from tests.support.commands import run_minizinc

from .judge import Disagreement


class _Model:
    """Declares what a call needs, with index sets that need not start at 1."""

    def __init__(self, random):
        self.random = random
        self.declarations = []
        self.length = random.randint(1, 3)

    def first_index(self):
        return self.random.choice((1, 1, 0, -2, 3))

    def array(self, entries, first=None):
        first = self.first_index() if first is None else first
        return f"array1d({first}..{first + len(entries) - 1}, [{', '.join(map(str, entries))}])"

    def numbers(self, lo, hi, length=None, first=None):
        return self.array(
            [self.random.randint(lo, hi) for _ in range(length or self.length)], first
        )

    def variable(self, domain):
        name = f"x{len(self.declarations)}"
        self.declarations.append(f"var {domain}: {name};")
        return name

    def integers(self, lo, hi, length=None, first=None, constant_share=0.15):
        entries = []
        for _ in range(length or self.length):
            if self.random.random() < constant_share or len(self.declarations) >= 6:
                entries.append(self.random.randint(lo, hi))
            elif entries and self.random.random() < 0.1:
                entries.append(self.random.choice(entries))
            else:
                entries.append(self.variable(f"{lo}..{hi}"))
        return self.array(entries, first)

    def booleans(self, length):
        return self.array([self.variable("bool") for _ in range(length)])

    def subset(self, lo, hi):
        return f"{{{','.join(str(v) for v in range(lo, hi + 1) if self.random.random() < 0.6)}}}"

    def matrix(self, rows, columns, entry, first=1):
        entries = ",".join(str(entry()) for _ in range(rows * columns))
        return f"array2d(1..{rows}, {first}..{first + columns - 1}, [{entries}])"


def _all_different(model):
    xs = model.integers(0, 3, model.length + 1)
    exceptions = (
        f"alldifferent_except_0({xs})",
        f"alldifferent_except({xs}, {model.subset(0, 3)})",
    )
    return model.random.choice((f"all_different({xs})", *exceptions))


def _inverse(model):
    f_first, g_first, last = model.first_index(), model.first_index(), model.length - 1
    fs = model.integers(g_first - 1, g_first + last, first=f_first)
    return f"inverse({fs}, {model.integers(f_first, f_first + last, first=g_first)})"


def _circuit(model):
    first, length = model.first_index(), model.length + 1
    successors = model.integers(first, first + length - 1, length, first)
    return f"{model.random.choice(('circuit', 'subcircuit'))}({successors})"


def _table(model):
    first, random = model.first_index(), model.random
    if random.random() < 0.3:
        xs = model.array([model.variable("bool") for _ in range(model.length)], first)
        rows = model.matrix(3, model.length, lambda: random.choice(("true", "false")), first)
    else:
        xs = model.integers(0, 2, first=first)
        rows = model.matrix(6, model.length, lambda: random.randint(0, 3), first)
    return f"table({xs}, {rows})"


def _regular(model):
    xs, final = model.integers(0, 3, model.length + 1), model.subset(1, 3)
    form = model.random.choice(("count", "set", "nfa"))
    if form == "nfa":
        targets = model.matrix(3, 2, lambda: model.subset(1, 3))
        return f"regular_nfa({xs}, 3, 2, {targets}, 1, {final})"
    first = model.random.randint(0, 2) if form == "set" else 1
    targets = model.matrix(3, 2, lambda: model.random.randint(0, 3), first)
    alphabet = f"{first}..{first + 1}" if form == "set" else 2
    return f"regular({xs}, 3, {alphabet}, {targets}, 1, {final})"


def _mdd(model):
    name = model.random.choice(("mdd", "mdd_nondet"))
    first = "{0}, {1,2}" if name == "mdd" else f"{model.subset(0, 2)}, {model.subset(0, 2)}"
    labels = f"[{first}, {model.subset(0, 2)}, {model.subset(0, 2)}]"
    xs = model.integers(0, 3, 2, 1)
    return f"{name}({xs}, 3, [1,2,2], 4, [1,1,2,3], {labels}, [2,3,0,0])"


def _scheduling(model):
    first = model.first_index()
    starts = model.integers(-1, 2, first=first)
    durations, usages = (model.integers(0, 2, first=first, constant_share=0.7) for _ in range(2))
    if model.random.random() < 0.5:
        return f"cumulative({starts}, {durations}, {usages}, {model.variable('0..3')})"
    return f"{model.random.choice(('disjunctive', 'disjunctive_strict'))}({starts}, {durations})"


def _diffn(model):
    first = model.first_index()
    arrays = [model.integers(0, 2, 2, first, share) for share in (0.1, 0.1, 0.7, 0.7)]
    return f"{model.random.choice(('diffn', 'diffn_nonstrict'))}({', '.join(arrays)})"


def _cardinality(model):
    first, closed = model.first_index(), model.random.choice(("", "_closed"))
    xs, cover = model.integers(0, 3), model.numbers(0, 3, 2, first)
    counts = model.integers(0, 2, 2, first)
    if model.random.random() < 0.5:
        counts = f"{model.numbers(0, 1, 2, first)}, {model.numbers(1, 2, 2, first)}"
    return f"global_cardinality{closed}({xs}, {cover}, {counts})"


def _count(model):
    relation = model.random.choice(("eq", "neq", "geq", "gt", "leq", "lt"))
    value = model.random.choice((1, model.variable("0..2")))
    return f"count_{relation}({model.integers(0, 2)}, {value}, {model.variable('-1..3')})"


def _packing(model):
    first, item_first = model.first_index(), model.first_index()
    weights = model.numbers(0, 3, first=item_first)
    items = f"{model.integers(first - 1, first + 1, first=item_first)}, {weights}"
    form = model.random.choice(("plain", "capa", "load"))
    if form == "load":
        return f"bin_packing_load({model.integers(0, 4, 2, first)}, {items})"
    if form == "capa":
        return f"bin_packing_capa({model.numbers(0, 5, 2, first)}, {items})"
    return f"bin_packing(3, {items})"


def _knapsack(model):
    first = model.first_index()
    weights, profits = model.numbers(0, 3, first=first), model.numbers(0, 3, first=first)
    totals = f"{model.variable('0..5')}, {model.variable('1..9')}"
    return f"knapsack({weights}, {profits}, {model.integers(-1, 2, first=first)}, {totals})"


def _lex(model):
    make = model.random.choice((model.booleans, lambda length: model.integers(0, 2, length)))
    name = model.random.choice(("lex_less", "lex_lesseq", "lex_greater"))
    return f"{name}({make(model.length)}, {make(model.random.randint(1, 3))})"


def _precedence(model):
    xs, chain = model.integers(0, 3, model.length + 1), model.random.sample(range(4), 3)
    calls = (f"value_precede({chain[0]}, {chain[1]}, {xs})", f"value_precede_chain({chain}, {xs})")
    return model.random.choice((*calls, f"seq_precede_chain({xs})"))


def _function(model):
    xs, result = model.integers(-2, 2), model.variable("-3..4")
    x, y = model.variable("-2..3"), model.variable("0..2")
    grid = model.matrix(2, 2, lambda: model.random.choice((result, -1, 2, 3)), 0)
    terms = (f"max({xs})", f"min({xs})", f"{xs}[{x}]", f"{grid}[{x}, {y}]", f"pow({x}, 3)")
    return f"{result} = {model.random.choice((*terms, f'{y} div {x}', f'{x} mod {y}'))}"


# The standard library has no reified form of some globals, so Gecode cannot judge those.
_PLAIN_CALLS = (_circuit, _table, _regular, _mdd)
_CALLS = (
    *(_all_different, _inverse, _scheduling, _diffn, _cardinality, _count, _packing, _knapsack),
    *(_lex, _precedence, _function, *_PLAIN_CALLS),
)


def generate_model(seed):
    model = _Model(Random(seed))
    make = _CALLS[seed % len(_CALLS)]
    call = make(model)
    if make not in _PLAIN_CALLS and model.random.random() < 0.5:
        switch = model.variable("bool")
        call = model.random.choice((f"not ({call})", f"{switch} <-> {call}", f"{switch} -> {call}"))
    return "\n".join(['include "globals.mzn";', *model.declarations, f"constraint {call};\n"])


def judge_model(text, path):
    """A Disagreement, or None. Raises LookupError if Gecode gives no answer to compare with."""
    path.write_text(text)
    arguments = ("-a", "--output-mode", "dzn", path)
    reference = run_minizinc("-G", "std", *arguments, solver="gecode")
    if reference.returncode:
        raise LookupError(reference.stderr)
    ours = run_minizinc(*arguments)
    if ours.returncode:
        return Disagreement("error", ours.stderr)
    expected, found = (set(run.stdout.split("----------\n")) for run in (reference, ours))
    if expected != found:
        return Disagreement("other solutions", f"lost {expected - found}, false {found - expected}")
    return None
