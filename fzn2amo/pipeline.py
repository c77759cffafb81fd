"""The stages of a run after reading: lower, detect, encode, search, and check each solution."""

from functools import partial

from fzn2amo.decompose import decompose
from fzn2amo.detect.detector import Detector, detect
from fzn2amo.encode.formula import Formula, encode
from fzn2amo.events import Reporter, Solution
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.printer import output_values
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.driver import lower
from fzn2amo.lower.hints import output_integers
from fzn2amo.model import Assignment, Model, Sum
from fzn2amo.native._core import Cnf
from fzn2amo.options import Options
from fzn2amo.search.incumbent import Incumbent
from fzn2amo.search.opening import Opening
from fzn2amo.search.solve import solve, vary


def prepare(
    flat: FlatModel, domains: list[IntSet | None], options: Options, reporter: Reporter
) -> Opening | None:
    """The stages that all workers share. None if they leave nothing to search for."""
    enumerates = flat.solve.sense == "satisfy" and options.satisfaction_limit != 1
    bindings = lower(flat, domains, options.int_encoding == "binary", enumerates)
    decompose(bindings.model)

    if options.explain or options.files:
        _report(bindings, options, reporter)
    if options.exports:
        return None

    reporter.stage("detect")
    publish = partial(_publish, bindings, Checker(flat), reporter)
    sign = -1 if flat.solve.sense == "maximize" else 1
    incumbent = Incumbent(bindings.model, sign, publish, reporter)
    opening = Opening(incumbent, options, enumerates)
    if incumbent.is_settled:
        incumbent.finish()
        return None
    return opening


def search(opening: Opening, options: Options, reporter: Reporter, worker: int) -> None:
    options = vary(options, worker, opening.incumbent.model)
    formula = _encode(opening.detector, opening.frozen(), options, reporter)
    reporter.stage("search")
    solve(opening, formula, options)


def _encode(detector: Detector, frozen: list[int], options: Options, reporter: Reporter) -> Formula:
    reporter.stage("encode")
    formula = encode(detector, options, frozen)
    if options.statistics:
        reporter.statistics(formula.statistics())
    return formula


def _report(bindings: Bindings, options: Options, reporter: Reporter) -> None:
    """Describe the formula of the whole model, with nothing cut off by a solution."""
    from fzn2amo.report import report

    reporter.stage("detect")
    model = bindings.model
    frozen = [item for term in output_integers(bindings) for item in Sum(((1, term),)).literals]
    report(
        bindings,
        _encode(detect(model, options.detect), frozen, options, reporter),
        options,
        reporter,
    )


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
    decompose(model)
    return encode(detect(model, options.detect), options, frozen).cnf
