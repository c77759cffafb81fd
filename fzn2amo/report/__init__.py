"""What a formula looks like from outside: explanations, pictures and files for other solvers."""

from fzn2amo.encode.formula import Formula
from fzn2amo.files import replacing
from fzn2amo.lower.bindings import Bindings
from fzn2amo.options import Options
from fzn2amo.report.dimacs import write_dimacs
from fzn2amo.reporter import Reporter


def report(bindings: Bindings, formula: Formula, options: Options, reporter: Reporter) -> None:
    if options.dimacs is not None:
        with replacing(options.dimacs) as file:
            write_dimacs(file, formula)
