"""Random calls of MiniZinc's globals, plain, negated and reified, with optional arguments too."""

from random import Random

from .minizinc_judge import CONTEXTS, Model, Optional

_MOST_ASSIGNMENTS = 600
_HORIZONS = (((), ()), ((), ()), ((6000,), (6001,)), ((), (9000,)))  # further starts and durations


class _Draft:
    """Declares what a call needs, with index sets that need not start at 1."""

    def __init__(self, random):
        self.random = random
        self.domains = {}
        self.assignments = 1
        self.has_options = False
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

    def variable(self, lo, hi, is_optional=False, extra=()):
        """A new variable, or a constant if brute force has no room for one."""
        values = [*range(lo, hi + 1), *extra]
        if len(values) > 2 and self.random.random() < 0.3:
            values.remove(self.random.choice(values))
        if (len(values) + is_optional) * self.assignments > _MOST_ASSIGNMENTS:
            return self.random.choice(values)
        self.assignments *= len(values) + is_optional
        name = f"x{len(self.domains)}"
        self.domains[name] = Optional(values) if is_optional else values
        return name

    def integers(
        self, lo, hi, length=None, first=None, constant_share=0.15, *, extra=(), is_optional=False
    ):
        self.has_options |= is_optional
        entries = []
        for _ in range(length or self.length):
            if self.random.random() < constant_share:
                entries.append(
                    self.random.choice([*range(lo, hi + 1), *extra, *["<>"] * is_optional])
                )
            elif entries and self.random.random() < 0.1:
                entries.append(self.random.choice(entries))
            else:
                entries.append(self.variable(lo, hi, is_optional, extra))
        return self.array(entries, first)

    def booleans(self, length, first=None):
        return self.array([f"{self.variable(0, 1)} > 0" for _ in range(length)], first)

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
        xs = model.booleans(model.length, first)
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


def _tasks(model, first):
    """Starts, perhaps optional, and durations. Some horizons pass 5,000, where forms change."""
    is_optional, (far, long) = model.random.random() < 0.6, model.random.choice(_HORIZONS)
    starts = model.integers(-1, 2, model.length + 1, first, extra=far, is_optional=is_optional)
    return starts, model.integers(0, 2, model.length + 1, first, 0.6, extra=long)


def _cumulative(model):
    first, capacity = model.first_index(), model.variable(1, 3)
    usages = model.integers(0, 2, model.length + 1, first, 0.8)
    return f"cumulative({', '.join(_tasks(model, first))}, {usages}, {capacity})"


def _disjunctive(model):
    name = model.random.choice(("disjunctive", "disjunctive_strict"))
    return f"{name}({', '.join(_tasks(model, model.first_index()))})"


def _cumulatives(model):
    """As MiniZinc 2.10's `cumulatives` calls it. 2.6.4 has no such global."""
    first, machine, count = model.first_index(), model.first_index(), model.length + 1
    tasks = ", ".join(_tasks(model, first))
    usages = model.integers(model.random.choice((0, 0, -1)), 2, count, first, 0.8)
    machines = model.integers(machine, machine + 1, count, first, 0.5)
    bounds = model.integers(-1, 3, 2, machine, 0.7)
    is_upper = model.random.choice(("true", "true", "false"))
    name = "fzn_cumulatives" + "_opt" * model.has_options
    return f"{name}({tasks}, {usages}, {machines}, {bounds}, {is_upper}, {machine})"


def _span(model):
    first, whole = model.first_index(), f"{model.variable(0, 1, True)}, {model.variable(0, 3)}"
    starts = model.integers(0, 1, first=first, is_optional=True)
    durations = model.integers(0, 2, first=first, constant_share=0.7)
    return f"{model.random.choice(('span', 'alternative'))}({whole}, {starts}, {durations})"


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
    value = model.random.choice((1, model.variable(0, 2)))
    return f"count_{relation}({model.integers(0, 2)}, {value}, {model.variable(-1, 3)})"


def _packing(model):
    first, item_first = model.first_index(), model.first_index()
    weights = model.numbers(0, 3, first=item_first)
    is_optional = model.random.random() < 0.4
    bins = model.integers(first - 1, first + 2, first=item_first, is_optional=is_optional)
    items = f"{bins}, {weights}"
    # MiniZinc 2.6.4 has no wrapper for the optional forms.
    name = "fzn_bin_packing_{}_opt" if is_optional else "bin_packing_{}"
    form = model.random.choice(("capa", "load", "capa" if is_optional else "plain"))
    if form == "load":
        return f"{name.format(form)}({model.integers(0, 4, 2, first)}, {items})"
    if form == "capa":
        return f"{name.format(form)}({model.numbers(0, 5, 2, first)}, {items})"
    return f"bin_packing(3, {items})"


def _knapsack(model):
    first = model.first_index()
    weights, profits = model.numbers(0, 3, first=first), model.numbers(0, 3, first=first)
    totals = f"{model.variable(0, 5)}, {model.variable(1, 9)}"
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
    xs, result = model.integers(-2, 2), model.variable(-3, 4)
    x, y = model.variable(-2, 3), model.variable(0, 2)
    grid = model.matrix(2, 2, lambda: model.random.choice((result, -1, 2, 3)), 0)
    calls = (
        *(f"{name}({result}, {xs})" for name in ("maximum", "minimum")),
        *(f"is_{name}({x}, {y}, {result})" for name in ("quotient", "remainder")),
        f"is_cube({x}, {result})",
        f"is_entry({xs}, {x}, {result})",
        f"is_cell({grid}, {x}, {y}, {result})",
    )
    return model.random.choice(calls)


_CALLS = (
    *(_all_different, _inverse, _circuit, _table, _regular, _mdd, _cardinality, _count, _knapsack),
    *(_lex, _precedence, _function, _diffn, _packing, _packing, _span, _cumulatives),
    *(_cumulative, _cumulative, _disjunctive),
)


def generate_model(seed):
    draft = _Draft(Random(seed))
    call = _CALLS[seed % len(_CALLS)](draft)
    context = draft.random.choice(["{}", "{}", *CONTEXTS])
    return Model(draft.domains, call, context)
