"""Small problems of well-known kinds, each written around a solution that leaves little slack.

So the search meets conflicts, and a lost solution often changes the optimum. Each function takes a
Plan and a number of items, posts the problem, and gives a term to minimise.
"""

from itertools import combinations, pairwise, permutations, product
from math import isqrt

from fzn2amo.intset import IntSet


def _pieces(random, sides, count):
    """Cut a box into at most `count` boxes. Each is its corner and its sides."""
    pieces = [([0] * len(sides), list(sides))]
    for _ in range(4 * count):
        (corner, size), axis = random.choice(pieces), random.randrange(len(sides))
        if len(pieces) < count and size[axis] > 1:
            cut, other = random.randint(1, size[axis] - 1), (corner.copy(), size.copy())
            other[0][axis] += cut
            other[1][axis] -= cut
            size[axis] = cut
            pieces.append(other)
    return random.sample(pieces, len(pieces))


def _size(plan, value):
    """A duration, usage or side. If it may vary, it is seldom below the planted one."""
    if plan.chance(0.8):
        return value
    return plan.integer(value, max(value - plan.chance(0.3), 0), value + 1)


def _latest_end(plan, starts, durations):
    ends = [plan.total([1, 1], list(task)) for task in zip(starts, durations, strict=True)]
    return plan.result("array_int_maximum", ends)


def _precede(plan, start, duration, later):
    plan.post("int_lin_le", [1, 1, -1], [start, duration, later], 0)


def _is_ordered(plan, start, duration, later, overlap=0):
    return plan.value(start) + plan.value(duration) <= plan.value(later) + overlap


def _post_one_order_of(plan, ways):
    """A few orders allow some overlap, and a few pairs need take none."""
    literals = []
    for way in ways:
        overlap = int(plan.chance(0.05))
        holds = plan.variable(_is_ordered(plan, *way, overlap))
        plan.post("int_lin_le_reif", [1, 1, -1], list(way), overlap, holds, defines=holds)
        literals.append(holds)
    if plan.chance(0.95):
        plan.post("bool_clause", literals, [])


