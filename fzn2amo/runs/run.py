"""A whole run in one process: reads the model, and chooses the loops that go around `solve`."""

from collections.abc import Callable
from functools import partial

from fzn2amo.events import Reporter
from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.flatzinc.reader import Source, parse_source
from fzn2amo.floats import scale_floats
from fzn2amo.options import Options
from fzn2amo.runs.plain import solve_plainly
from fzn2amo.runs.widening import solve_widening


def integer_model(source: Source, options: Options, warn: Callable[[str], None]) -> FlatModel:
    """The model whose variables the values of every solution begin with."""
    flat = parse_source(source)
    may_stand_in = not (_plans(flat, options) or options.exports or options.explain)
    return scale_floats(flat, warn, options.lists(flat.solve.sense), may_stand_in)


def run(source: Source, options: Options, reporter: Reporter) -> None:
    flat = integer_model(source, options, reporter.warn)
    if options.question is not None:
        from fzn2amo.runs.questions import with_question

        flat = with_question(flat, options.question)
    if options.why or flat.assumptions:
        from fzn2amo.why import Inquiry

        reporter = Inquiry(flat, options, reporter, solve_widening)
    if not (options.relax or options.relax_only):
        _solve(source, flat, options, reporter)
    elif options.rank == 0:  # each process might choose other constraints
        from fzn2amo.why.relaxing import relax

        relax(flat, options._replace(workers=1), reporter, solve_widening, partial(_solve, source))


def _solve(source: Source, flat: FlatModel, options: Options, reporter: Reporter) -> None:
    if _plans(flat, options):
        from fzn2amo.runs.planning import plan

        plan(source, flat, options, reporter)
    else:
        solve_plainly(flat, options, reporter)


def _plans(flat: FlatModel, options: Options) -> bool:
    names = [annotation.name for annotation in leaves(flat.solve.annotations)]
    return options.plans or any("goal" in name or name.startswith("divers") for name in names)
