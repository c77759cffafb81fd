"""Hands the native readers of routes and machines what the engine's propagators hide."""

from collections.abc import Iterator
from functools import partial
from random import Random

from fzn2amo import parameters
from fzn2amo.engine import Engine, Operand
from fzn2amo.engine.globals import Tour
from fzn2amo.engine.scheduling import Task
from fzn2amo.engine.variables import constant, rising_variable
from fzn2amo.model import FALSE, Constant
from fzn2amo.model import globals as records
from fzn2amo.native._core import Planner, plan_routes, plan_shop

# A result, and the literals and the entries of its cases.
_Lookup = tuple[Operand, list[int], list[Operand]]


def signed_cost(engine: Engine) -> Operand:
    """The cost with a positive scale. Without an objective it is a constant."""
    _, scale, shift = cost = engine.cost or constant(0)
    return rising_variable(cost), abs(scale), shift


def find_planners(engine: Engine, random: Random) -> Iterator[Planner]:
    """One for each reading of the model. Each is made only when the one before has failed."""
    native, (cost, _, _) = engine.native, signed_cost(engine)
    lookups = partial(_lookups, engine)
    circuits = [_arcs(engine, tour) for tour in engine.globals.tours[:2]]
    for arcs in [*circuits] if circuits else [None]:
        if planner := plan_routes(native, arcs, lookups, cost, random.getrandbits(63)):
            yield planner
    work = parameters.sequences.reading_work_per_term * engine.size
    work += parameters.sequences.least_reading_work
    if planner := plan_shop(native, list(_resources(engine)), cost, work, random.getrandbits(63)):
        yield planner


def _arcs(engine: Engine, tour: Tour) -> list[list[tuple[int, int]]]:
    """With the loops of the nodes that may be left out."""
    if tour.is_whole:
        return tour.arcs
    loops = [
        engine.variables.equalities(successor, [node + tour.first])[0]
        for node, successor in enumerate(tour.successors)
    ]
    return [
        arcs if loop == FALSE else [*arcs, (node, loop)]
        for node, (arcs, loop) in enumerate(zip(tour.arcs, loops, strict=True))
    ]


def _lookups(engine: Engine) -> list[_Lookup]:
    variables = engine.variables
    lookups = [
        ((choice, 1, 0), [literal for _, literal in options], [constant(w) for w, _ in options])
        for choice, options in variables.choices()
    ]
    for constraint, _ in engine.model.globals:
        if isinstance(constraint, records.Element) and constraint.cases:
            literals, entries = zip(*constraint.cases, strict=True)
            result = variables.operand(constraint.result)
            lookups.append((result, list(literals), variables.operands(entries)))
    return lookups


def _resources(engine: Engine) -> Iterator[tuple[list[Task], Operand]]:
    operand, task = engine.variables.operand, engine.globals.scheduling.task
    one = Constant(1)
    for constraint, _ in engine.model.globals:
        if isinstance(constraint, records.Cumulative):
            yield [task(*record) for record in constraint.tasks], operand(constraint.capacity)
        elif isinstance(constraint, records.Disjunctive):
            spans = zip(constraint.starts, constraint.durations, strict=True)
            yield (
                [task(start, length, one) for start, length in spans if length.hi > 0],
                operand(one),
            )
