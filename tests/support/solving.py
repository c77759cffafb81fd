"""Runs the solver in this process, and the brute force that it is compared with."""

import itertools

from fzn2amo.errors import InternalError
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.printer import output_values
from fzn2amo.flatzinc.reader import Source, parse
from fzn2amo.intset import IntSet
from fzn2amo.options import Options
from fzn2amo.runs.run import run as run_source


class Recorder:
    """A Reporter that keeps what it is told."""

    def __init__(self):
        self.solutions = []
        self.bounds = []
        self.lines = []
        self.warnings = []
        self.explanations = []
        self.figures = {}
        self.conflicts = []
        self.drops = []
        self.cores = []
        self.checkpoints = []
        self.is_exhausted = False
        self.objective_scale = None

    def stage(self, name):
        pass

    def sense(self, sense):
        pass

    def scale(self, scale):
        self.objective_scale = scale

    def log(self, text):
        self.lines.append(text)

    def warn(self, text):
        self.warnings.append(text)

    def explain(self, text):
        self.explanations.append(text)

    def statistics(self, values):
        self.figures.update(values)

    def solution(self, solution):
        self.solutions.append(solution)

    def bound(self, bound):
        self.bounds.append(bound)

    def exhausted(self):
        self.is_exhausted = True

    def inquiring(self, is_under_way):
        pass

    def conflict(self, conflict):
        self.conflicts.append(conflict)

    def dropped(self, dropped):
        self.drops.append(dropped)

    def core(self, names):
        self.cores.append(names)

    def news(self):
        return None

    def checkpoint(self, state):
        self.checkpoints.append(state)

    def holding(self, is_holding):
        pass

    def is_stopping(self):
        return False

    def share_clauses(self, batch, count):
        pass

    def shared_clauses(self):
        return []


def run(text, **options):
    recorder, settings = Recorder(), Options(**options)
    run_source(Source("model.fzn", text.encode()), settings, recorder)
    return recorder


def as_mapping(outputs):
    return {output.name: output.value for output in outputs}


def _finished_runs(text, options):
    """One on the engine and one on the formula, unless the options choose."""
    for without in [options.pop("without")] if "without" in options else ["", "dive"]:
        recorder = run(text, without=without, **options)
        assert recorder.is_exhausted, f"without={without!r}"
        yield recorder


def solutions(text, **options):
    first, *others = (
        [as_mapping(solution.outputs) for solution in recorder.solutions]
        for recorder in _finished_runs(text, {"all_solutions": True, **options})
    )
    for other in others:
        assert sorted(map(repr, first)) == sorted(map(repr, other))
    return first


def optimum(text, **options):
    first, *others = (
        recorder.solutions[-1].objective if recorder.solutions else None
        for recorder in _finished_runs(text, options)
    )
    assert all(other == first for other in others)
    return first


def candidates(variable):
    if variable.kind == "bool":
        return [False, True]
    members = list(variable.domain)
    if variable.kind == "int":
        return members
    sizes = range(len(members) + 1)
    return [IntSet.of(chosen) for size in sizes for chosen in itertools.combinations(members, size)]


def brute_force(text):
    flat = parse(text)
    checker = Checker(flat)
    found = {}
    for values in itertools.product(*map(candidates, flat.variables)):
        try:
            checker.check(list(values))
        except InternalError:
            continue
        solution = as_mapping(output_values(flat, list(values)))
        found[repr(solution)] = solution
    return list(found.values())


def assert_matches_brute_force(text, **options):
    assert sorted(map(repr, solutions(text, **options))) == sorted(map(repr, brute_force(text)))
