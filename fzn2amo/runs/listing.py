"""Solutions of a run that has no one objective, as `--diverse` and `--pareto` list them."""

from collections.abc import Sequence

from fzn2amo.events import Place, Remarks, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.runs.extension import value_of


def remarks_on(flat: FlatModel, solution: Solution) -> Remarks:
    """With the model's own objective, which is not the one that the solution was found by."""
    if flat.solve.objective is None:
        return Remarks()
    value, scale = value_of(flat.solve.objective, solution.values), flat.objective_scale
    return Remarks(objective=value if scale is None else value / scale)


def listed(
    solution: Solution, remarks: Remarks, place: Place, displaced: Sequence[Place] = ()
) -> Solution:
    return Solution(solution.outputs, None, b"", solution.values, remarks, (place, [*displaced]))
