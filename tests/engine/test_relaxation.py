"""The relaxation's cuts and reasons keep every solution, and its bounds are true."""

from collections import Counter
from contextlib import nullcontext
from itertools import combinations, permutations
from random import Random

import pytest

from fzn2amo import parameters
from fzn2amo.native._core import Engine, Linearisation, Regions, Search
from fzn2amo.workers.on_engine.relaxed_neighbourhoods import Kind
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER

from .audit import FalseClaimError
from .problems import TRUE, Problem, holds, value
from .witness import Witness

CRAMPED = {"most_slack_rows": 0, "idle_parkings": 0, "nodes_per_parking": 1, "stalled_rounds": 1}
CRAMPED |= {"most_parked_cut_entries": 10, "node_cut_share": 1000.0}


def relax(engine, variables, weights, cost, rows, probes=False, tour=None):
    """A row is its sum, whether that is an equality, and perhaps a guard."""
    linearisation = Linearisation(engine, probes)
    linearisation.minimise(variables, weights, 0, (cost, 1, 0))
    for row, is_equality, *guard in rows:
        linearisation.add_sum(*row, is_equality, *(guard or [TRUE]), False)
    if tour:
        linearisation.add_tour(tour)
    return linearisation.post()


def add_cost(problem, costs, solutions, ceiling):
    """The solutions within the ceiling become witnesses."""
    engine = problem.engine
    cost = engine.add_integer([-1000], [ceiling], [], [])
    variables, weights, _ = map(list, zip(*costs, strict=True))
    engine.add_sum(1, [*variables, cost], [*weights, -1], 0)
    priced = [row | {cost: sum(value(term, row) for term in costs)} for row in solutions]
    engine.witnesses = [Witness(engine, row) for row in priced if row[cost] <= ceiling]
    return variables, weights, cost


def equality(problem, terms, total):
    problem.at_most([(x, -weight, -shift) for x, weight, shift in terms], -total)
    return problem.at_most(terms, total), True


def knapsacks(problem):
    """Gives the terms of a cost, rows with whether each is an equality, and perhaps a tour."""
    random = problem.random
    xs = [2 * abs(problem.literal()) for _ in range(6)]
    xs += [problem.variable(range(item, item + 3)) for item in random.sample(range(-3, 3), 2)]
    rows = []
    for _ in range(3):
        terms = [(x, random.randint(-4, 20), 0) for x in random.sample(xs, 6)]
        point = {x: random.choice(problem.domains[x]) for x in xs}
        rows.append((problem.at_most(terms, sum(value(item, point) for item in terms) - 3), False))
    return [(x, random.randint(-20, 2), 0) for x in xs], rows, None


def clusters(problem):
    """Two cheap cycles, which a tour must join."""
    random, engine, nodes = problem.random, problem.engine, range(4)
    arcs = {pair: abs(problem.literal()) for pair in permutations(nodes, 2)}
    rows = []
    for end in (0, 1):
        for node in nodes:
            terms = [(2 * item, 1, 0) for pair, item in arcs.items() if pair[end] == node]
            rows.append((problem.at_most(terms, 1), True))
            problem.at_most([(item, -1, 0) for item, _, _ in terms], -1)
    tour = [[(head, arcs[tail, head]) for head in nodes if head != tail] for tail in nodes]
    engine.add_circuit(tour, [1] * len(nodes))
    problem.rules.append(
        lambda row: not any(row[2 * arcs[a, b]] and row[2 * arcs[b, a]] for a, b in arcs)
    )
    costs = [
        (2 * item, random.randint(1, 9) + 20 * (a ^ b > 1), 0) for (a, b), item in arcs.items()
    ]
    return costs, rows, tour


def hidden_rules(problem):
    """Mutexes and implied bounds that only the engine has."""
    random = problem.random
    xs = [2 * abs(problem.literal()) for _ in range(6)] + [problem.variable(range(3, 5))]
    level = problem.variable(range(-2, 5))
    for pair in random.sample(list(combinations(xs[:6], 2)), 9):
        problem.at_most([(item, 1, 0) for item in pair], 1)
    for x in xs:
        step = random.randint(-3, 6)
        problem.at_most([(x, step, 0), (level, -1, 0)], 2 + max(step, 0) * problem.domains[x][0])
    row = problem.at_most([(x, random.randint(1, 3), 0) for x in xs], 14)
    return [(x, random.randint(-20, 4), 0) for x in xs] + [(level, 2, 0)], [(row, False)], None


