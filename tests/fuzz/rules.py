"""Random rules, each written as FlatZinc and as a Python test, for `--why` and `--relax`."""

from contextlib import ExitStack
from itertools import combinations, product
from random import Random

from tests.support.solving import as_mapping, run

from .judge import Disagreement
from .patching import replace

VALUES = range(4)
POINTS = list(product(VALUES, repeat=4))


class RuleModel:
    """Helpers are shared between rules, as the flattener shares them."""

    def __init__(self, seed, extra=0):
        """`extra` rules follow the one that leaves no solution."""
        self.random = Random(seed)
        self.declarations = [f"var 0..3: x{i} :: output_var;" for i in range(4)]
        self.constraints = []
        self.helpers = {}
        self.allowed = {}  # the points of each rule, by its title
        while self.points(self.allowed) or (extra := extra - 1) >= 0:
            name = f"rule {len(self.allowed)}"
            calls, holds = self.rule()
            self.constraints += [f'{call} :: mzn_constraint_name("{name}")' for call in calls]
            self.allowed[f'"{name}"'] = set(filter(holds, POINTS))

    def points(self, titles):
        return set(POINTS).intersection(*(self.allowed[title] for title in titles))

    def text(self, goal="satisfy"):
        items = [f"constraint {constraint};" for constraint in self.constraints]
        return "\n".join([*self.declarations, *items, f"solve {goal};"])

    def helper(self, type_, call):
        if call not in self.helpers:
            name = self.helpers[call] = f"h{len(self.helpers)}"
            self.declarations.append(f"var {type_}: {name} :: var_is_introduced;")
            self.constraints.append(f"{call.format(name)} :: defines_var({name})")
        return self.helpers[call]

    def rule(self):
        i, j, k = self.random.sample(range(4), 3)
        c = self.random.randint(1, 3)
        match self.random.randrange(10):
            case 0:
                return [f"int_ne(x{i}, {c})"], lambda x: x[i] != c
            case 1:
                return [f"int_lt(x{i}, x{j})"], lambda x: x[i] < x[j]
            case 2:
                call = f"int_lin_le([1, 1, -1], [x{i}, x{j}, x{k}], {c})"
                return [call, f"int_ne(x{i}, x{j})"], lambda x: x[j] != x[i] <= c - x[j] + x[k]
            case 3:
                call = f"fzn_all_different_int([x{i}, x{j}, x{k}])"
                return [call], lambda x: len({x[i], x[j], x[k]}) == 3
            case 4:
                first, second = (self.helper("bool", f"int_eq_reif(x{v}, 1, {{}})") for v in (i, j))
                return [f"array_bool_or([{first}, {second}], true)"], lambda x: 1 in (x[i], x[j])
            case 5:  # partial: it excludes a zero divisor
                result = self.helper("0..3", f"int_div(x0, x{c}, {{}})")
                return [f"int_le({result}, x{j})"], lambda x: x[c] and x[0] // x[c] <= x[j]
            case 6:  # partial: it confines the index
                result = self.helper("0..3", f"array_var_int_element(x{c}, [x0, 2], {{}})")
                call = f"int_ne({result}, x{j})"
                return [call], lambda x: x[c] in (1, 2) and (x[0], 2)[x[c] - 1] != x[j]
            case 7:
                return [f"int_max(x{i}, x{j}, x{k})"], lambda x: max(x[i], x[j]) == x[k]
            case 8 if self.random.random() < 0.2:  # it has no solution by itself
                return [f"fzn_all_different_int([x{i}, x{j}, x{i}])"], lambda x: False
            case _:
                result = self.helper("int", f"int_times(x0, x{c}, {{}})")
                return [f"int_le({result}, {i})"], lambda x: x[0] * x[c] <= i


def slicing(stack):
    """Lets a tiny model be sliced as a large one is."""
    replace(stack, "fzn2amo.why.trial._FEWEST_SLICED", lambda _: 0)
    replace(stack, "fzn2amo.why.slices._FEWEST_VARIABLES", lambda _: 1)


def judge_relaxing(model):
    """A Disagreement, or None."""
    random, titles = model.random, list(model.allowed)
    soft = titles if random.random() < 0.6 else random.sample(titles, len(titles) // 2 + 1)
    only = "" if soft is titles else ",".join(title.strip('"') for title in soft)
    with ExitStack() as stack:
        if random.random() < 0.5:
            slicing(stack)
        claims = run(model.text("maximize x1"), relax=not only, relax_only=only)
    choices = (each for size in range(len(soft) + 1) for each in combinations(soft, size))
    fewest = next((each for each in choices if model.points(set(titles) - set(each))), None)
    if not claims.is_exhausted or (fewest is None) != (not claims.solutions):
        return Disagreement("relax: false verdict", fewest)
    if fewest is None:
        return None
    ((dropped, is_fewest, _),) = claims.drops
    if len(dropped) != len(fewest) or not is_fewest or not set(dropped) <= set(soft):
        return Disagreement("relax: not the fewest", f"{dropped}, not {fewest}")
    points = model.points(set(titles) - set(dropped))
    plans = [tuple(as_mapping(each.outputs).values()) for each in claims.solutions]
    if not points.issuperset(plans):
        return Disagreement("relax: false solution", plans)
    if plans[-1][1] != max(point[1] for point in points):
        return Disagreement("relax: false optimum", plans)
    return None
