"""Problems that counting or symmetry can settle, written like those of structures.py."""

from itertools import combinations, product

from fzn2amo.intset import IntSet


def _equal(plan, left, right):
    result = plan.variable(plan.value(left) == plan.value(right))
    plan.post("int_eq_reif", left, right, result, defines=result)
    return result


def _choice(plan, value, count):
    """The Booleans of a choice among `1..count`, spelt as an integer or one by one."""
    if plan.spells_integers:
        x = plan.variable(value, IntSet.span(1, count))
        return [_equal(plan, x, other) for other in range(1, count + 1)]
    literals = [plan.variable(value == other) for other in range(1, count + 1)]
    plan.post("bool_clause", literals, [])
    _at_most(plan, literals, 1)
    return literals


def _counted(plan, literals):
    return [plan.result("bool2int", literal) for literal in literals]


def _at_most(plan, literals, most):
    if most == 1 and plan.spells_clauses:
        for pair in combinations(literals, 2):
            plan.post("bool_clause", [], list(pair))
    else:
        plan.post("int_lin_le", [1] * len(literals), _counted(plan, literals), most)


def _choose_spelling(plan):
    plan.spells_integers, plan.spells_clauses = plan.chance(0.6), plan.chance(0.5)


def _wishes(plan, literals):
    """A few, so that most of the symmetry stays."""
    wished = plan.random.sample(literals, min(plan.random.randint(1, 4), len(literals)))
    return plan.total([plan.random.randint(-3, 3) or 1 for _ in wished], _counted(plan, wished))


def fair_roster(plan, count):
    """Each day needs as many people as the plan gives it. The loads should be even."""
    random, people, days = plan.random, 2 + count // 4, 2 + count // 3
    works = [[plan.indicator(plan.chance(0.5)) for _ in range(days)] for _ in range(people)]
    for day in map(list, zip(*works, strict=True)):
        name, sign = random.choice((("int_lin_eq", 1), ("int_lin_eq", 1), ("int_lin_le", -1)))
        plan.post(name, [sign] * people, day, sign * sum(plan.value(day)))
    unit, is_even = random.choice((1, 2, 4)), plan.chance(0.6)
    hours = [unit * (1 if is_even else random.randint(1, 3)) for _ in range(days)]
    loads = [plan.total(hours, row) for row in works]
    match random.randrange(4):
        case 0:
            ends = [plan.result(f"array_int_{end}", loads) for end in ("maximum", "minimum")]
            return plan.total([1, -1], ends)
        case 1:
            costs = [plan.result("int_times", load, load) for load in loads]
        case 2:
            target = random.randint(0, 3 * sum(hours))
            costs = [plan.result("int_abs", plan.total([3], [load], -target)) for load in loads]
        case _:
            gaps = [plan.total([1, -1], list(pair)) for pair in combinations(loads, 2)]
            costs = [plan.result("int_abs", gap) for gap in gaps]
    return plan.total([1 + plan.chance(0.1) for _ in costs], costs)


