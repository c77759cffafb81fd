"""A whole run in one process: reads the model, and chooses the loops that go around `solve`."""

from fzn2amo.events import Reporter
from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.reader import Source, parse_source
from fzn2amo.floats import scale_floats
from fzn2amo.options import Options
from fzn2amo.runs.plain import solve_plainly
from fzn2amo.runs.widening import solve_widening


def run(source: Source, options: Options, reporter: Reporter) -> None:
    flat = parse_source(source)
    flat = scale_floats(flat, reporter.warn, options.lists(flat.solve.sense))
    if options.why or flat.assumptions:
        from fzn2amo.why import Inquiry

        reporter = Inquiry(flat, options, reporter, solve_widening)
    names = [annotation.name for annotation in leaves(flat.solve.annotations)]
    if options.plans or any("goal" in name or name.startswith("divers") for name in names):
        from fzn2amo.runs.planning import plan

        plan(source, flat, options, reporter)
    else:
        solve_plainly(flat, options, reporter)