def lots(problem):
    """Stock flows through two periods, and making anything needs a set-up."""
    random, costs, rows, inflow = problem.random, [], [], []
    for _ in range(2):
        low, most = random.randint(-1, 1), random.randint(3, 5)
        make, stock = problem.variable(range(low, low + most + 1)), problem.variable(range(4))
        set_up = problem.literal()
        closed = problem.at_most([(make, 1, 0)], low, -set_up)
        flows = [*inflow, (make, random.choice((1, 1, 2)), -low), (stock, -1, 0)]
        rows += (closed, False, -set_up), equality(problem, flows, random.randint(1, 4))
        charge = random.randint(5, 30) * (1 if set_up > 0 else -1)
        costs += (2 * abs(set_up), charge, 0), (stock, random.randint(1, 5), 0), (make, 1, 0)
        inflow = [(stock, 1, 0)]
    return costs, rows, None


def running_totals(problem):
    """The same with no stock: all that was made so far meets all demand so far."""
    random, costs, rows, made, demand = problem.random, [], [], [], 0
    for weeks_left in (3, 2, 1):
        make, set_up = problem.variable(range(5)), problem.literal()
        made.append((make, -1, 0))
        demand += random.randint(0, 3)
        rows.append((problem.at_most([(make, 1, 0)], 0, -set_up), False, -set_up))
        rows.append((problem.at_most(made[:], -demand), False))
        charge = random.randint(5, 30) * (1 if set_up > 0 else -1)
        costs += (2 * abs(set_up), charge, 0), (make, 3 * weeks_left, 0)
    return costs, rows, None


def depots(problem):
    """Each client that is served needs its depot open, and no capacity names a depot."""
    random, costs, rows = problem.random, [], []
    for _ in range(2):
        is_open, clients = problem.literal(), [2 * abs(problem.literal()) for _ in range(3)]
        clients[0] = problem.variable(range(3)) if random.random() < 0.5 else clients[0]
        for x in clients[random.random() < 0.2 :]:
            rows.append((problem.at_most([(x, 1, 0)], 0, -is_open), False, -is_open))
        rows.append((problem.at_most([(x, random.randint(3, 6), 0) for x in clients], 8), False))
        costs.append((2 * abs(is_open), random.randint(5, 20) * (1 if is_open > 0 else -1), 0))
        costs += [(x, random.randint(-15, -3), 0) for x in clients]
    return costs, rows, None


def odd_cycle(problem):
    random = problem.random
    xs = [2 * abs(problem.literal()) for _ in range(4)] + [problem.variable(range(1, 4))]
    rows = []
    for pair in zip(xs, xs[1:] + xs[:1], strict=True):
        limit = 1 + sum(problem.domains[x][0] for x in pair)
        rows.append((problem.at_most([(x, 1, 0) for x in pair], limit), False))
    return [(x, random.randint(-12, -9), 0) for x in xs], rows, None


def conditions(problem):
    """Guarded sums over integers with gaps, and over literals of their bounds and values."""
    random, engine = problem.random, problem.engine
    xs = [problem.variable(random.sample(range(-4, 6), random.randint(3, 7))) for _ in range(3)]
    meanings = {}
    for x in random.choices(xs, k=5):
        point, is_equality = random.choice(problem.domains[x][1:]), random.random() < 0.5
        literal = engine.equalities(x, [point])[0] if is_equality else engine.literal_of((x, point))
        meanings[literal] = x, point, is_equality

    def is_true(literal, row):
        if abs(literal) == TRUE:
            return holds(literal, row)
        if literal not in meanings:
            return not is_true(-literal, row)
        x, point, is_equality = meanings[literal]
        return row[x] == point if is_equality else row[x] >= point

    rows = []
    for _ in range(4):
        guard, member = random.choice([TRUE, *meanings]), abs(random.choice(list(meanings)))
        guard *= random.choice((1, 1, -1))
        pair, weights = random.sample(xs, 2), random.choices([-3, -2, -1, 1, 2, 5], k=3)
        row = [*pair, 2 * member], weights, random.randint(-3, 6)
        engine.add_sum(guard, *row)
        rows.append((row, False, guard))

        def is_met(values, guard=guard, member=member, row=row):
            (a, b, _), (u, v, w), limit = row
            total = u * values[a] + v * values[b] + w * is_true(member, values)
            return total <= limit or not is_true(guard, values)

        problem.rules.append(is_met)
    return [(x, random.choice((-7, -2, 3, 5)), 0) for x in xs], rows, None


