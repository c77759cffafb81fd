"""A whole run in one process: reads the model, and chooses the loops that go around `solve`."""

from fzn2amo.events import Reporter
from fzn2amo.flatzinc.reader import Source, parse_source
from fzn2amo.floats import scale_floats
from fzn2amo.options import Options
from fzn2amo.runs.goals import hierarchy_of
from fzn2amo.runs.widening import solve_widening


def run(source: Source, options: Options, reporter: Reporter) -> None:
    flat = parse_source(source)
    flat = scale_floats(flat, reporter.warn, options.lists(flat.solve.sense))
    if options.why or flat.assumptions:
        from fzn2amo.why import Inquiry

        reporter = Inquiry(flat, options, reporter, solve_widening)
    if hierarchy := hierarchy_of(flat, options, reporter):
        while hierarchy.is_due:
            solve_widening(hierarchy.next_round(), hierarchy.options, hierarchy)
        return
    if options.lists(flat.solve.sense):
        if options.rank:
            return  # one process lists, so that the order is that of the search
        options = options._replace(workers=1)
    reporter.sense(flat.solve.sense)
    if flat.objective_scale is not None:
        reporter.scale(flat.objective_scale)
    solve_widening(flat, options, reporter)
