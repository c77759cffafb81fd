"""Nurse scheduling: cover each shift, five working days a nurse, for the least penalty."""

from typing import Any

from ortools.sat.python.cp_model import CpModel, LinearExpr

from bench.cpsat.script import run


def build(model: CpModel, data: dict[str, Any]) -> None:
    rosters = [
        [[model.new_bool_var("") for _ in day] for day in nurse] for nurse in data["penalty"]
    ]
    for roster in rosters:
        for day in roster:
            model.add_exactly_one(day)
        model.add(LinearExpr.sum([day[-1] for day in roster]) == data["days"] - 5)
    for d, needs in enumerate(data["cover"]):
        for s, need in enumerate(needs):
            model.add(LinearExpr.sum([roster[d][s] for roster in rosters]) >= need)
    shifts = [shift for roster in rosters for day in roster for shift in day]
    penalties = [penalty for nurse in data["penalty"] for day in nurse for penalty in day]
    model.minimize(LinearExpr.weighted_sum(shifts, penalties))


if __name__ == "__main__":
    run(build)
