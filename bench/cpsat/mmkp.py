"""Multiple-choice multidimensional knapsack: one item of each class, within every capacity."""

from itertools import chain
from typing import Any

from ortools.sat.python.cp_model import CpModel, LinearExpr

from bench.cpsat.script import run


def build(model: CpModel, data: dict[str, Any]) -> None:
    classes = [[model.new_bool_var("") for _ in profits] for profits in data["profit"]]
    for items in classes:
        model.add_exactly_one(items)
    packed = list(chain(*classes))
    for dimension, capacity in enumerate(data["capacity"]):
        weights = [weight[dimension] for weight in chain(*data["weight"])]
        model.add(LinearExpr.weighted_sum(packed, weights) <= capacity)
    model.maximize(LinearExpr.weighted_sum(packed, list(chain(*data["profit"]))))


if __name__ == "__main__":
    run(build)