@pytest.mark.parametrize(
    ("state", "cuts", "lifts"),
    [
        (knapsacks, ["cover", "rounding"], 10),
        (clusters, ["subtour"], 10),
        (hidden_rules, ["implied"], 10),
        (lots, ["path", "flow cover"], 8),
        (running_totals, ["path"], 8),
        (depots, [], 8),
        (odd_cycle, ["zero-half"], 10),
        (conditions, [], 5),
    ],
)
def test_cuts_reasons_and_bounds_keep_every_solution(state, cuts, lifts, monkeypatch):
    counts, lifted = Counter(), 0
    for seed in range(30):
        if seed == 15:  # from here on, rows come and go at the nodes
            for name, small in CRAMPED.items():
                monkeypatch.setattr(parameters.lp, name, small)
        costs, rows, tour = state(problem := Problem(Random(seed)))
        engine, solutions = problem.engine, problem.brute_force()
        totals = [sum(value(term, row) for term in costs) for row in solutions]
        ceiling = min(totals, default=0) + problem.random.randint(0, 25)
        variables, weights, cost = add_cost(problem, costs, solutions, ceiling)
        if not engine.settle():
            assert not solutions
            continue
        plain = engine.bounds(cost)[0]
        probes = "implied" in cuts or (not cuts and seed % 3 > 0)
        relaxation = relax(engine, variables, weights, cost, rows, probes, tour)
        relaxation.strengthen(10**7)
        engine.check()
        assert engine.is_consistent or not solutions
        assert engine.bounds(cost)[0] <= min(totals, default=ceiling)
        lifted += engine.bounds(cost)[0] > plain
        problem.rules.append(
            lambda row, terms=costs, most=ceiling: sum(value(x, row) for x in terms) <= most
        )
        search = problem.search()
        search.adviser = relaxation if seed % 2 else None
        problem.assert_lists_all(search)
        counts += engine.counts
    assert lifted >= lifts
    assert counts["relaxation"] >= 3 * lifts
    assert all(counts[f"{kind} cut"] >= 5 for kind in cuts)


