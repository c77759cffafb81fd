"""Chooses what lists the solutions of a satisfaction problem: the engine or the formula."""

from collections.abc import Iterator
from functools import partial

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.events import Reporter
from fzn2amo.model import Assignment
from fzn2amo.options import Options
from fzn2amo.workers.on_engine.enumeration import list_on_engine
from fzn2amo.workers.on_engine.searches import Searches


def list_solutions(
    engine: Engine, searches: Searches | None, options: Options, reporter: Reporter
) -> Iterator[Assignment]:
    if searches is not None and (options.fixed_search or not options.wants_formula):
        free = [] if options.fixed_search else searches.listing()
        is_led = searches.has_hints or options.fixed_search
        led = [searches.annotated(options.fixed_search)] * is_led
        presolves = options.uses("presolve") and not options.fixed_search
        presolve = partial(_presolve, engine, options) if presolves else None
        return list_on_engine(engine, led + free, searches.hints.printed, presolve)

    from fzn2amo.workers.on_formula.building import build_formula, make_solver
    from fzn2amo.workers.on_formula.enumeration import list_on_formula

    frozen = [output for output in engine.model.outputs if isinstance(output, int)]
    formula = build_formula(engine.model.copy(), options, frozen)
    if options.statistics:
        reporter.statistics(formula.statistics())
    return list_on_formula(formula, make_solver(formula, options, is_one_call=False))


def _presolve(engine: Engine, options: Options) -> None:
    from fzn2amo.presolve.derivation import Derivation

    if engine.size <= parameters.presolve.most_terms:
        Derivation(engine, options.detect != "none").run()
