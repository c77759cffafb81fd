"""Random rules, each written as FlatZinc and as a Python test. Brute force judges every set."""

from itertools import product
from random import Random

import pytest

from fzn2amo.why.shrinking import Answer, Shrinking
from fzn2amo.why.switchboard import Switchboard
from tests.support.solving import run

VALUES = range(4)
POINTS = list(product(VALUES, repeat=4))


class Model:
    """Helpers are shared between rules, as the flattener shares them."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.declarations = [f"var 0..3: x{i} :: output_var;" for i in range(4)]
        self.constraints = []
        self.helpers = {}
        self.allowed = {}  # the points of each rule, by its title
        while self.points(self.allowed):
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
        match self.random.randrange(9):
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
            case _:
                result = self.helper("int", f"int_times(x0, x{c}, {{}})")
                return [f"int_le({result}, {i})"], lambda x: x[0] * x[c] <= i


def assert_explained(model, **options):
    conflicts = run(model.text(options.pop("goal", "satisfy")), why=True, **options).conflicts
    for conflict in conflicts:
        assert not model.points(conflict.constraints)
    titles, is_minimal, _ = conflicts[-1]
    assert is_minimal
    for title in titles:
        assert model.points(set(titles) - {title})


@pytest.mark.parametrize("seed", range(100))
def test_every_set_conflicts_and_the_last_is_minimal(seed):
    assert_explained(Model(seed), goal="maximize x1" if seed % 2 else "satisfy")


@pytest.mark.parametrize("seed", range(100, 130))
def test_the_pipeline_alone_gives_minimal_sets(seed, monkeypatch):
    monkeypatch.setattr(Switchboard, "guess", lambda *_: Answer.UNDECIDED)
    assert_explained(Model(seed))


@pytest.mark.parametrize("seed", range(130, 150))
def test_a_wrong_core_is_not_believed(seed, monkeypatch):
    monkeypatch.setattr(Switchboard, "guess", lambda _, chosen: chosen[:1])
    assert_explained(Model(seed))


def test_few_needed_rules_take_few_attempts():
    needed, attempts = {3, 500, 999}, []

    def attempt(chosen, _):
        attempts.append(chosen)
        return chosen if needed <= set(chosen) else Answer.SOLVABLE

    assert list(Shrinking(1000, attempt, 1).conflicts())[-1] == (sorted(needed), True)
    assert len(attempts) < 100


def test_groups_save_attempts_where_the_needed_rules_are_spread_out():
    needed, attempts = set(range(7, 900, 30)), []

    def attempt(chosen, _):
        attempts.append(chosen)
        return chosen if needed <= set(chosen) else Answer.SOLVABLE

    columns = [set(range(column, 900, 30)) for column in range(30)]
    assert list(Shrinking(900, attempt, 1).conflicts([columns]))[-1] == (sorted(needed), True)
    assert len(attempts) < 2 * len(needed)


def test_a_slow_attempt_waits_for_the_others_and_gets_more_time():
    def attempt(chosen, seconds):
        if 0 not in chosen and seconds < 10:
            return Answer.TOO_SLOW
        return chosen if 2 in chosen else Answer.SOLVABLE

    sets = list(Shrinking(4, attempt, 1).conflicts())
    assert ([0, 2], False) in sets
    assert sets[-1] == ([2], True)


def test_an_undecided_attempt_forbids_the_claim_of_minimality():
    assert list(Shrinking(2, lambda *_: Answer.UNDECIDED, 1).conflicts()) == [([0, 1], False)]