@pytest.mark.parametrize("state", [knapsacks, hidden_rules, lots])
def test_a_neighbourhood_with_its_own_relaxation_holds_a_solution_exactly_if_it_should(state):
    outcomes, reasons = Counter(), 0
    for seed in range(12):
        costs, rows, _ = state(problem := Problem(Random(seed)))
        engine, random, solutions = problem.engine, problem.random, problem.brute_force()
        variables, weights, cost = add_cost(problem, costs, solutions, 1000)
        engine.witnesses = engine.witnesses[:: len(solutions) // 10 + 1]
        whole = relax(engine, variables, weights, cost, rows)
        whole.strengthen(1)
        search = Search(engine, seed)
        if search.run(NEVER, NEVER) != Outcome.SOLVED:
            continue
        regions, search.adviser = Regions(whole, variables, seed), (local := whole.post_local())
        engine.check()
        reasons -= engine.counts["relaxation"]
        for kind in Kind if regions.unit_count else ():
            regions.choose(kind, random.random())
            facts = regions.fixings()
            inside = [row for row in solutions if Witness(engine, row).meets(facts)]
            least = min((sum(value(term, row) for term in costs) for row in inside), default=0)
            target = least - random.randint(0, 1)
            search.assume([(cost ^ 1, -target)], facts, 0)
            local.refocus()
            local.dives = random.random() < 0.5
            is_solved = search.run(NEVER, NEVER) == Outcome.SOLVED
            engine.check()
            assert is_solved == (bool(inside) and target == least)
            outcomes[is_solved, bool(facts)] += 1
        reasons += engine.counts["relaxation"]
    assert min(outcomes[True, True], outcomes[False, True], reasons) >= 3


def test_cuts_at_the_root_lift_the_bound_beyond_the_plain_relaxation():
    # Two of the five items fit, and the plain relaxation takes nearly three.
    problem = Problem(Random(0))
    engine, xs = problem.engine, [2 * abs(problem.literal()) for _ in range(5)]
    row = problem.at_most([(x, 10, 0) for x in xs[1:]] + [(xs[0], 11, 0)], 29)
    cost = engine.add_integer([-1000], [0], [], [])
    engine.add_sum(1, [*xs, cost], [-100] * 5 + [-1], 0)
    assert engine.settle()
    relaxation = relax(engine, xs, [-100] * 5, cost, [(row, False)])
    assert relaxation.strengthen(10**7)
    assert engine.bounds(cost)[0] == -200


@pytest.mark.parametrize(("probes", "bound"), [(False, -300), (True, -100)])
def test_probing_finds_a_group_that_no_row_states(probes, bound):
    problem = Problem(Random(0))
    engine, xs = problem.engine, [2 * abs(problem.literal()) for _ in range(3)]
    for pair in combinations(xs, 2):
        problem.at_most([(item, 1, 0) for item in pair], 1)
    cost = engine.add_integer([-1000], [0], [], [])
    engine.add_sum(1, [*xs, cost], [-100] * 3 + [-1], 0)
    assert engine.settle()
    relaxation = relax(engine, xs, [-100] * 3, cost, [], probes)
    assert relaxation.strengthen(10**7)
    assert engine.bounds(cost)[0] == bound


@pytest.mark.parametrize("fault", [None, "a row", "the sign"])
def test_the_checker_refuses_a_bound_that_its_multipliers_do_not_give(fault):
    problem = Problem(Random(0))
    engine, xs = problem.engine, [2 * abs(problem.literal()) for _ in range(3)]
    row = problem.at_most([(x, 1, 0) for x in xs], 1)
    cost = engine.add_integer([-1000], [0], [], [])
    assert engine.settle()
    relax(engine, xs, [-100] * 3, cost, [(row, False)]).strengthen(10**7)
    record = engine.take_cuts()
    for place, (kind, terms, limit) in enumerate(record):
        if kind == "stated" and fault == "a row":
            record[place] = kind, terms, limit + 1
        if kind == "multipliers" and fault == "the sign":
            record[place] = kind, [(index, -factor) for index, factor in terms], limit
    engine.take_cuts = lambda: record
    with pytest.raises(FalseClaimError) if fault else nullcontext():
        engine.check()
    assert engine.bounds(cost)[0] == -100


@pytest.mark.parametrize(("probes", "bound"), [(False, -70), (True, -40)])
def test_a_capacity_is_there_only_in_step_with_the_charge_that_opens_it(probes, bound, monkeypatch):
    # Any five of ten clients fit, and without the tie half of the charge would serve half of each.
    monkeypatch.setattr(parameters.lp, "stalled_rounds", 0)
    problem = Problem(Random(0))
    engine = problem.engine
    is_open, *xs = [2 * abs(problem.literal()) for _ in range(11)]
    rows = [problem.at_most([(x, 1, 0), (is_open, -1, 0)], 0) for x in xs]
    rows.append(problem.at_most([(x, 1, 0) for x in xs], 5))
    cost = engine.add_integer([-1000], [0], [], [])
    rows = [(row, False) for row in rows]
    relax(engine, [is_open, *xs], [60, *[-20] * 10], cost, rows, probes).strengthen(10**7)
    assert engine.bounds(cost)[0] == bound


def test_the_bound_of_a_large_matching_is_its_optimum():
    # Its basis has thousands of rows. The duals are planted, so the optimum is known.
    random, size, engine = Random(0), 1500, Engine(1)
    prices = [[random.randrange(50) for _ in range(size)] for _ in "ab"]
    rows, xs, weights = [[[] for _ in range(size)] for _ in "ab"], [], []
    for one in range(size):
        for other in {one, *random.sample(range(size), 4)}:
            xs.append(2 * engine.new_literal())
            weights.append(
                prices[0][one] + prices[1][other] + random.randint(1, 9) * (one != other)
            )
            rows[0][one].append(xs[-1])
            rows[1][other].append(xs[-1])
    cost = engine.add_integer([0], [10**7], [], [])
    stated = [((row, [1] * len(row), 1), True) for row in (*rows[0], *rows[1])]
    relaxation = relax(engine, xs, weights, cost, stated)
    assert relaxation.strengthen(10**10)
    assert engine.bounds(cost)[0] == sum(map(sum, prices))
