"""Lowers a flat model, searches it, and checks each solution on its way out."""

from functools import partial

from fzn2amo.detect.loading import load_engine
from fzn2amo.errors import GaveUp, LoadingMemoryError
from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.printer import output_values
from fzn2amo.flatzinc.sources import out_of_memory
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.model import Assignment
from fzn2amo.options import Options
from fzn2amo.pool import Pool
from fzn2amo.problem import Start, make_problem
from fzn2amo.schedule.plan import Plan


def solve(
    flat: FlatModel,
    domains: list[IntSet | None],
    options: Options,
    reporter: Reporter,
    start: Start | None = None,
) -> None:
    """Ends when the problem is settled, or with `Stopped` when the reporter asks for that."""
    if options.explain or options.files:
        from fzn2amo.runs.formulas import describe_formula

        describe_formula(flat, domains, options, reporter)
    if options.exports:
        return

    problem = make_problem(flat, domains, options, reporter.warn, is_steered=start is not None)
    reporter.stage("load")
    publish = partial(_publish, problem.bindings, Checker(flat), reporter)
    pool = Pool(problem.model, flat.solve.sense, publish, reporter, flat.objective_scale or 1)
    try:
        engine = load_engine(problem.model, options.detect)
    except LoadingMemoryError as error:
        if error.origin < 0:
            raise
        raise out_of_memory(flat, flat.constraints[error.origin], "loading") from None
    plan = Plan(problem, engine, pool, options)
    if start is not None:
        plan.start_from(start)
    try:
        if options.lists(flat.solve.sense):
            plan.list_solutions()
        else:
            plan.search()
            pool.finish()
    except GaveUp as answer:
        pool.flush()
        reporter.warn(str(answer))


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
