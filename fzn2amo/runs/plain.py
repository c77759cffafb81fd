"""A run of the model's own solve item."""

from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.options import Options
from fzn2amo.problem import Start
from fzn2amo.runs.widening import solve_widening


def solve_plainly(
    flat: FlatModel,
    options: Options,
    reporter: Reporter,
    start: Start | None = None,
    known: Solution | None = None,
) -> None:
    """What is known is reported at once, so that even the shortest run shows it."""
    if options.lists(flat.solve.sense):
        if options.rank:
            return  # one process lists, so that the order is that of the search
        options = options._replace(workers=1)
    reporter.sense(flat.solve.sense)
    if flat.unscaled and flat.unscaled.stand_in:
        from fzn2amo.runs.stand_in import solve_standing_in

        solve_standing_in(flat, flat.unscaled.stand_in, options, reporter)
        return
    if flat.objective_scale is not None:
        reporter.scale(flat.objective_scale)
    if known is not None:
        reporter.solution(known)
    if start is not None and start.bound is not None:
        reporter.bound(start.bound)
    solve_widening(flat, options, reporter, start)