def job_shop(plan, count):
    """No machine is ever idle. Some operations may move to another machine."""
    random, machines = plan.random, 1 + count // 4
    horizon = count // machines + random.randint(1, count)
    slack, tasks, loads = random.randint(0, 1 + count // 4), [], [[] for _ in range(machines)]
    for machine in range(machines):
        for (at,), (length,) in _pieces(random, [horizon], count // machines):
            start, duration = plan.integer(at, 0, horizon + slack - length), _size(plan, length)
            tasks.append((start, duration))
            if plan.chance(0.25):
                stays = plan.indicator(1)
                moves = plan.total([-1], [stays], 1)
                random.choice(loads).append((start, plan.guarded(moves, duration)))
                duration = plan.guarded(stays, duration)
            loads[machine].append((start, duration))
    for load in loads:
        starts, durations = map(list, zip(*load, strict=True))
        is_strict = all(plan.value(durations)) and plan.chance(0.5)
        plan.post("fzn_disjunctive" + "_strict" * is_strict, starts, durations)
    _post_precedences(plan, tasks)
    return _latest_end(plan, *zip(*tasks, strict=True))


def pairwise_shop(plan, count):
    """One machine, stated pair by pair in the ways that modellers do."""
    random, horizon = plan.random, count + plan.random.randint(1, count)
    slack = random.randint(0, 2)
    tasks = [
        (plan.integer(at, 0, horizon + slack - length), _size(plan, length))
        for (at,), (length,) in _pieces(random, [horizon], count)
    ]
    for pair in combinations(tasks, 2):
        ways = [(start, duration, later) for (start, duration), (later, _) in permutations(pair)]
        if plan.chance(0.2):
            big, first = 2 * horizon + slack, plan.indicator(_is_ordered(plan, *ways[0]))
            for way, weight in zip(ways, (big, -big), strict=True):
                plan.post("int_lin_le", [1, 1, -1, weight], [*way, first], max(weight, 0))
        else:
            _post_one_order_of(plan, ways)
    weights = [random.randint(-1, 3) for _ in tasks]
    return plan.total(weights, [start for start, _ in tasks])


def _post_precedences(plan, tasks):
    for _ in tasks[1:]:
        (start, duration), (later, _) = plan.random.sample(tasks, 2)
        if plan.value(start) + plan.value(duration) <= plan.value(later):
            _precede(plan, start, duration, later)


def project(plan, count):
    """The resource is always full. Tasks may have modes, or be left out at a cost."""
    random = plan.random
    horizon, capacity = random.randint(2, 2 + count), random.randint(2, 2 + count)
    slack, tasks, skips = random.randint(0, 1 + count // 4), [], []
    for (at, _), (length, height) in _pieces(random, [horizon, capacity], count):
        start = plan.integer(at, 0, horizon + slack - length)
        if plan.chance(0.2):
            mode = plan.integer(1, 1, 2)
            duration = plan.result("array_int_element", mode, [length, max(length - 1, 0)])
            usage = plan.result("array_int_element", mode, [height, 2 * height])
        else:
            duration, usage = _size(plan, length), _size(plan, height)
        if plan.chance(0.25):
            skips.append(plan.total([-1], [presence := plan.indicator(1)], 1))
            usage = plan.guarded(presence, usage)
        tasks.append((start, duration, usage))
    starts, durations, usages = map(list, zip(*tasks, strict=True))
    limit = plan.integer(capacity, capacity - 1, capacity + 1) if plan.chance(0.2) else capacity
    plan.post("fzn_cumulative", starts, durations, usages, limit)
    _post_precedences(plan, [task[:2] for task in tasks])
    terms = [_latest_end(plan, starts, durations), limit, *skips]
    return plan.total([1, 1] + [random.randint(1, horizon) for _ in skips], terms)


def strip_packing(plan, count):
    """The boxes fill their strip."""
    width, height = (plan.random.randint(2, 2 + count // 2) for _ in range(2))
    slack = plan.random.randint(0, 1)
    boxes = [
        (
            plan.integer(x, 0, width - w),
            plan.integer(y, 0, height + slack - h),
            _size(plan, w),
            _size(plan, h),
        )
        for (x, y), (w, h) in _pieces(plan.random, [width, height], count)
    ]
    xs, ys, widths, heights = map(list, zip(*boxes, strict=True))
    plan.post(plan.random.choice(("fzn_diffn", "fzn_diffn_nonstrict")), xs, ys, widths, heights)
    return _latest_end(plan, ys, heights)


def pairwise_packing(plan, count):
    """Boxes in the cells of a grid, kept apart pair by pair."""
    random, side = plan.random, isqrt(count - 1) + 1
    boxes = []
    for cell in random.sample(list(product(range(side), repeat=2)), count):
        corner = [plan.variable(2 * place, IntSet.span(0, 2 * side - 2)) for place in cell]
        boxes.append([(start, 2 - plan.chance(0.2)) for start in corner])
    for pair in combinations(boxes, 2):
        ways = [(*a[axis], b[axis][0]) for a, b in permutations(pair) for axis in (0, 1)]
        _post_one_order_of(plan, ways)
    return plan.total([random.randint(-1, 3) for _ in boxes], [box[1][0] for box in boxes])


def bin_packing(plan, count):
    """Every bin is full."""
    random, bins = plan.random, 2 + count // 6
    first, capacity = random.randint(-1, 2), random.randint(4, 4 * count)
    items = [
        (plan.integer(number, first, first + bins - 1), weight)
        for number in range(first, first + bins)
        for _, (weight,) in _pieces(random, [capacity], 1 + count // bins)
    ]
    places, weights = map(list, zip(*random.sample(items, len(items)), strict=True))
    if plan.chance(0.5):
        plan.post("fzn2amo_bin_packing_capa", [capacity] * bins, first, places, weights)
        return plan.total([random.randint(-3, 3) for _ in places], places)
    loads = [plan.integer(capacity, capacity - 2, capacity + 1) for _ in range(bins)]
    plan.post("fzn2amo_bin_packing_load", loads, first, places, weights)
    return plan.result("array_int_maximum", loads)


def tour(plan, count):
    """The planted arcs are among the cheapest. A subcircuit pays for each node that it skips."""
    random, nodes = plan.random, range(1, count + 2)
    name = random.choice(("fzn2amo_circuit", "fzn2amo_circuit", "fzn2amo_subcircuit"))
    order = random.sample(nodes, len(nodes) - ("sub" in name and plan.chance(0.5)))
    after = dict(pairwise([*order, order[0]]))
    successors = [plan.integer(after.get(node, node), 1, len(nodes)) for node in nodes]
    plan.post(name, successors, 1)
    # Cheap pairs of nodes tempt the relaxation into subtours.
    partners = [((node - 1) ^ 1) % len(nodes) for node in nodes] if plan.chance(0.5) else []
    costs = [
        _priced(plan, successor, len(nodes), partners[place : place + 1])
        for place, successor in enumerate(successors)
    ]
    return plan.total([1] * len(costs), costs)


def _priced(plan, choice, count, free=()):
    prices = [0 if place in free else plan.random.randint(1, 9) for place in range(count)]
    prices[plan.value(choice) - 1] = plan.random.randint(1, 3)
    return plan.result("array_int_element", choice, prices)


def knapsack(plan, count):
    """At most one item of each group. Profit follows weight, and the planted items just fit."""
    random, taken = plan.random, []
    for _ in range(min(count, 8)):  # more groups take too long to prove
        size = random.randint(1, 3)
        choice = random.randint(0, size)
        group = [plan.indicator(item == choice) for item in range(size)]
        plan.post("int_lin_le", [1] * size, group, 1)
        taken += group
    for _ in range(random.randint(1, 3)):
        weights = [random.randint(1, 30) for _ in taken]
        used = sum(w for w, item in zip(weights, taken, strict=True) if plan.value(item))
        plan.post("int_lin_le", weights, taken, used)
    return plan.total([-3 * weight - plan.chance(0.3) for weight in weights], taken)


def permutation(plan, count):
    """Distinct values, with relations among them that the planted order just meets."""
    random, top = plan.random, count + plan.random.randint(1, 2)
    xs = [plan.integer(value, 1, top) for value in random.sample(range(1, top + 1), count + 1)]
    if plan.chance(0.3):
        for pair in combinations(xs, 2):
            plan.post("int_ne", *pair)
    else:
        plan.post("fzn_all_different_int", xs)
    shifted = [plan.total([1], [x], random.randint(-2, 2)) for x in xs]
    distinct = list({plan.value(x): x for x in shifted}.values())
    plan.post("fzn_all_different_int", distinct)
    terms = [_term(plan, xs, top) for _ in xs]
    for _ in range(1 + count // 2):
        pair, weights = random.sample(terms, 2), [1, random.choice((1, -1, 2))]
        total = sum(w * v for w, v in zip(weights, plan.value(pair), strict=True))
        plan.post(random.choice(("int_lin_eq", "int_lin_le")), weights, pair, total)
    return plan.total([random.randint(-2, 3) for _ in terms], terms)


def time_lags(plan, count):
    """Lags between events, of which some are alternatives. The wrong ones close cycles."""
    random, top = plan.random, count + 2
    times = [plan.integer(random.randint(0, top), 0, top) for _ in range(count - 1)]
    wishes = []
    for _ in range(count):
        pair = random.sample(times, 2)
        lag = plan.value(pair[0]) - plan.value(pair[1])
        if plan.chance(0.4):
            plan.post("int_lin_le", [1, -1], pair, lag)
        wishes.append(plan.variable(False))
        plan.post("int_lin_le_reif", [-1, 1], pair, -lag - 1, wishes[-1], defines=wishes[-1])
    granted = [plan.result("bool2int", wish) for wish in wishes]
    return plan.total([-random.randint(1, 5) for _ in granted], granted)


def cover(plan, count):
    """Each small set needs one or two of its members. Near-equal prices make cores overlap."""
    random = plan.random
    taken = [plan.indicator(plan.chance(0.75)) for _ in range(count + 4)]
    for _ in range(3 * count):
        members = random.sample(taken, random.choice((2, 3, 4, 4)))
        weights = [-random.choice((2, 2, 3)) for _ in members]
        total = sum(w * v for w, v in zip(weights, plan.value(members), strict=True))
        plan.post("int_lin_le", weights, members, max(total, -len(members)))
    return plan.total([random.randint(2, 3) for _ in taken], taken)


def team(plan, count):
    """A few of many are picked, within a budget, and must reach a level of skill."""
    random, size = plan.random, count + 3
    most = random.randint(2, size // 2)
    picked = random.sample(range(size), most)
    taken = [plan.indicator(place in picked) for place in range(size)]
    plan.post(random.choice(("int_lin_le", "int_lin_eq")), [1] * size, taken, most)
    for sign in (1, -1, random.choice((1, -1))):
        weights = [sign * random.randint(1, 12) for _ in taken]
        plan.post("int_lin_le", weights, taken, sum(weights[place] for place in picked))
    return plan.total([random.randint(-9, 1) for _ in taken], taken)


def lots(plan, count):
    """Stock flows from week to week. Making anything costs a set-up, spelt in one of three ways."""
    random, stock, terms, prices = plan.random, 0, [], []
    for _ in range(min(count, 6)):
        made = random.choice((0, random.randint(1, 12)))
        make, demand = plan.integer(made, 0, 15), random.randint(0, plan.value(stock) + made)
        left = plan.integer(plan.value(stock) + made - demand, 0, 80)
        set_up = plan.indicator(made > 0)
        match random.randrange(3):
            case 0:
                plan.post("int_lin_le", [1, -random.choice((15, 1000))], [make, set_up], 0)
            case 1:
                is_made = plan.variable(made > 0)
                plan.post("int_le_reif", 1, make, is_made, defines=is_made)
                set_up = plan.result("bool2int", is_made)
            case 2:
                make = plan.guarded(set_up, make)
        plan.post("int_lin_eq", [1, 1, -1], [stock, make, left], demand)
        stock = left
        terms += set_up, plan.result("int_times", left, left) if plan.chance(0.2) else left
        prices += random.randint(5, 40), random.randint(1, 3)
    return plan.total(prices, terms)


def _term(plan, xs, top):
    random = plan.random
    x, y = random.choices(xs, k=2)
    match random.randrange(6):
        case 0:
            return plan.result("array_var_int_element", x, random.choices(xs, k=top))
        case 1:
            return plan.result("int_times", plan.total([1], [x], -random.randint(0, top)), y)
        case 2:
            name = random.choice(("array_int_minimum", "array_int_maximum"))
            return plan.result(name, random.sample(xs, 3))
        case 3:
            return plan.result("int_abs", plan.total([1, -1], [x, y]))
        case 4:
            return plan.result(random.choice(("int_min", "int_max", "int_div", "int_mod")), x, y)
    return _priced(plan, x, top)


STRUCTURES = (
    *(job_shop, pairwise_shop, project, strip_packing, pairwise_packing, bin_packing),
    *(tour, knapsack, permutation, time_lags, cover, team, lots),
)
