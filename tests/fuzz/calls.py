"""Random calls of every constraint that the solver accepts."""

from operator import mul

from fzn2amo.flatzinc.semantics import MEANINGS
from fzn2amo.flatzinc.signatures import SAME_LENGTH, SIGNATURES
from fzn2amo.intset import IntSet

from .oracle import FUNCTIONS, variables_in

GLOBALS = sorted(name for name in MEANINGS if name.startswith("fzn"))
# tests/floats has the random models for floats.
BUILTINS = sorted(name for name in MEANINGS if name not in GLOBALS and "float" not in name)
ARITHMETIC = sorted(FUNCTIONS)

_ATTEMPTS = 5
_RECIPES = {}


def post_call(builder, name):
    """Post a random call of this constraint, trying for one that has solutions."""
    stem = name.removesuffix("_reif").removesuffix("_imp")
    stem = stem if stem in _RECIPES else name
    table, count = builder.table, len(builder.constraints)
    for _ in range(_ATTEMPTS):
        arguments = list(_RECIPES.get(stem, _by_signature)(builder, stem))
        if stem != name:
            arguments.append(builder.operand("bool"))
        position = FUNCTIONS[name][0] if name in FUNCTIONS else -1
        if name in FUNCTIONS and builder.chance(0.7):
            arguments[position] = builder.new_variable("int")
        # The annotation is only a hint, so any variable may carry it.
        candidates = variables_in(arguments if builder.chance(0.1) else [arguments[position]])
        defines = builder.random.choice(candidates) if candidates and builder.chance(0.8) else None
        if name == "int_lin_eq" and arguments[0] and arguments[0][-1] and builder.chance(0.5):
            defines = arguments[1][-1] = builder.new_variable("int")
            arguments[0][-1] = builder.random.choice((-1, -1, 1, 2))
        if builder.post(name, *arguments, defines=defines):
            return
        # The views of a call that failed would only use up room.
        builder.table = table
        del builder.constraints[count:]


def _recipe(*names):
    def register(make):
        _RECIPES.update(dict.fromkeys(names, make))
        return make

    return register


def _length(builder, most=4):
    return 0 if builder.chance(0.05) else builder.random.randint(1, most)


def _array(builder, length, lo=-4, hi=5, kind="int"):
    return [builder.operand(kind, lo, hi) for _ in range(length)]


def _numbers(builder, length, lo, hi):
    return [builder.random.randint(lo, hi) for _ in range(length)]


def _subset(builder, lo, hi):
    return IntSet.of(value for value in range(lo, hi + 1) if builder.chance(0.6))


def _by_signature(builder, name):
    lo, hi = (0, 3) if name in GLOBALS else builder.random.choice(((-4, 5), (-4, 5), (0, 20)))
    shared_length = _length(builder)
    for position, type_ in enumerate(SIGNATURES[name]):
        kind = type_.removeprefix("var ").removesuffix("[]")
        make = builder.operand if type_.startswith("var") else builder.constant
        if type_.endswith("[]"):
            is_shared = position in SAME_LENGTH.get(name, ()) or builder.chance(0.6)
            yield [
                make(kind, lo, hi) for _ in range(shared_length if is_shared else _length(builder))
            ]
        else:
            yield make(kind, lo, hi)


@_recipe("int_lin_eq", "int_lin_ne", "int_lin_le", "bool_lin_le")
def _linear(builder, name):
    terms = _array(builder, _length(builder, 5), kind=name.partition("_")[0])
    weights = [builder.number() for _ in terms]
    return weights, terms, sum(map(mul, weights, map(builder.sample, terms)))


@_recipe("int_mod")
def _congruences(builder, name):
    """Sometimes a second remainder of one dividend, by another constant."""
    if builder.chance(0.6):
        return _by_signature(builder, name)
    dividend, moduli = builder.operand("int", -15, 25), _numbers(builder, 2, -3, 6)
    builder.post(name, dividend, moduli[0], builder.random.randint(-1, 2))
    return dividend, moduli[1], builder.random.randint(-1, 2)


@_recipe(*(name for name in BUILTINS if name.endswith("_element")))
def _element(builder, name):
    kind = name.split("_")[-2]
    if len(builder.table.rows) * 4 <= builder.room and builder.chance(0.4):
        rows, columns = _numbers(builder, 2, 2, 3)
        length, index = rows * columns, builder.new_variable("int")
        spans = IntSet.span(1, rows), IntSet.span(builder.random.randint(0, 1), columns)
        terms = [*(builder.new_variable("int", span) for span in spans), index]
        if not builder.post("int_lin_eq", [columns, 1, -1], terms, columns, defines=index):
            index = builder.operand("int", 1, length)
    else:
        length = _length(builder, 6)
        index = builder.operand("int", 0, length + 1)
    make = builder.operand if "_var_" in name else builder.constant
    return index, [make(kind) for _ in range(length)], builder.operand(kind)


@_recipe("fzn2amo_circuit", "fzn2amo_subcircuit")
def _circuit(builder, name):
    length, first = _length(builder, 5), builder.random.randint(-1, 2)
    return _positions(builder, length, first, length), first


