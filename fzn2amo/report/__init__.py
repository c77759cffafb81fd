"""What a formula looks like from outside: explanations, pictures and files for other solvers.

Explanations and pictures leave the formula as it is, so that they do not change the search.
"""

from fzn2amo.encode.formula import Formula
from fzn2amo.events import Reporter
from fzn2amo.files import replacing
from fzn2amo.lower.bindings import Bindings
from fzn2amo.options import Options
from fzn2amo.report.dimacs import write_dimacs, write_wcnf
from fzn2amo.report.dot import draw_sum
from fzn2amo.report.sizes import largest_sums


def write_files(bindings: Bindings, formula: Formula, options: Options, reporter: Reporter) -> None:
    if options.dot is not None and not largest_sums(formula):
        reporter.warn("--dot: no sum is left to draw, so no file is written")
    elif options.dot is not None:
        picture = draw_sum(bindings, formula, options.dot_sum)
        with replacing(options.dot) as file:
            file.write(picture.encode())
    for path, write in ((options.dimacs, write_dimacs), (options.wcnf, write_wcnf)):
        if path is not None:
            with replacing(path) as file:
                write(file, bindings, formula)
