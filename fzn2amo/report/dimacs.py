"""The formula in DIMACS."""

from typing import BinaryIO

from fzn2amo.encode.formula import Formula
from fzn2amo.native._core import Numbering


def write_dimacs(file: BinaryIO, formula: Formula) -> None:
    numbering = Numbering(formula.cnf)
    clauses = numbering.take_dimacs()
    file.write(b"p cnf %d %d\n" % (numbering.variable_count, formula.cnf.clause_count))
    file.write(clauses)