def identical_machines(plan, count):
    """The longest load is minimised, or the number of machines that are switched on."""
    _choose_spelling(plan)
    random, machines = plan.random, 2 + count // 5
    lengths = [random.choice((1, 7, 8, 8, 9)) for _ in range(2 + count // 2)]
    rows = [_choice(plan, random.randint(1, machines), machines) for _ in lengths]
    columns = [_counted(plan, column) for column in zip(*rows, strict=True)]
    loads = [plan.total(lengths, column) for column in columns]
    if plan.chance(0.5):
        return plan.result("array_int_maximum", loads)
    switches = [plan.indicator(1) for _ in loads]
    for column, switch in zip(columns, switches, strict=True):
        plan.post("int_lin_le", [*lengths, -max(plan.value(loads))], [*column, switch], 0)
    return plan.total([1] * machines, switches)


def desks(plan, count):
    """Everyone takes a desk, and the desks are just enough."""
    _choose_spelling(plan)
    random, seats, size = plan.random, plan.random.choice((1, 1, 2)), 2 + count // 4
    taken = random.sample([*range(1, size + 1)] * seats, size * seats - plan.chance(0.3))
    rows = [_choice(plan, desk, size) for desk in taken]
    for column in zip(*rows, strict=True):
        _at_most(plan, list(column), seats)
    literals = [literal for row in rows for literal in row]
    for literal in literals:
        if not plan.value(literal) and plan.chance(0.15):
            plan.post("bool_clause", [], [literal])
    return _wishes(plan, literals)


def rooms_and_slots(plan, count):
    random, rooms, slots = plan.random, 2 + (count > 5), 2 + (count > 11)
    cells = list(product(range(1, rooms + 1), range(1, slots + 1)))
    talks = [
        [plan.variable(room, IntSet.span(1, rooms)), plan.variable(slot, IntSet.span(1, slots))]
        for room, slot in random.sample(cells, min(len(cells), 3 + count // 3))
    ]
    for first, second in combinations(talks, 2):
        if plan.chance(0.95):
            pairs = zip(first, second, strict=True)
            plan.post("bool_clause", [], [_equal(plan, *pair) for pair in pairs])
    return _wishes(plan, [_equal(plan, x, 1) for talk in talks for x in talk])


def dinners(plan, count):
    """Tables of two. No two guests meet more often than they do in the plan."""
    random, tables, nights = plan.random, 2 + (count > 8), []
    for _ in range(2):
        seats = random.sample([*range(1, tables + 1)] * 2, 2 * tables)
        nights.append([plan.variable(seat, IntSet.span(1, tables)) for seat in seats])
        for table in range(1, tables + 1):
            sitting = _counted(plan, [_equal(plan, x, table) for x in nights[-1]])
            plan.post(random.choice(("int_lin_eq", "int_lin_le")), [1] * len(seats), sitting, 2)
    meetings = []
    for pair in combinations(range(2 * tables), 2):
        meets = [_equal(plan, *[night[guest] for guest in pair]) for night in nights]
        plan.post("int_lin_le", [1, 1], _counted(plan, meets), max(sum(plan.value(meets)), 1))
        meetings += meets
    return _wishes(plan, meetings)


def colouring(plan, count):
    """The greatest colour is minimised. Some vertices cannot take some colours."""
    random, top = plan.random, 3 + count // 5
    colours = []
    for _ in range(2 + count // 2):
        colour = random.randint(1, top)
        banned = {random.randint(1, top)} - {colour} if plan.chance(0.1) else set()
        colours.append(plan.variable(colour, IntSet.span(1, top) - IntSet.of(banned)))
    for first, second in combinations(colours, 2):
        if plan.value(first) != plan.value(second) and plan.chance(0.7):
            plan.post("int_ne", first, second)
    if plan.chance(0.5):
        return plan.result("array_int_maximum", colours)
    cap = plan.variable(top, IntSet.span(1, top))
    for colour in colours[plan.chance(0.2) :]:
        plan.post("int_le", colour, cap)
    return cap


def two_problems(plan, count):
    """No constraint joins them. In each, some options are worse than others in every way."""
    random, costs = plan.random, []
    for _ in range(2):
        picks = [plan.variable(random.randint(1, 3), IntSet.span(1, 3)) for _ in range(count // 2)]
        weights, prices = (
            [plan.result("array_int_element", x, random.choices(range(9), k=3)) for x in picks]
            for _ in range(2)
        )
        name = "int_lin_eq" if plan.chance(0.2) else "int_lin_le"
        plan.post(name, [1] * len(picks), weights, sum(plan.value(weights)))
        costs += prices
    return plan.total([1] * len(costs), costs)


MATRICES = (
    two_problems,
    fair_roster,
    identical_machines,
    desks,
    rooms_and_slots,
    dinners,
    colouring,
)
