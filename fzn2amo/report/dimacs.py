"""The formula for other solvers: DIMACS CNF, and the WCNF of the MaxSAT Evaluations since 2022."""

from itertools import pairwise
from typing import BinaryIO

from fzn2amo.encode.bounded_sum import BoundedSum
from fzn2amo.encode.formula import Formula
from fzn2amo.encode.terms import IntegerTerm, Term
from fzn2amo.errors import Error
from fzn2amo.lower.bindings import Bindings
from fzn2amo.native._core import Numbering
from fzn2amo.report.literal_map import format_map, map_statements

# The format's limit on one weight. Solvers add weights up, so here it binds their total.
_MAX_COST = (1 << 63) - 1
# An integer with more values than this pays for its bits, not for each of its values.
_LONGEST_LADDER = 10_000


def write_dimacs(file: BinaryIO, bindings: Bindings, formula: Formula) -> None:
    numbering, comments, clauses = _render(bindings, formula)
    file.write(comments)
    file.write(b"p cnf %d %d\n" % (numbering.variable_count, formula.cnf.clause_count))
    file.write(clauses)


def write_wcnf(file: BinaryIO, bindings: Bindings, formula: Formula) -> None:
    """The model's objective is `offset + sign * cost`, for the cost that a MaxSAT solver finds."""
    offset, costs = _costs(formula)
    numbering, comments, clauses = _render(bindings, formula)
    value = formula.cnf.value
    offset += sum([weight for weight, literal in costs if value(literal) > 0])
    costs = [(weight, literal) for weight, literal in costs if not value(literal)]
    if sum([weight for weight, _ in costs]) > _MAX_COST:
        raise Error("--wcnf: the weights of the objective pass the format's limit of 2^63 - 1")
    sign = -1 if bindings.flat.solve.sense == "maximize" else 1
    file.write(b"c objective = offset + sign * cost\n")
    file.write(b"c offset %d\nc sign %d\n" % (sign * offset, sign))
    if (scale := bindings.flat.objective_scale) is not None:
        file.write(b"c divide the objective by its scale\nc scale %d\n" % scale)
    file.write(comments)
    if clauses:
        file.write(b"h " + clauses[:-1].replace(b"\n", b"\nh ") + b"\n")
    file.writelines(b"%d %d 0\n" % (weight, -numbering.to_solver(item)) for weight, item in costs)


def _render(bindings: Bindings, formula: Formula) -> tuple[Numbering, bytes, bytes]:
    statements = [] if formula.is_refuted else map_statements(bindings, formula)
    numbering = Numbering(formula.cnf)
    clauses = numbering.take_dimacs()
    return numbering, format_map(statements, formula.cnf, numbering), clauses


def _costs(formula: Formula) -> tuple[int, list[tuple[int, int]]]:
    """The minimised objective as a constant, plus a positive weight for each true literal."""
    if formula.detection.objective is None or formula.is_refuted:
        return 0, []
    objective = BoundedSum(formula, formula.detection.objective)
    offset, costs = objective.offset, []
    for term in objective.terms:
        constant, parts = _weighted_literals(term)
        offset += objective.scale * (constant + sum([min(weight, 0) for weight, _ in parts]))
        costs += [(objective.scale * abs(w), item if w > 0 else -item) for w, item in parts]
    return offset, costs


def _weighted_literals(term: Term) -> tuple[int, list[tuple[int, int]]]:
    if isinstance(term, IntegerTerm) and (term.variable.binary or term.steps > _LONGEST_LADDER):
        return term.digits()
    weights, literals = term.ladder()
    rises = [above - below for below, above in pairwise([0, *weights])]
    return 0, list(zip(rises, literals, strict=True))
