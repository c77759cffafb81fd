"""Multi-mode project scheduling: one optional interval for each mode, and the least makespan."""

from typing import Any

from ortools.sat.python.cp_model import CpModel, LinearExpr

from bench.cpsat.script import run


def build(model: CpModel, data: dict[str, Any]) -> None:
    starts = [model.new_int_var(0, data["horizon"], "") for _ in data["modes"]]
    model.add(starts[0] == 0)
    modes, intervals, usages = [], [], []
    for job, count in enumerate(data["modes"]):
        chosen = [model.new_bool_var("") for _ in range(count)]
        durations = data["duration"][job][:count]
        model.add_exactly_one(chosen)
        for successor in data["successors"][job]:
            end = starts[job] + LinearExpr.weighted_sum(chosen, durations)
            model.add(end <= starts[successor - 1])
        modes += chosen
        usages += data["usage"][job][:count]
        intervals += [
            model.new_optional_fixed_size_interval_var(starts[job], duration, mode, "")
            for mode, duration in zip(chosen, durations, strict=True)
        ]
    for resource, capacity in enumerate(data["capacity"]):
        demands = [usage[resource] for usage in usages]
        if resource < data["renewable"]:
            model.add_cumulative(intervals, demands, capacity)
        else:
            model.add(LinearExpr.weighted_sum(modes, demands) <= capacity)
    model.minimize(starts[-1])


if __name__ == "__main__":
    run(build)
