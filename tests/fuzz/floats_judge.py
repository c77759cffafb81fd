"""Solves a random float model, in this process or through MiniZinc."""

import re
import traceback
from contextlib import ExitStack
from random import Random

from tests.support.commands import run_minizinc
from tests.support.solving import as_mapping, run

from .budgets import draw_budgets, impose
from .judge import Disagreement


def judge_floats(model, seed):
    """A Disagreement, or None."""
    try:
        with ExitStack() as stack:
            impose(stack, draw_budgets(Random(seed)) if seed % 2 else {})
            claims = run(model.flatzinc(), all_solutions=True)
    except Exception as error:
        return Disagreement(f"floats: {type(error).__name__}", traceback.format_exc(limit=-3))
    found = [as_mapping(solution.outputs) for solution in claims.solutions]
    points = [(each["x"], each["y"]) for each in found]
    if fault := model.fault(points, claims.is_exhausted):
        return Disagreement(f"floats: {fault}", points)
    goals = dict(zip(model.points, model.goal.values, strict=True))
    for point, each in zip(points, found, strict=True):
        if abs(each["goal"] - goals[point]) > model.doubt(model.goal.size):
            return Disagreement("floats: false value", each)
    return None


def judge_floats_through_minizinc(model):
    result = run_minizinc("-a", "-", input=model.minizinc())
    found = [(int(x), int(y)) for x, y in re.findall(r"(?m)^(-?\d+) (\d)$", result.stdout)]
    fault = model.fault(found, result.stdout.endswith(("==========\n", "UNSATISFIABLE=====\n")))
    return fault and Disagreement(f"floats: {fault}", result.stdout + result.stderr)
