"""The formula of a whole model, with nothing cut off by a solution, for reports and exports."""

from fzn2amo.events import Reporter
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.intset import IntSet
from fzn2amo.lower.driver import lower
from fzn2amo.lower.outputs import output_integers
from fzn2amo.model import Model, Sum
from fzn2amo.native._core import Cnf
from fzn2amo.options import Options
from fzn2amo.problem import make_problem
from fzn2amo.report import write_files
from fzn2amo.report.explain import explain
from fzn2amo.report.structures import describe_structures
from fzn2amo.workers.on_formula.building import build_formula


def describe_formula(
    flat: FlatModel, domains: list[IntSet | None], options: Options, reporter: Reporter
) -> None:
    bindings = lower(flat, domains, options.int_encoding == "binary")
    frozen = [item for term in output_integers(bindings) for item in Sum(((1, term),)).literals]
    formula = build_formula(bindings.model, options, frozen, enter_stage=reporter.stage)
    if options.statistics:
        reporter.statistics(formula.statistics())
    if options.explain:
        problem = make_problem(flat, domains, options, warn=lambda _: None)
        reporter.explain(explain(bindings, formula) + describe_structures(problem, options))
    write_files(bindings, formula, options, reporter)
    reporter.stage("lower")


def encode_model(model: Model, options: Options, frozen: list[int]) -> Cnf:
    """With its known values, the result is equivalent to the model on the frozen variables."""
    return build_formula(model, options, frozen).cnf
