"""The stages of a run after reading, and the check of each solution."""

from functools import partial

from fzn2amo.detect.loading import load_engine
from fzn2amo.errors import GaveUp
from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.printer import output_values
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.driver import lower
from fzn2amo.lower.hints import lower_hints
from fzn2amo.lower.outputs import lower_outputs, output_integers
from fzn2amo.model import Assignment, Model, Sum
from fzn2amo.native._core import Cnf
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.schedule.plan import Plan


def prepare(
    flat: FlatModel, domains: list[IntSet | None], options: Options, reporter: Reporter
) -> Plan | None:
    """The stages that all workers share. None if they leave nothing to search for."""
    if options.explain or options.files:
        _report(lower(flat, domains, options.int_encoding == "binary"), options, reporter)
    if options.exports:
        return None

    bindings = lower(flat, domains, options.int_encoding == "binary")
    lower_hints(bindings, reporter.warn)
    if options.lists(flat.solve.sense):
        lower_outputs(bindings)

    reporter.stage("load")
    publish = partial(_publish, bindings, Checker(flat), reporter)
    scale = flat.objective_scale or 1
    pool = Pool(bindings.model, flat.solve.sense, publish, reporter, scale)
    plan = Plan(load_engine(bindings.model, options.detect), pool, options)
    if options.lists(flat.solve.sense):
        return plan

    for stage, step in (
        ("firstSearch", plan.first_search),
        ("detect", plan.detect),
        ("relax", plan.relax),
    ):
        reporter.stage(stage)
        step()
        if pool.is_settled:
            pool.finish()
            return None
    return plan


def search(plan: Plan, options: Options, reporter: Reporter, worker: int) -> None:
    """On the engine, and on a formula too once that pays."""
    reporter.stage("search")
    try:
        if options.lists("satisfy" if plan.engine.objective is None else "minimize"):
            plan.list_solutions()
        else:
            plan.search(worker)
            plan.pool.finish()
    except GaveUp as answer:
        plan.pool.flush()
        reporter.warn(str(answer))


def _report(bindings: Bindings, options: Options, reporter: Reporter) -> None:
    """Describe the formula of the whole model, with nothing cut off by a solution."""
    from fzn2amo.report import report
    from fzn2amo.workers.on_formula.building import build_formula

    frozen = [item for term in output_integers(bindings) for item in Sum(((1, term),)).literals]
    formula = build_formula(bindings.model, options, frozen, enter_stage=reporter.stage)
    if options.statistics:
        reporter.statistics(formula.statistics())
    report(bindings, formula, options, reporter)
    reporter.stage("lower")


def _publish(
    bindings: Bindings,
    checker: Checker,
    reporter: Reporter,
    assignment: Assignment,
    packed_assignment: bytes,
) -> None:
    values = bindings.values(assignment)
    checker.check(values)
    goal = bindings.flat.solve.objective
    objective = bindings.get(goal).evaluate(assignment) if isinstance(goal, Variable) else goal
    outputs = output_values(bindings.flat, values)
    reporter.solution(Solution(outputs, objective, packed_assignment, values))


def encode_model(model: Model, options: Options, frozen: list[int]) -> Cnf:
    """With its known values, the result is equivalent to the model on the frozen variables."""
    from fzn2amo.workers.on_formula.building import build_formula

    return build_formula(model, options, frozen).cnf
