"""Starts, states, repairs, alternatives, fronts and Sessions, against brute force."""

import json
import traceback
from contextlib import ExitStack
from operator import le
from random import Random

import fzn2amo
from fzn2amo.flatzinc.model import Annotation, Solve, Variable
from fzn2amo.flatzinc.printer import format_scalar
from fzn2amo.flatzinc.reader import load_source
from fzn2amo.intset import IntSet
from fzn2amo.options import make_options
from fzn2amo.runs.run import run
from fzn2amo.saved.state import save_state
from tests.support.solving import Recorder, as_mapping

from .budgets import impose
from .generator import generate
from .judge import Disagreement

_WIDEST = 2**40  # beyond this, a sum of goals may pass the documented limit of 64 bits


class Trial:
    """A model with all of its solutions, each a dict by name."""

    def __init__(self, seed, folder):
        case, table = generate(seed)
        self.random, self.folder, self.case = Random(seed), folder, case
        self.flat = case.flat
        names = [x.name for x in table.positions]
        self.rows = [dict(zip(names, row, strict=True)) for row in table.rows]
        self.shown = [output.value for output in self.flat.outputs]
        self.sense, self.objective, _ = self.flat.solve
        self.sign = -1 if self.sense == "maximize" else 1
        self.numbers = [x for x in self.shown if x.kind != "set" and _is_narrow(x)]
        self.path = folder / "running-planning.fzn"
        kept = ("detect", "without", "strategy", "seed", "free_search", "int_encoding")
        self.options = {name: case.options[name] for name in kept if name in case.options}

    def write(self):
        self.path.unlink(missing_ok=True)
        self.path.write_text(self.case._replace(flat=self.flat).text())
        return str(self.path)

    def run(self, **options):
        recorder = Recorder()
        run(load_source(self.write()), make_options(self.options | options), recorder)
        return recorder

    def cost(self, row):
        goal = self.objective
        return self.sign * (row[goal.name] if isinstance(goal, Variable) else goal or 0)

    def row_of(self, solution):
        pairs = zip(self.flat.variables, solution.values, strict=False)
        row = {x.name: value for x, value in pairs}
        assert row in self.rows, "no solution"
        assert as_mapping(solution.outputs).items() <= row.items()
        return row

    def any_value(self, x):
        if x.kind == "bool":
            return self.random.random() < 0.5
        if x.kind == "set":
            return IntSet.of(m for m in [*x.domain, 77] if self.random.random() < 0.4)
        if self.rows and self.random.random() < 0.7:
            return self.random.choice(self.rows)[x.name]
        return self.random.randint(-3, 6)

    def earlier(self, variables, spoiled):
        """Values for some of the variables, and the file that holds them."""
        row = self.random.choice(self.rows) if self.rows else {}
        chosen = self.random.sample(variables, self.random.randint(1, len(variables)))
        values = {
            x.name: row[x.name] if row and self.random.random() >= spoiled else self.any_value(x)
            for x in chosen
        }
        text = "".join(f"{name} = {format_scalar(value)};\n" for name, value in values.items())
        if self.random.random() < 0.5:
            text = json.dumps(values, default=lambda members: {"set": list(members)})
        (path := self.folder / "running-earlier.txt").unlink(missing_ok=True)
        path.write_text(text)
        return values, str(path)

    def check_optimum(self, recorder):
        costs = [self.cost(self.row_of(solution)) for solution in recorder.solutions]
        best = min(map(self.cost, self.rows), default=None)
        assert min(costs, default=None) == best, "not the optimum"
        assert recorder.is_exhausted or (self.sense == "satisfy" and costs), "no verdict"
        assert best is None or all(self.sign * b <= best for b in recorder.bounds), "false bound"


def _is_narrow(x):
    return x.kind != "int" or bool(x.domain and max(-x.domain.lo, x.domain.hi) < _WIDEST)


def _listed(recorder):
    places = {}
    for solution in recorder.solutions:
        place, displaced = solution.listing
        for other in displaced:
            del places[other]
        places[place] = solution
    return [places[place] for place in sorted(places)]


def start_from(trial):
    if not trial.shown:
        return False
    values, path = trial.earlier(trial.shown, spoiled=trial.random.choice((0, 0.4)))
    recorder = trial.run(start_from=path)
    trial.check_optimum(recorder)
    is_feasible = any(values.items() <= row.items() for row in trial.rows)
    is_plain = all(x.kind != "set" for x in trial.shown) and not recorder.warnings
    if is_feasible and is_plain and trial.case.budgets.get("rounds.least_repair_work", 1) > 200:
        assert values.items() <= trial.row_of(recorder.solutions[0]).items(), "not the first"
    return True


def state(trial):
    (path := trial.folder / "running-state.json").unlink(missing_ok=True)
    first = trial.run(state=str(path))
    trial.check_optimum(first)
    saved = trial.random.choice(first.checkpoints)
    if first.bounds:
        saved = saved._replace(bound=trial.sign * trial.random.choice(first.bounds))
    save_state(str(path), saved)
    second = trial.run(state=str(path))
    trial.check_optimum(second)
    if saved.values is not None:
        assert trial.cost(trial.row_of(second.solutions[0])) == (saved.cost or 0), "not resumed"
    return True


