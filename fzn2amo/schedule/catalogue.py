"""Every worker that joins after the first search, and the models that it suits."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.relax import relax
from fzn2amo.workers.on_engine.annealing import Annealing
from fzn2amo.workers.on_engine.bounds import Ascent, Descent
from fzn2amo.workers.on_engine.components import Components
from fzn2amo.workers.on_engine.cores import Cores
from fzn2amo.workers.on_engine.neighbourhoods import Neighbourhoods
from fzn2amo.workers.on_engine.ordered import Ordered
from fzn2amo.workers.on_engine.presolving import Presolving
from fzn2amo.workers.on_engine.proposals import tour_proposals
from fzn2amo.workers.on_engine.relaxed import Relaxed
from fzn2amo.workers.on_engine.relaxed_neighbourhoods import RelaxedNeighbourhoods
from fzn2amo.workers.on_engine.sequences import Sequences
from fzn2amo.workers.on_engine.walk import Walk
from fzn2amo.workers.on_formula.waiting import WaitingFormula
from fzn2amo.workers.worker import Worker
from fzn2amo.workers.workshop import Workshop


class Entry(NamedTuple):
    name: str
    part: str  # as `--without` and `--strategy` name it
    role: str  # as the teams name it
    make: Callable[[Workshop], Sequence[Worker]]
    needs_objective: bool = False
    constructs: bool = False  # making it gives a first plan


def _sequences(shop: Workshop) -> list[Worker]:
    worker = Sequences(shop.shared, shop.searches.free())
    worker.head_start(parameters.sequences.head_start_per_term * shop.engine.size)
    return [worker]


def _lp(shop: Workshop) -> list[Worker]:
    if not shop.engine.native.settle():
        return []
    shop.relaxation = relax(shop.engine, shop.regrouping.groups, shop.options.detect != "none")
    if shop.relaxation is None:
        return []
    worker = Relaxed(shop.shared, shop.searches.free(), shop.relaxation)
    worker.strengthen(parameters.lp.first_work)
    if shop.engine.cost is None or not shop.options.runs("neighbourhoods"):
        return [worker]
    return [worker, RelaxedNeighbourhoods(worker, shop.searches)]


def _annealing(shop: Workshop) -> list[Worker]:
    worker = Annealing(shop.shared, shop.searches.free(), shop.problem.bindings)
    worker.head_start()
    return [worker]


def _presolve(shop: Workshop) -> list[Worker]:
    return [Presolving(shop.shared, shop.options.detect != "none")]


def _symmetry(shop: Workshop) -> list[Worker]:
    return [] if shop.reduction is None else [Ordered(shop.shared, shop.reduction, shop.options)]


def _components(shop: Workshop) -> list[Worker]:
    is_small = shop.engine.size <= parameters.presolve.most_terms
    return [Components(shop.shared, shop.options)] if is_small else []


def _formula(shop: Workshop) -> list[Worker]:
    return [WaitingFormula(shop.engine, shop.pool, shop.options, shop.reduction)]


def _bisection(shop: Workshop) -> list[Worker]:
    searches = shop.searches
    if searches.are_wide:
        return [Descent(shop.shared, searches.bisecting(), "bisection", 0.5)]
    if shop.options.uses("formula") or searches.starts:
        return []
    # It is the formula that otherwise gets past the gaps of a wide total.
    return [Descent(shop.shared, search, "bisection", 0.1) for search in searches.halving()]


def _tours(shop: Workshop) -> Sequence[Worker]:
    return tour_proposals(shop.shared, shop.searches)


def _walk(shop: Workshop) -> list[Worker]:
    return [Walk(shop.shared, shop.regrouping.groups, shop.options)]


def _neighbourhoods(shop: Workshop) -> list[Worker]:
    return [Neighbourhoods(shop.shared, shop.searches, shop.regrouping.groups, shop.relaxation)]


def _cores(shop: Workshop) -> list[Worker]:
    is_sum = len(shop.objective_terms().weights) > 1
    return [Cores(shop.shared, shop.searches.free(), shop.objective_terms)] if is_sum else []


def _ascent(shop: Workshop) -> list[Worker]:
    is_sum = len(shop.objective_terms().weights) > 1
    return [] if is_sum else [Ascent(shop.shared, shop.searches.free())]


# They are made in this order, and none once the problem is settled.
CATALOGUE = (
    Entry("sequences", "repairs", "local", _sequences, constructs=True),
    Entry("lp", "lp", "lp", _lp),
    Entry("annealing", "repairs", "local", _annealing),
    Entry("presolve", "presolve", "search", _presolve),
    Entry("symmetry", "symmetry", "bounds", _symmetry),
    Entry("components", "presolve", "bounds", _components, needs_objective=True),
    Entry("formula", "formula", "formula", _formula),
    Entry("bisection", "bisection", "search", _bisection),
    Entry("tours", "repairs", "local", _tours, needs_objective=True),
    Entry("walk", "neighbourhoods", "local", _walk, needs_objective=True),
    Entry("neighbourhoods", "neighbourhoods", "lns", _neighbourhoods, needs_objective=True),
    Entry("cores", "cores", "bounds", _cores, needs_objective=True),
    Entry("ascent", "bounds", "bounds", _ascent, needs_objective=True),
)
