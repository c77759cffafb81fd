"""Each propagator keeps exactly its solutions, and gives only reasons that its checker accepts."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

from fzn2amo import parameters
from fzn2amo.native import _core
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER

from .checkers import PROPAGATORS
from .problems import TRUE, Problem, holds, value

ONE = 2 * TRUE, 1, 0


def linear(problem):
    random = problem.random
    for _ in range(3):
        operands = [problem.operand(-3, 3) for _ in range(random.randint(1, 4))]
        problem.at_most(operands, random.randint(-3, 2), random.choice((TRUE, problem.literal())))


def cycle(problem):
    random = problem.random
    times = [problem.variable(range(8)) for _ in range(random.randint(2, 3))]
    scale = random.choice((1, 1, 2))
    for earlier, later in zip(times, times[1:] + times[:1], strict=True):
        lag = [problem.operand(0, 1)] * (random.random() < 0.3)
        terms = [(earlier, scale, 0), (later, -scale, 0), *lag]
        guard = problem.literal() if earlier == times[0] else TRUE
        problem.at_most(terms, random.randint(-1, 0), guard)


def channelling(problem):
    random = problem.random
    xs = [problem.variable(random.sample(range(7), 5)) for _ in range(3)]
    literals = {(x, v): problem.engine.equalities(x, [v])[0] for x in xs for v in range(7)}
    for _ in range(25):
        pair = random.sample(sorted(literals), 2)
        problem.engine.add_clause([-literals[index] for index in pair])
        problem.rules.append(lambda row, pair=pair: any(row[x] != v for x, v in pair))
    problem.at_most([(x, random.choice((1, -1)), 0) for x in xs], random.randint(-3, 3))


def choice(problem):
    weights = []
    for _ in range(2):
        literals, place = problem.exactly_one(problem.random.randint(2, 4))
        table = [problem.random.randint(-4, 4) for _ in literals]
        weights.append(weight := problem.variable(table))
        problem.engine.add_choice(weight, list(zip(table, literals, strict=True)))
        problem.rules.append(lambda row, x=weight, t=table, place=place: row[x] == t[place(row)])
    problem.at_most([(weight, problem.random.choice((1, -2)), 0) for weight in weights], 0)


def quota(problem):
    random, most = problem.random, problem.random.randint(2, 3)
    members = [(random.randint(1, 6), problem.literal()) for _ in range(random.randint(4, 7))]
    problem.at_most(
        [(2 * abs(literal), literal // abs(literal), literal < 0) for _, literal in members], most
    )
    least = random.randint(2, 4 * most)
    total = problem.variable(range(least, least + 4))
    problem.engine.add_quota(total, members, most)
    problem.rules.append(lambda row: row[total] <= sum(w for w, x in members if holds(x, row)))


def flow(problem):
    random = problem.random
    edges = [(problem.literal(), place % 3, random.randrange(3)) for place in range(7)]
    demands = [(problem.operand(0, 2), sorted(random.sample(range(4), 2))) for _ in range(3)]
    capacities = [(problem.operand(1, 3), sorted(random.sample(range(4), 2))) for _ in range(3)]
    problem.engine.add_flow(demands, capacities, edges, 1000.0)

    def surplus(row, side, place, bound, steps):
        count = sum(holds(edge[0], row) for edge in edges if edge[side] == place)
        return count - sum(step <= value(bound, row) for step in steps)

    for place in range(3):
        problem.rules.append(lambda row, at=place: surplus(row, 1, at, *demands[at]) >= 0)
        problem.rules.append(lambda row, at=place: surplus(row, 2, at, *capacities[at]) <= 0)


def element(problem):
    selectors, place = problem.exactly_one(problem.random.randint(1, 4))
    result, *entries = (problem.operand(-2, 2) for _ in range(len(selectors) + 1))
    problem.engine.add_element(selectors, entries, result)
    problem.rules.append(lambda row: value(entries[place(row)], row) == value(result, row))


def maximum(problem):
    result = problem.operand(-1, 4)
    operands = [problem.operand(-3, 2) for _ in range(problem.random.randint(1, 4))]
    problem.engine.add_maximum(result, operands)
    problem.rules.append(lambda row: value(result, row) <= max(value(x, row) for x in operands))


def product(problem):
    left, right = (problem.operand(lo, lo + 5) for lo in problem.random.choices(range(-6, 2), k=2))
    lo = problem.random.randint(-18, 4)
    result = problem.operand(lo, lo + 14)
    problem.engine.add_product(left, right, result)
    problem.rules.append(lambda row: value(left, row) * value(right, row) == value(result, row))


def all_different(problem):
    lows = problem.random.choices(range(3), k=problem.random.randint(2, 5))
    members = [problem.operand(lo, lo + problem.random.randint(1, 3)) for lo in lows]
    problem.engine.add_all_different(members, False)
    problem.rules.append(lambda row: len({value(x, row) for x in members}) == len(members))


def all_different_from(problem):
    lows = problem.random.choices(range(3), k=problem.random.randint(3, 5))
    members = [problem.operand(lo, lo + problem.random.randint(1, 3)) for lo in lows]
    floor = problem.random.randint(1, 2)
    problem.engine.add_all_different_from(members, floor)

    def differ(row):
        values = [value(x, row) for x in members if value(x, row) >= floor]
        return len(set(values)) == len(values)

    problem.rules.append(differ)


def circuit(problem):
    random, engine, size = problem.random, problem.engine, problem.random.randint(3, 6)
    nodes, may_skip = range(size), random.random() < 0.5
    heads = [[head for head in nodes if may_skip or head != tail] for tail in nodes]
    xs = [problem.variable(random.sample(options, min(len(options), 3))) for options in heads]
    arcs = [engine.equalities(x, nodes) for x in xs]
    for entering in zip(*arcs, strict=True):
        engine.add_at_most_one([literal for literal in entering if literal != -TRUE])
        engine.add_clause(entering)
    engine.add_circuit(
        [[arc for arc in enumerate(arcs[tail]) if arc[0] != tail] for tail in nodes],
        [-arcs[node][node] for node in nodes],
    )

    def is_one_cycle(row):
        moved = [node for node in nodes if row[xs[node]] != node]
        walk = moved[:1]
        for _ in moved[1:]:
            walk.append(row[xs[walk[-1]]])
        return len({row[x] for x in xs}) == size and sorted(walk) == moved

    problem.rules.append(is_one_cycle)


def reachability(problem):
    random, engine = problem.random, problem.engine
    size, is_rooted = random.randint(3, 6), random.random() < 0.5

    def literal(share, otherwise):
        is_new = len(problem.domains) < 11 and random.random() < share
        return problem.literal() if is_new else otherwise

    nodes = [literal(0.5, TRUE) for _ in range(size)]
    roots = [literal(0.2, -TRUE if node else nodes[0]) for node in range(size * is_rooted)]
    arcs, needs = [[] for _ in nodes], list(zip(roots, nodes, strict=False))
    for _ in range(size + 3):
        tail, head = random.sample(range(size), 2)
        edge = literal(1, -TRUE)
        arcs[tail].append((head, edge))
        arcs[head] += [(tail, edge)] * (not is_rooted)
        needs += (edge, nodes[tail]), (edge, nodes[head])
    for first, second in needs:
        engine.add_clause([-first, second])
    engine.add_reachability(arcs, nodes, roots)

    def reaches_all(row):
        chosen = [node for node in range(size) if holds(nodes[node], row)]
        reached = {node for node in chosen if holds(roots[node], row)} if roots else {*chosen[:1]}
        for _ in nodes:
            reached |= {head for tail in reached for head, edge in arcs[tail] if holds(edge, row)}
        return reached == set(chosen) and all(holds(b, row) for a, b in needs if holds(a, row))

    problem.rules.append(reaches_all)


def _permutation(problem, size):
    """Views of either sign, whose values count from 0."""
    members = []
    for _ in range(size):
        sign = problem.random.choice((1, -1))
        values = problem.random.sample(range(size), min(size, 3))
        members.append((problem.variable([sign * (v - 1) for v in values]), sign, 1))
    problem.engine.add_all_different(members, False)
    problem.rules.append(lambda row: len({value(x, row) for x in members}) == size)
    return members


def long_circuit(problem):
    successors, visited = _permutation(problem, problem.random.randint(3, 6)), []
    is_whole = problem.random.random() < 0.5
    for node, (variable, sign, shift) in enumerate(successors):
        loop = problem.engine.equalities(variable, [sign * (node - shift)])[0]
        visited.append(TRUE if is_whole else -loop)
        problem.engine.add_clause([-loop, -visited[-1]])
    problem.engine.add_long_circuit(successors, visited)

    def is_one_cycle(row):
        moved = [node for node, x in enumerate(successors) if value(x, row) != node]
        walk = moved[:1]
        for _ in moved[1:]:
            walk.append(value(successors[walk[-1]], row))
        return sorted(walk) == moved and (len(moved) == len(successors) or not is_whole)

    problem.rules.append(is_one_cycle)


def inverse(problem):
    size = problem.random.randint(2, 4)
    forth, back = _permutation(problem, size), _permutation(problem, size)
    problem.engine.add_inverse(forth, back)
    problem.rules.append(
        lambda row: all(value(back[value(x, row)], row) == i for i, x in enumerate(forth))
    )


def no_overlap(problem):
    random, is_strict = problem.random, problem.random.random() < 0.5

    def length():
        return problem.operand(-1, 2) if random.random() < 0.15 else (2, 1, random.randint(0, 1))

    boxes = [
        (problem.operand(0, 3), length(), problem.operand(0, 1), length())
        for _ in range(random.randint(2, 4))
    ]
    problem.engine.add_no_overlap(boxes, is_strict)

    def are_apart(row):
        placed = [[value(side, row) for side in box] for box in boxes]
        return all(
            any(a[i] + a[i + 1] <= b[i] or b[i] + b[i + 1] <= a[i] for i in (0, 2))
            for a, b in combinations([box for box in placed if is_strict or all(box[1::2])], 2)
        )

    problem.rules.append(are_apart)


def _tasks(problem, count, span, usage):
    random = problem.random

    def size(most):
        return problem.operand(0, most) if random.random() < 0.2 else (2, 1, random.randrange(most))

    tasks = []
    for _ in range(count):
        first = random.randint(0, 2)
        present = problem.literal() if random.random() < 0.2 else TRUE
        tasks.append((size(3), size(usage) if usage else ONE, present, first))
    return [(problem.operand(first, first + span), *rest) for *rest, first in tasks]


def _share(problem, tasks, capacity):
    def fits(row):
        running = [[value(x, row) for x in task[:3]] for task in tasks if holds(task[3], row)]
        loads = (sum(u for s, d, u in running if s <= time < s + d) for time, _, _ in running)
        return max(loads, default=0) <= value(capacity, row)

    problem.engine.add_cumulative(tasks, capacity)
    problem.rules.append(fits)


def cumulative(problem):
    capacity = problem.operand(2, problem.random.choice((2, 3, 4)))
    _share(problem, _tasks(problem, problem.random.randint(2, 4), 3, 3), capacity)


def energy(problem):
    """Short tasks in wide windows, of which the time table sees nothing."""
    random, tasks = problem.random, []
    capacity = problem.operand(2, 3)
    for _ in range(4):
        usage = problem.operand(1, 2) if random.random() < 0.2 else (2, 1, random.randint(0, 1))
        present = problem.literal() if random.random() < 0.2 else TRUE
        start = problem.variable(range(4)), random.choice((1, -1)), 0
        start = *start[:2], 3 * (start[1] < 0) + random.randint(0, 1)
        tasks.append((start, (2, 1, random.choice((1, 2, 2))), usage, present))
    _share(problem, tasks, capacity)
    problem.engine.add_energy(tasks, capacity)


def disjunctive(problem):
    tasks = _tasks(problem, problem.random.randint(3, 4), 4, 0)
    _share(problem, tasks, ONE)
    problem.engine.add_disjunctive(tasks)


def learning(problem):
    random = problem.random
    xs = [problem.variable(range(4)) for _ in range(5)]
    for pair in combinations(xs, 2):
        if random.random() < 0.7:
            for index in range(4):
                taken = [problem.engine.equalities(x, [index])[0] for x in pair]
                problem.engine.add_at_most_one(taken)
            problem.rules.append(lambda row, pair=pair: row[pair[0]] != row[pair[1]])
    weights, total = [random.randint(-5, 5) for _ in xs], random.randint(-4, 4)
    for sign in (1, -1):
        problem.at_most([(x, sign * w, 0) for x, w in zip(xs, weights, strict=True)], sign * total)


# Each propagator needs a function of its name above.
STATERS = (linear, cycle, channelling, learning, *[globals()[name] for name in PROPAGATORS])


def claims_checked(state, seeds):
    counts = Counter()
    for seed in seeds:
        state(problem := Problem(Random(seed)))
        problem.assert_lists_all(problem.search())
        counts += problem.engine.counts
    return counts


@pytest.mark.parametrize("state", STATERS)
def test_solutions_and_reasons(state, monkeypatch):
    monkeypatch.setattr(parameters.search, "first_learned_clauses", 3)
    monkeypatch.setattr(parameters.search, "more_learned_clauses", 1)
    assert claims_checked(state, range(120))[state.__name__] >= 10


@pytest.mark.parametrize(
    "state",
    [
        all_different,
        all_different_from,
        cumulative,
        no_overlap,
        long_circuit,
        inverse,
        reachability,
    ],
)
def test_in_haste_the_first_solution_is_still_the_least(state, monkeypatch):
    for name in ("most_eager_members", "eager_work", "most_scanned_variables", "most_scans"):
        monkeypatch.setattr(parameters.engine, name, 0)
    claims_checked(state, range(60))
    for seed in range(60):
        state(problem := Problem(Random(seed)))
        order = [(variable, problem.random.choice((1, 1, -1)), 0) for variable in problem.domains]
        search = _core.Search(problem.engine, seed)
        search.uses_activity = search.follows_best = False
        search.add_branching(order, 0, 0)
        found = [problem.found()] if search.run(NEVER, NEVER) == Outcome.SOLVED else []
        rows = sorted(problem.brute_force(), key=lambda row: [value(x, row) for x in order])
        assert found == rows[:1]


def chase(problem):
    """Times that each follow one of some others, by a look-up or a minimum."""
    random, engine = problem.random, problem.engine
    times = [problem.variable(range(40)) for _ in range(2)]
    for time in times:
        sources = [(other, 1, random.choice((0, 1, 1, 1))) for other in times]
        sources += [(2 * TRUE, 1, random.randint(20, 45))] * (random.random() < 0.6)
        if random.random() < 0.5:
            engine.add_maximum((time, -1, 0), [(x, -scale, -shift) for x, scale, shift in sources])
            problem.rules.append(
                lambda row, t=time, xs=sources: row[t] >= min(value(x, row) for x in xs)
            )
        else:
            selectors, place = problem.exactly_one(len(sources))
            engine.add_element(selectors, sources, (time, 1, 0))
            problem.rules.append(
                lambda row, t=time, xs=sources, place=place: row[t] == value(xs[place(row)], row)
            )


def test_bounds_leap_to_the_end_of_a_chase():
    assert claims_checked(chase, range(40))["cycle"] >= 10