@_recipe("fzn_alldifferent_except")
def _different_except(builder, name):
    """Often with only the lowest value exempt, and too few others."""
    if builder.chance(0.5):
        return _by_signature(builder, name)
    return _positions(builder, builder.random.randint(3, 4), 0, 3), IntSet.span(0, 0)


@_recipe("fzn2amo_connected", "fzn2amo_dreachable")
def _graph(builder, name):
    size = _length(builder, 4)
    count = builder.random.randint(0, size + 1) if size else 0
    ends = [_numbers(builder, count, 1, size) for _ in range(2)]
    lengths = [count, size, size] if name == "fzn2amo_dreachable" else [count, size]
    return *ends, *[_array(builder, length, kind="bool") for length in lengths]


@_recipe("fzn2amo_inverse")
def _inverse(builder, name):
    length, (f_first, g_first) = _length(builder, 3), _numbers(builder, 2, -1, 2)
    fs = _positions(builder, length, g_first, length)
    gs = _positions(builder, length + builder.chance(0.1), f_first, length)
    return fs, f_first, gs, g_first


def _positions(builder, length, first, count):
    """Mostly new variables over a whole index set, since little else leaves a solution."""
    last = first + max(count - 1, 0)
    return [
        (builder.chance(0.8 - builder.view_share) and builder.fresh("int", first, last))
        or builder.operand("int", first - builder.chance(0.2), last + builder.chance(0.2))
        for _ in range(length)
    ]


@_recipe("fzn2amo_table_int", "fzn2amo_table_bool")
def _table(builder, name):
    kind = name.rpartition("_")[2]
    xs = _array(builder, _length(builder), 0, 3, kind)
    cells = [
        builder.sample(x) if builder.chance(0.5) else builder.constant(kind, 0, 3)
        for _ in range(_length(builder, 12))
        for x in xs
    ]
    return xs, cells


@_recipe("fzn2amo_regular", "fzn2amo_regular_nfa")
def _regular(builder, name):
    states, symbols = _numbers(builder, 2, 1, 3)
    first = builder.random.randint(-1, 2)
    alphabet = IntSet.span(first, first + symbols - 1)
    if name.endswith("nfa"):
        targets = [_subset(builder, 1, states) for _ in range(states * symbols)]
    else:
        targets = _numbers(builder, states * symbols, 0, states)
    xs = _positions(builder, _length(builder, 5), first, symbols)
    initial = builder.random.randint(1, states)
    return xs, states, alphabet, targets, initial, _subset(builder, 1, states)


@_recipe("fzn_mdd", "fzn_mdd_nondet")
def _mdd(builder, name):
    xs = _positions(builder, builder.random.randint(1, 4), 0, 3)
    levels = [1] + [n + 2 for n in range(len(xs) - 1) for _ in range(builder.random.randint(1, 3))]
    edges = []
    for tail, level in enumerate(levels, 1):
        heads = [node for node, other in enumerate(levels, 1) if other == level + 1] or [0]
        unused = IntSet.span(0, 2)
        for _ in range(builder.random.randint(1, 3)):
            label = _subset(builder, 0, 2) & unused
            edges.append((tail, label, builder.random.choice(heads)))
            unused = unused if name.endswith("nondet") else unused - label
    return xs, len(levels), levels, len(edges), *map(list, zip(*edges, strict=True))


def _sizes(builder, length):
    """Durations, demands or widths: often constant, sometimes zero, seldom negative."""
    return [
        builder.operand("int", -builder.chance(0.1), 3)
        if builder.chance(0.3 + builder.view_share)
        else abs(builder.number(0, 3))
        for _ in range(length)
    ]


@_recipe("fzn_cumulative", "fzn_disjunctive", "fzn_disjunctive_strict")
def _schedule(builder, name):
    length = _length(builder)
    durations = _sizes(builder, length)
    resource = (_sizes(builder, length), builder.operand("int", 0, 5)) if "cumul" in name else ()
    return _array(builder, length, -1, 5), durations, *resource


@_recipe("fzn_diffn", "fzn_diffn_nonstrict")
def _boxes(builder, name):
    length = _length(builder, 3)
    sizes = _sizes(builder, length), _sizes(builder, length)
    return _array(builder, length, 0, 3), _array(builder, length, -1, 2), *sizes


@_recipe("fzn_global_cardinality_low_up")
def _cardinalities(builder, name):
    count = _length(builder, 3)
    limits = _numbers(builder, count, -1, 1), _numbers(builder, count, 0, 3)
    return _array(builder, _length(builder, 5), 0, 3), _numbers(builder, count, 0, 3), *limits


@_recipe("fzn2amo_bin_packing_load", "fzn2amo_bin_packing_capa")
def _bins(builder, name):
    count, first = _length(builder, 3), builder.random.randint(-1, 2)
    loads = (
        _array(builder, count, 0, 5) if name.endswith("load") else _numbers(builder, count, 0, 7)
    )
    bins = _positions(builder, _length(builder), first, count)
    return loads, first, bins, [abs(builder.number(0, 3)) for _ in bins]
