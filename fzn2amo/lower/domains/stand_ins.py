"""Bounds that lose solutions, but none without an equally good one in its place.

Take a variable that is only ever compared with bounded things. Past some value all those
comparisons keep their outcome, so that value can stand in for every one beyond it.
"""

from __future__ import annotations

from fzn2amo.flatzinc.comparisons import as_comparison
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.lower.domains.box import UNBOUNDED, Box
from fzn2amo.lower.domains.network import variables_in
from fzn2amo.lower.intervals import magnitude


def narrow_to_stand_ins(flat: FlatModel, box: Box, kept: set[Variable]) -> None:
    """The values of the `kept` variables tell solutions apart, so they all stay."""
    reaches = {x: 0 for x in box.ranges if not box.is_bounded(x) and x not in kept}
    for constraint in flat.constraints if reaches else ():
        comparison = as_comparison(constraint)
        if comparison is None:
            for variable in variables_in(box, constraint.arguments):
                reaches.pop(variable, None)
            continue
        extents = {x: abs(weight) * magnitude(box[x]) for x, weight in comparison.weights.items()}
        whole = abs(comparison.limit) + sum(extents.values())
        for variable, weight in comparison.weights.items():
            if variable in reaches:
                reach = (whole - extents[variable]) // abs(weight) + 1
                reaches[variable] = max(reaches[variable], reach)
    for variable, reach in reaches.items():
        lo, hi = box[variable]
        sense = flat.solve.sense if variable is flat.solve.objective else None
        box.narrow(
            variable,
            -UNBOUNDED if sense == "minimize" else min(-reach, hi),
            UNBOUNDED if sense == "maximize" else max(reach, lo),
        )
