"""The graph means what the flat model does, and annealing on it finds what brute force finds."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains.inference import first_domains
from fzn2amo.native._core import Annealer, Graph
from fzn2amo.parameters.settings import applied
from tests.fuzz.generator import generate
from tests.support.solving import run

MOST_TERMS = 1_000_000
SEEDS = 300


def graph_of(flat):
    return Graph(flat, first_domains(flat).by_index, MOST_TERMS)


def annealed(graph, work, seed=0):
    annealer = Annealer(graph, seed)
    while annealer.work < work and not annealer.is_finished:
        annealer.run(work - annealer.work)
    return annealer


def least_costs(flat, table, graph):
    """For the values of the unknowns in each solution, the least cost of such a solution."""
    sense, objective, _ = flat.solve
    sign = {"satisfy": 0, "minimize": 1, "maximize": -1}[sense]
    costs = {}
    for row in table.rows:
        value = {variable: row[place] for variable, place in table.positions.items()}
        values = [(value[flat.variables[index]], member) for index, member in graph.unknowns]
        key = tuple(int(x if member is None else member in x) for x, member in values)
        cost = sign * (value[objective] if isinstance(objective, Variable) else objective or 0)
        costs[key] = min(cost, costs.get(key, cost))
    return costs


def compare_with_brute_force(seed):
    case, table = generate(seed)
    if case.planted:  # its table has only some of the solutions
        return "too large"
    flat = parse(case.text())
    table.positions = {flat.names[x.name]: place for x, place in table.positions.items()}
    with applied({"anneal.fewest_operands": 2 + seed % 2 * 6, "anneal.first_cycle": 300}):
        try:
            graph = graph_of(flat)
        except ValueError as cause:
            assert "no solution" not in str(cause) or not table.rows
            return "refused"
        annealer = annealed(graph, 60_000, seed)
    costs = least_costs(flat, table, graph)
    for values, cost in list(costs.items())[:200]:
        assert graph.cost_of(values) is not None, "a solution is lost"
        assert graph.cost_of(values) <= cost
    if annealer.best_cost is None:
        return "missed" if costs else "no solution"
    best = tuple(annealer.best())
    assert best in costs, "it is no solution"
    assert costs[best] == graph.cost_of(best) <= annealer.best_cost
    return "optimal" if costs[best] == min(costs.values()) else "missed"


def test_annealing_agrees_with_brute_force():
    outcomes = Counter(map(compare_with_brute_force, range(SEEDS)))
    assert outcomes["optimal"] > SEEDS / 2
    assert outcomes["missed"] < SEEDS / 30


def declared(name, sizes, kind):
    cells = [f"{name}_{'_'.join(map(str, at))}" for at in product(*map(range, sizes))]
    ranges = ",".join(f"1..{size}" for size in sizes)
    base = "set of int" if "set" in kind else "bool" if kind == "bool" else "int"
    return [
        *(f"var {kind}: {cell};" for cell in cells),
        f"array [1..{len(cells)}] of var {base}: {name} :: output_array([{ranges}])"
        f" = [{','.join(cells)}];",
    ]


def linear(relation, terms, limit):
    weights, names = zip(*terms, strict=True)
    return f"constraint int_lin_{relation}({list(weights)}, [{','.join(names)}], {limit});"


def model(lines, goal="minimize total"):
    ordered = sorted(lines, key=lambda line: line.startswith("constraint"))
    return "\n".join([*ordered, f"solve {goal};"])


def depots(shops, sites):
    """A 0/1 matrix with a flag for each site. Site 0 is the cheapest, and can serve all."""
    random = Random(1)
    lines = [*declared("x", (shops, sites), "0..1"), *declared("open", (sites,), "0..1")]
    costs = [(100 + 20 * j, f"open_{j}") for j in range(sites)]
    for i in range(shops):
        lines.append(linear("eq", [(1, f"x_{i}_{j}") for j in range(sites)], 1))
        lines += [linear("le", [(1, f"x_{i}_{j}"), (-1, f"open_{j}")], 0) for j in range(sites)]
        costs += [(random.randint(1, 3) if j else 2, f"x_{i}_{j}") for j in range(sites)]
    return model([*lines, "var 0..99999: total;", linear("eq", [*costs, (-1, "total")], 0)])


def test_a_matrix_with_flags_becomes_one_array_of_choices():
    graph = graph_of(parse(depots(12, 6)))
    assert graph.grids == [[12]]
    assert annealed(graph, 300_000).best_cost == 100 + 2 * 12


def test_a_partition_into_sets_becomes_one_array_of_choices():
    lines = [*declared("s", (3,), "set of 1..9"), "var set of 1..9: both;"]
    lines += [f"constraint set_intersect(s_{a}, s_{b}, {{}});" for a, b in ((0, 1), (0, 2), (1, 2))]
    lines += ["constraint set_union(s_0, s_1, both);", "constraint set_union(both, s_2, 1..9);"]
    lines += [f"constraint set_card(s_{a}, 3);" for a in range(3)]
    graph = graph_of(parse(model(lines, "satisfy")))
    assert graph.grids == [[9]]
    assert sum(annealed(graph, 100_000).best()) == 9


def test_a_conditional_expression_is_no_decision():
    """`total = if x <= 2 then 7 - x else x + 1 endif`, as MiniZinc states it."""
    lines = [
        *("var 0..9: x;", "var 0..10: total;", "var bool: low;", "var bool: a;", "var bool: b;"),
        "constraint int_le_reif(x, 2, low) :: defines_var(low);",
        "constraint int_lin_eq_reif([1, 1], [total, x], 7, a) :: defines_var(a);",
        "constraint int_lin_eq_reif([1, -1], [total, x], 1, b) :: defines_var(b);",
        "constraint bool_clause([a], [low]);",
    ]
    graph = graph_of(parse(model([*lines, "constraint bool_clause([b, low], []);"])))
    assert graph.unknowns == [(0, None)]
    assert [graph.cost_of([x]) for x in range(10)] == [7, 6, 5, *range(4, 11)]
    without_else = graph_of(parse(model(lines)))
    assert sorted(without_else.unknowns) == [(0, None), (1, None)]


def test_a_channelled_flag_is_no_decision():
    lines = [
        *("var 1..5: x;", "var 0..1: total;", "var bool: b;"),
        "constraint int_eq_reif(total, 1, b) :: defines_var(b);",
        "constraint set_in_reif(x, {2, 5}, b);",
    ]
    graph = graph_of(parse(model(lines)))
    assert [graph.cost_of([x]) for x in range(1, 6)] == [0, 1, 0, 0, 1]


def test_a_maximum_is_no_plateau():
    """Sixty nodes in three planted colours."""
    random = Random(2)
    lines = [*declared("c", (60,), "1..12"), "var 1..12: total;"]
    lines += [
        f"constraint int_ne(c_{a}, c_{b});"
        for a, b in product(range(60), repeat=2)
        if a < b and a % 3 != b % 3 and random.random() < 0.3
    ]
    graph = graph_of(parse(model([*lines, "constraint array_int_maximum(total, c);"])))
    assert annealed(graph, 3_000_000).best_cost == 3


def test_it_goes_on_from_a_solution_that_it_is_offered():
    """A subset sum that only the offer is likely to solve."""
    weights = [Random(seed).randrange(10**12) for seed in range(40)]
    chosen = [seed % 2 for seed in range(40)]
    terms = [(weight, f"x_{place}") for place, weight in enumerate(weights)]
    lines = [*declared("x", (40,), "0..1"), linear("eq", terms, sum(weights[1::2]))]
    lines += ["var 0..9: total;", "constraint int_le(x_1, total);"]
    graph = graph_of(parse(model(lines)))
    annealer = annealed(graph, 200_000)
    assert annealer.best_cost is None
    names = [variable.name for variable in parse(model(lines)).variables]
    values = {f"x_{place}": value for place, value in enumerate(chosen)} | {"total": 9}
    annealer.offer([values[names[index]] for index, _ in graph.unknowns])
    while annealer.work < 1_000_000:
        annealer.run(100_000)
    assert annealer.best_cost == 1


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ("fzn2amo_circuit([x, y, z], 1)", "does not know"),
        (f"int_lin_le([{2**62}, 1, 1], [x, y, z], {2**63 - 1})", "too large"),
    ],
)
def test_a_model_that_it_cannot_state_is_refused_with_the_cause(constraint, cause):
    text = f"var 1..3: x; var 1..3: y; var 1..3: z; constraint {constraint}; solve satisfy;"
    with pytest.raises(ValueError, match=cause):
        graph_of(parse(text))


def test_the_engine_confirms_its_plans():
    settings = (
        "schedule.first_search_work=0,schedule.first_search_work_per_term=0,"
        "schedule.shortest_turn=500"
    )
    recorder = run(depots(12, 6), without="lp,cores,formula,neighbourhoods", param=settings)
    assert recorder.solutions[-1].objective == 124
    assert any({"124", "annealing"} <= set(line.split()) for line in recorder.lines)
