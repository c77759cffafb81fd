"""Small models of counting and symmetry, and the stages that the tests run on them."""

from random import Random

from fzn2amo.detect.loading import load_engine
from fzn2amo.flatzinc.model import FlatModel, Output, Solve
from fzn2amo.flatzinc.reader import parse
from fzn2amo.options import Options
from fzn2amo.problem import make_problem
from fzn2amo.runs.widening import first_domains
from tests.fuzz.case import model_text
from tests.fuzz.oracle import brute_force
from tests.fuzz.plan import Plan


def loaded(text, **options):
    flat = parse(text)
    problem = make_problem(flat, first_domains(flat)[0], Options(**options), print)
    return problem, load_engine(problem.model, "eo")


def drawn(structure, size, seed):
    """The text of a model with every variable shown, its cost, and its solutions by name."""
    plan = Plan(Random(seed))
    cost = structure(plan, size)
    variables = list(plan.values)
    outputs = [Output(variable.name, None, variable) for variable in variables]
    flat = FlatModel("<test>", variables, plan.constraints, outputs, Solve("minimize", cost, ()))
    table = brute_force(flat, 20_000)
    names = [variable.name for variable in table.positions]
    return model_text(flat), cost.name, [dict(zip(names, row, strict=True)) for row in table.rows]
