"""Builds the formula, with all that the engine knows by then."""

from collections.abc import Callable, Iterable

from fzn2amo.decompose import decompose
from fzn2amo.detect.detector import detect
from fzn2amo.encode.formula import Formula, encode
from fzn2amo.engine import Engine
from fzn2amo.intset import IntSet
from fzn2amo.model import Model
from fzn2amo.options import Options
from fzn2amo.workers.sat import Cadical, External, Kissat, SatSolver


def build_formula(
    model: Model,
    options: Options,
    frozen: list[int],
    pairs: Iterable[tuple[int, int]] = (),
    enter_stage: Callable[[str], None] = lambda _: None,
) -> Formula:
    """This adds to the model. Detection may use `pairs`, which are implied binary clauses."""
    enter_stage("encode")
    merges = options.detect == "eo"
    decompose(model, merges)
    engine = Engine(model, merges)
    for pair in pairs:
        engine.native.add_clause(pair)
    enter_stage("detect")
    detection = detect(engine, options.detect)
    enter_stage("encode")
    return encode(detection, options, frozen)


def narrowed_model(engine: Engine, original: Model) -> Model:
    """A copy of the engine's model or its reduction, without what the engine has ruled out."""
    model = original.copy()
    if not engine.native.settle():
        return model
    for literal in engine.fixed():
        model.add_clause((literal,))
    for variable, (lo, hi) in zip(model.integers, engine.bounds(), strict=True):
        if (lo, hi) != (variable.lo, variable.hi):
            variable.restrict(IntSet.span(lo, hi))
    return model


def make_solver(formula: Formula, options: Options, is_one_call: bool) -> SatSolver:
    if options.external_solver is not None:
        return External(formula.cnf, options.external_solver)
    if options.sat_solver == "kissat" or (options.sat_solver == "auto" and is_one_call):
        return Kissat(formula.cnf, options.seed)
    return Cadical(formula.cnf, options.seed)
