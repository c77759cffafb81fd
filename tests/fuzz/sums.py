"""Weighted sums over literals whose at-most-one relations are hidden, overlap or are partial."""

from itertools import combinations
from operator import mul

from fzn2amo.intset import IntSet


def post_sums(builder):
    """Give the terms, for an objective to use."""
    terms = []
    if builder.room > 1000 and builder.chance(0.3):
        terms.append(builder.new_variable("int", IntSet.span(-3, 66)))
        builder.table = builder.table.extended(terms)
    while len(builder.table.rows) * 8 <= builder.room and len(terms) < 24 and builder.table.rows:
        terms += builder.random.choice(_GROUPS)(builder, builder.random.randint(2, 4))
    terms = [term for term in terms if term in builder.table.positions]
    flags = builder.known("bool")
    for _ in range(builder.random.randint(0, 3) if len(flags) > 1 else 0):
        _post_mutex(builder, *builder.random.sample(flags, 2))
    for _ in range(builder.random.randint(1, 3)):
        _post_sum(builder, terms)
    return terms


def weighted(builder, terms):
    """Weights and some of the terms, a few of them twice."""
    random = builder.random
    chosen = [term for term in terms if builder.chance(0.85)]
    chosen += random.choices(chosen, k=1) if chosen and builder.chance(0.2) else []
    if builder.chance(0.5):
        random.shuffle(chosen)
    largest = random.choice((1, 3, 9, 9, 60, 5000))
    negative_share = random.choice((0, 0, 0.3, 1))
    signs = [-1 if builder.chance(negative_share) else 1 for _ in chosen]
    return [sign * builder.number(1, largest) for sign in signs], chosen


def _post_sum(builder, terms):
    weights, chosen = weighted(builder, terms)
    rows = builder.random.choices(builder.table.rows, k=2) if builder.table.rows else []
    totals = [
        sum(map(mul, weights, [row[builder.table.positions[x]] for x in chosen])) for row in rows
    ]
    for limit in totals[: builder.random.choice((1, 1, 2))]:
        name = "int_lin_" + builder.random.choice(("le", "le", "le", "le", "eq", "ne"))
        limit -= builder.chance(0.3)
        if builder.chance(0.7):
            builder.post(name, weights, chosen, limit)
        else:
            suffix = builder.random.choice(("_reif", "_imp"))
            builder.post(name + suffix, weights, chosen, limit, builder.operand("bool"))


def _post_mutex(builder, left, right):
    negated = [flag for flag in (left, right) if builder.chance(0.8)]
    builder.post("bool_clause", [flag for flag in (left, right) if flag not in negated], negated)


def _as_terms(builder, flags):
    terms = []
    for flag in filter(None, flags):
        term = builder.new_variable("int", IntSet.span(0, 1))
        builder.post("bool2int", flag, term, defines=term)
        terms.append(term)
    return terms


def _flags(builder, size):
    """New Booleans, and perhaps one of another group."""
    known = builder.known("bool")
    shared = [builder.random.choice(known)] if known and builder.chance(0.3) else []
    return shared + [builder.new_variable("bool") for _ in range(size - len(shared))]


def _pairwise(builder, size):
    flags, sign = _flags(builder, size), builder.random.choice((1, 1, -1))
    for pair in combinations(flags, 2):
        if builder.chance(0.95):
            builder.post("bool_clause", *([], list(pair))[::sign])
    if builder.chance(0.5):
        builder.post("bool_clause", *(flags, [])[::sign])
    return _as_terms(builder, flags)


def _own_group(builder, size):
    """A sum is the only source of the at-most-one, and perhaps only under a guard."""
    terms = _as_terms(builder, _flags(builder, size))
    weights = [builder.random.randint(5, 9) for _ in terms]
    if builder.chance(0.3):
        builder.post("int_lin_le_imp", weights, terms, 9, builder.operand("bool"))
    else:
        builder.post("int_lin_le", weights, terms, 9)
    return terms


def _counted(builder, size):
    terms = _as_terms(builder, _flags(builder, size))
    name = builder.random.choice(("int_lin_le", "int_lin_eq"))
    builder.post(name, [1] * len(terms), terms, builder.random.choice((1, 1, 1, 2, size - 1)))
    return terms


def _integer(builder, size):
    variable = builder.new_variable("int", IntSet.of(builder.random.sample(range(-2, 6), size)))
    builder.table = builder.table.extended([variable])
    return variable


def _comparisons(builder, size):
    variable = _integer(builder, size)
    names = ("int_eq_reif",) * 4 + ("int_eq_imp", "int_ne_reif", "int_le_reif")
    flags = [
        builder.define(builder.random.choice(names), variable, value, kind="bool")
        for value in variable.domain
    ]
    return _as_terms(builder, flags) + [variable] * builder.chance(0.3)


def _lookup(builder, size):
    index = builder.new_variable("int", IntSet.span(1, size))
    term = builder.define("array_int_element", index, [builder.number(0, 9) for _ in range(size)])
    if term and builder.chance(0.4):
        (switch,) = _as_terms(builder, _flags(builder, 1))
        if switch in builder.table.positions:
            term = builder.define("int_times", switch, term)
    return [term]


def _loose(builder, size):
    return (
        [_integer(builder, size)] if builder.chance(0.5) else _as_terms(builder, _flags(builder, 2))
    )


_GROUPS = (_pairwise, _own_group, _counted, _comparisons, _lookup, _loose)