def stay_near(trial):
    if not (variables := [x for x in trial.shown if x is not trial.objective]):
        return False
    values, path = trial.earlier(variables, spoiled=0.5)
    recorder = trial.run(stay_near=path)

    def changed(row):
        return {name for name, value in values.items() if row[name] != value}

    ranks = []
    for solution in recorder.solutions:
        row = trial.row_of(solution)
        assert {change[0] for change in solution.remarks.changes} == changed(row), "wrong report"
        ranks.append((len(changed(row)), trial.cost(row)))
    assert sorted(ranks[-1:]) == sorted((len(changed(r)), trial.cost(r)) for r in trial.rows)[:1]
    assert recorder.is_exhausted, "no verdict"
    return True


def goals(trial):
    """The small budgets cut rounds short, so that goals are left and taken up again."""
    chosen = trial.random.sample(trial.numbers, min(3, len(trial.numbers)))
    signs = {x: trial.random.choice((1, -1)) for x in chosen}
    items = [Annotation("min_goal" if sign > 0 else "max_goal", (x,)) for x, sign in signs.items()]
    hierarchy = Annotation("goal_hierarchy", (items,))
    trial.flat = trial.flat._replace(solve=Solve("satisfy", None, (hierarchy,)))
    recorder = trial.run()

    def costs(row):
        return [sign * row[x.name] for x, sign in signs.items()]

    found = [costs(trial.row_of(solution)) for solution in recorder.solutions]
    assert found[-1:] == sorted(map(costs, trial.rows))[:1], "not the optimum"
    assert all(b <= s.objective for b in recorder.bounds for s in recorder.solutions), "false bound"
    assert recorder.is_exhausted, "no verdict"
    return True


def diverse(trial):
    count, within = trial.random.randint(1, 4), trial.random.choice((0, 2, 1000))
    recorder = trial.run(diverse=count, within=str(within), stall=1000.0)
    chosen = [trial.row_of(solution) for solution in _listed(recorder)]
    assert recorder.is_exhausted == (not trial.rows) == (not chosen), "wrong verdict"
    names = [x.name for x in [x for x in trial.shown if x is not trial.objective] or trial.shown]
    best = min(map(trial.cost, trial.rows), default=0)
    good = [row for row in trial.rows if trial.cost(row) <= best + within]

    def distances(row, place):
        return [sum(row[name] != other[name] for name in names) for other in chosen[:place]]

    for place, solution in enumerate(_listed(recorder)):
        row = chosen[place]
        assert row in good and (place or trial.cost(row) == best), "not good enough"
        assert solution.remarks.distances == distances(row, place), "wrong distances"
        if place:
            farthest = max(min(distances(other, place)) for other in good)
            assert min(distances(row, place)) == farthest > 0, "not the farthest"
    assert len(chosen) == min(count, len({tuple(r[name] for name in names) for r in good}))
    return True


def pareto(trial):
    if len(trial.numbers) < 2:
        return False
    chosen = trial.random.sample(trial.numbers, min(trial.random.randint(2, 3), len(trial.numbers)))
    signs = {x.name: trial.random.choice((1, -1)) for x in chosen}
    recorder = trial.run(pareto=",".join("+" * (sign < 0) + name for name, sign in signs.items()))

    def point(row):
        return tuple(sign * row[name] for name, sign in signs.items())

    points = set(map(point, trial.rows))
    front = [p for p in sorted(points) if not any(all(map(le, q, p)) for q in points - {p})]
    assert [point(trial.row_of(each)) for each in _listed(recorder)] == front, "wrong front"
    assert recorder.is_exhausted, "no verdict"
    return True


def session(trial):
    """A question that goes on in a whole run costs a new process, so few models ask one."""
    is_quick = all(x.kind == "bool" or (x.domain and _is_narrow(x)) for x in trial.flat.variables)
    if not trial.shown or not (is_quick or trial.random.random() < 0.1):
        return False
    with fzn2amo.Session(trial.write()) as loaded:
        for _ in range(5):
            x, rows = trial.random.choice(trial.shown), trial.rows
            fixed, bounds = {x.name: trial.any_value(x)}, {}
            rows = [row for row in rows if fixed.items() <= row.items()]
            if integers := [x for x in trial.shown if x.kind == "int"]:
                y = trial.random.choice(integers)
                bounds[y.name] = least, _ = trial.any_value(y), None
                rows = [row for row in rows if row[y.name] >= least]
            plain = {k: set(v) if isinstance(v, IntSet) else v for k, v in fixed.items()}
            result = loaded.solve(plain, bounds)
            assert (result.status == "UNSATISFIABLE") == (not rows), "wrong verdict"
            if rows:
                best = min(map(trial.cost, rows))
                found = {
                    k: IntSet.of(v) if type(v) is set else v for k, v in result.solution.items()
                }
                assert any(found.items() <= r.items() and trial.cost(r) == best for r in rows)
                assert trial.sense == "satisfy" or result.status == "OPTIMAL_SOLUTION"
    return True


FEATURES = (start_from, state, stay_near, goals, diverse, pareto, session)


def judge_planning(seed, folder):
    """The feature that was tried, or None if the model does not suit it, and any Disagreement."""
    trial, feature = Trial(seed, folder), FEATURES[seed % len(FEATURES)]
    if trial.case.planted:  # its table holds only some of the solutions
        return None, None
    budgets = trial.case.budgets
    if feature is start_from and seed % 2:
        budgets = {name: value for name, value in budgets.items() if not name.startswith("rounds.")}
        trial.case = trial.case._replace(budgets=budgets)
    with ExitStack() as stack:
        impose(stack, budgets)
        try:
            return feature.__name__ if feature(trial) else None, None
        except Exception as error:
            kind = f"{feature.__name__}: {type(error).__name__}"
            return feature.__name__, Disagreement(kind, traceback.format_exc(limit=-3))
