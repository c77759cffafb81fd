"""Builds core models and formulas directly, and looks at them with plain unit propagation."""

import itertools

from pysat.solvers import Solver

from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.driver import lower
from fzn2amo.model import Model, Sum
from fzn2amo.options import Options
from fzn2amo.workers.on_formula.building import build_formula


def weighted(weights, literals, constant=0):
    total = Sum(constant=constant)
    for weight, literal in zip(weights, literals, strict=True):
        total.add_literal(weight, literal)
    return total


def grouped_model(groups):
    """A model with an at-most-one over new literals for each list of weights, and their sum."""
    model = Model()
    literals = [[model.new_literal() for _ in group] for group in groups]
    for members in literals:
        model.at_most_one(members)
    flat = [literal for members in literals for literal in members]
    return model, literals, weighted([weight for group in groups for weight in group], flat)


def formula_of(model, frozen=(), **options):
    return build_formula(model, Options(**options), list(frozen))


def translate(text, **options):
    """The term of each flat variable by name, and the formula."""
    flat = parse(text)
    bindings = lower(flat, first_domains(flat).by_index)
    terms = {variable.name: bindings.get(variable) for variable in bindings.flat.variables}
    return terms, formula_of(bindings.model, **options)


def clauses_of(formula):
    cnf = formula.cnf
    known = [[cnf.value(v) * v] for v in range(1, cnf.variable_count + 1) if cnf.value(v)]
    return known + cnf.clauses()


def propagate(clauses, assumptions):
    """Every literal that unit propagation derives, or None on a conflict."""
    true = set(assumptions)
    size = -1
    while size != len(true):
        size = len(true)
        for clause in clauses:
            if true.isdisjoint(clause):
                open_literals = {literal for literal in clause if -literal not in true}
                if not open_literals:
                    return None
                if len(open_literals) == 1:
                    true |= open_literals
    return true


def assignments(variables):
    return itertools.product(*[(variable, -variable) for variable in variables])


def projected(clauses, variables):
    """The assignments of the variables that extend to models."""
    with Solver(name="minisat22") as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return {row for row in assignments(variables) if solver.solve(row)}
