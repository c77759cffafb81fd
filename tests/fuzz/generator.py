"""One case for each seed."""

from contextlib import suppress
from itertools import chain, repeat
from operator import itemgetter
from random import Random

from fzn2amo.flatzinc.model import Annotation, FlatModel, Output, Solve, Variable
from fzn2amo.intset import IntSet
from fzn2amo.model.hints import VALUE_CHOICES, VARIABLE_CHOICES
from fzn2amo.options import TABLE

from .budgets import draw_budgets
from .builder import Builder
from .calls import ARITHMETIC, BUILTINS, GLOBALS, post_call
from .case import Case
from .matrices import MATRICES
from .oracle import TooLargeError, brute_force
from .plan import Plan
from .structures import STRUCTURES
from .sums import post_sums, weighted

QUICK_SEEDS = 1500  # the test suite runs so many

# A model with more solutions to list shows fewer variables. Kissat starts afresh for each.
_MOST_SOLUTIONS, _MOST_FOR_KISSAT = 30, 4
_MOST_ROWS = 700  # for brute force on a structure, or it would cost more than the solver
_FAMILIES = (GLOBALS, GLOBALS, ARITHMETIC, BUILTINS, BUILTINS)
_MATRIX_PERIOD = 11
# Or the search would settle a small matrix before anything is counted.
_PRESOLVE_AT_ONCE = {
    "schedule.first_search_work": 0,
    "schedule.first_search_work_per_term": 0,
    "schedule.annotation_work": 1,
    "schedule.annotation_work_per_term": 0,
    "schedule.shortest_turn": 1,
    "presolve.first_work_per_term": 0,
    "presolve.symmetry_work": 0,
    "presolve.work_per_visit": 1,
    "fzn2amo.workers.on_engine.presolving.Presolving.idle_share": 10**6,
}
_EVERY = (*GLOBALS, *BUILTINS)


