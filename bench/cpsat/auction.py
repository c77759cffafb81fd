"""Combinatorial auction: sell each item at most once, for the highest profit."""

from collections import defaultdict
from typing import Any

from ortools.sat.python.cp_model import CpModel, LinearExpr

from bench.cpsat.script import run


def build(model: CpModel, data: dict[str, Any]) -> None:
    sold = [model.new_bool_var("") for _ in data["profit"]]
    bids_on = defaultdict(list)
    for bid, items in zip(sold, data["items"], strict=True):
        for item in items:
            bids_on[item].append(bid)
    for bids in bids_on.values():
        model.add_at_most_one(bids)
    model.maximize(LinearExpr.weighted_sum(sold, data["profit"]))


if __name__ == "__main__":
    run(build)