def generate(seed):
    """A case, and the table of all its solutions."""
    random = Random(seed)
    if seed % _MATRIX_PERIOD == 0:
        return _matrix(random)
    if random.random() < 0.25:
        structure = random.choice(STRUCTURES)
        first = random.choices((4, 5, 6), (4, 1, 1))[0]
        for size in chain(range(first, 3, -1), repeat(3)):
            with suppress(TooLargeError):
                return _structured(random, structure, size, is_planted=False)
    hugeness, view_share = random.choice((0,) * 8 + (0.05, 0.3)), random.choice((0, 0.15, 0.4))
    if random.random() < 0.4:
        builder = Builder(random, random.choice((100,) * 6 + (300,) * 5 + (2000,)), hugeness)
        terms = post_sums(builder)
        extras = random.choice((0, 0, 1))
    else:
        builder = Builder(random, random.choice((40, 100, 100, 200, 500)), hugeness, view_share)
        terms = []
        extras = random.randint(1, 5)
    if extras and not terms:
        post_call(builder, _EVERY[seed // 2 % len(_EVERY)])  # so that a short run misses none
        extras -= 1
    for _ in range(extras):
        post_call(builder, random.choice(random.choice(_FAMILIES)))
    solve = _solve_item(builder, terms or builder.known("int"), 0.65 if terms else 0.35)
    return finish(builder, solve, _options(builder, solve))


def generate_planted(seed):
    """A case that is too large for brute force, and the table of a few of its solutions."""
    random = Random(seed)
    if random.random() < 0.6:
        return _structured(
            random, random.choice(STRUCTURES), random.randint(6, 14), is_planted=True
        )
    builder = Builder(random, 200, view_share=random.choice((0, 0.15, 0.4)), planted=4)
    for _ in range(random.randint(0, 1)):
        post_sums(builder)
    for _ in range(random.randint(5, 20)):
        post_call(builder, random.choice(random.choice(_FAMILIES)))
    solve = _solve_item(builder, builder.known("int"), 0.6)
    for variable in builder.known("int"):
        if variable.domain is not None and builder.chance(0.2):
            margin = random.choice((2, 10, 10, 1000, 10**6))
            wider = IntSet.span(variable.domain.lo - margin, variable.domain.hi + margin)
            variable.domain = None if builder.chance(0.1) else wider
    return finish(builder, solve, _options(builder, solve))


def _matrix(random):
    structure = random.choice(MATRICES)
    if random.random() < 0.5:
        with suppress(TooLargeError):
            return _structured(random, structure, random.randint(4, 6), is_planted=False)
    return _structured(random, structure, random.randint(6, 14), is_planted=True)


def _structured(random, structure, size, is_planted):
    plan = Plan(random)
    cost = structure(plan, size)
    solve = Solve("minimize", cost, ())
    if plan.chance(0.4):
        # Only brute force can tell whether any solution beats the planted one.
        plan.post("int_le", cost, plan.value(cost) - (not is_planted and plan.chance(0.3)))
        solve = Solve("satisfy", None, ())
    elif plan.chance(0.3):
        solve = Solve("maximize", plan.total([-1], [cost]), ())
    builder = Builder(random, room=0, planted=is_planted)
    builder.constraints = plan.constraints
    flat = FlatModel("<fuzz>", list(plan.values), plan.constraints, [], solve)
    builder.table = (
        plan.table() if is_planted else brute_force(flat, _MOST_ROWS * (1 if size <= 4 else 5))
    )
    solve = solve._replace(annotations=_hints(builder))
    if structure in MATRICES and plan.chance(0.8):
        options = {"all_solutions": True, "without": random.choice(("dive", "lp,repairs"))}
        case, table = finish(builder, solve._replace(annotations=()), options)
        return case._replace(budgets=case.budgets | _PRESOLVE_AT_ONCE, listener=0), table
    return finish(builder, solve, _options(builder, solve))


def finish(builder, solve, options):
    variables = list(builder.table.positions)
    share = builder.random.choice((1, 1, 0.7, 0.3))
    shown = [variable for variable in variables if builder.chance(share)]
    if options.get("all_solutions") and solve.sense == "satisfy":
        most = _MOST_FOR_KISSAT if options.get("sat_solver") == "kissat" else _MOST_SOLUTIONS
        if builder.planted:
            options["solution_limit"] = most
            shown = builder.random.sample(shown, min(len(shown), builder.random.choice((2, 99))))
        while len(builder.table.projection(shown)) > most:
            shown.remove(builder.random.choice(shown))
    if builder.chance(0.3):
        builder.random.shuffle(variables)
    outputs = [Output(variable.name, None, variable) for variable in variables if variable in shown]
    if isinstance(solve.objective, Variable) and builder.table.rows and builder.chance(0.6):
        solve = solve._replace(annotations=(_worst_start(builder.table, solve), *solve.annotations))
    flat = FlatModel("<fuzz>", variables, builder.constraints, outputs, solve)
    names = [variable.name for variable in builder.table.positions]
    rows = builder.table.rows if builder.planted else ()
    planted = [dict(zip(names, row, strict=True)) for row in rows]
    has_news = solve.sense != "satisfy" and "workers" not in options and builder.chance(0.15)
    listener = builder.random.randint(1, 8) if has_news else 0
    return Case(flat, options, draw_budgets(builder.random), planted, listener), builder.table


def _worst_start(table, solve):
    """So that the strategies have a long way to go."""
    worst = max if solve.sense == "minimize" else min
    row = worst(table.rows, key=itemgetter(table.positions[solve.objective]))
    starts = [
        Annotation("warm_start", ([x], [value]))
        for x, value in zip(table.positions, row, strict=True)
    ]
    return Annotation("warm_start_array", (starts,))


def _solve_item(builder, terms, objective_share):
    hints = _hints(builder)
    if not builder.chance(objective_share):
        return Solve("satisfy", None, hints)
    objective = builder.random.choice(terms) if terms and builder.chance(0.97) else builder.number()
    if builder.chance(0.7):
        weights, chosen = weighted(builder, terms)
        total = builder.new_variable("int")
        if builder.post("int_lin_eq", [*weights, -1], [*chosen, total], 0, defines=total):
            objective = total
    return Solve(builder.random.choice(("minimize", "maximize")), objective, hints)


def _hints(builder):
    return tuple(_hint(builder) for _ in range(builder.random.choice((0, 0, 0, 0, 1, 2))))


def _hint(builder):
    random = builder.random
    kind = random.choice(("int", "int", "bool", "set"))
    variables = [variable for variable in builder.known(kind) if builder.chance(0.7)]
    variables += [builder.constant(kind)] * builder.chance(0.2)
    random.shuffle(variables)
    if builder.chance(0.1):
        return Annotation(f"restart_{random.choice(('luby', 'linear'))}", (random.randint(1, 3),))
    if kind != "set" and builder.chance(0.2):
        return Annotation("relax_and_reconstruct", (variables, random.randint(0, 100)))
    if builder.chance(0.4):
        # A warm start may be no solution, nor even within the domains.
        values = [builder.constant(kind) for _ in variables]
        if builder.chance(0.6) and builder.table.rows:
            values = list(map(builder.sample, variables))
        hint, wrapper = Annotation("warm_start", (variables, values)), "warm_start_array"
    else:
        words = random.choice(VARIABLE_CHOICES), random.choice(VALUE_CHOICES), "complete"
        hint = Annotation(f"{kind}_search", (variables, *map(Annotation, words)))
        wrapper = "seq_search"
    return Annotation(wrapper, ([hint],)) if builder.chance(0.3) else hint


def _options(builder, solve):
    options = {}
    for option in TABLE:
        if option.choices and builder.chance(0.8):
            options[option.field] = builder.random.choice(option.choices)
        elif option.members and builder.chance(0.3):
            options[option.field] = ",".join(part for part in option.members if builder.chance(0.4))
    if builder.chance(0.2):
        options["without"] = "dive"  # or the engine nearly always finishes before the formula
    elif solve.sense != "satisfy" and builder.chance(0.2):
        without = "hints,formula,cores,repairs,bisection"  # so that the LP has a gap to close
        options |= {"strategy": "auto", "without": without, "sat_solver": "auto"}
    elif solve.sense != "satisfy" and builder.chance(0.3):
        # Left to chance, something else nearly always closes the gap before the first core.
        options |= {"strategy": "cores", "without": "lp,formula", "sat_solver": "auto"}
    elif solve.sense != "satisfy" and builder.chance(0.4):
        without = builder.random.choice(("formula", "formula,lp"))
        options |= {"strategy": "neighbourhoods", "without": without, "sat_solver": "auto"}
    elif solve.sense != "satisfy" and builder.chance(0.3):
        options |= {"strategy": "bounds", "without": "lp,formula,bisection", "sat_solver": "auto"}
    elif builder.chance(0.7):
        # The outside solvers and the wide lowerings keep most strategies out.
        options |= {"sat_solver": "auto", "int_encoding": "auto"}
    if builder.chance(0.05):
        options["fixed_search"] = True
    if builder.chance(0.7 if solve.sense == "satisfy" else 0.3):
        options["all_solutions"] = True
    if builder.chance(0.5):
        options["free_search"] = True
    if builder.chance(0.3):
        options["seed"] = builder.random.randrange(1000)
    if builder.planted:
        # Neither Kissat nor other workers could be stopped when the case's time is up.
        options["sat_solver"] = "cadical"
    elif builder.chance(0.002):
        options["workers"] = builder.random.choice((2, 2, 3, 4))
    return options
