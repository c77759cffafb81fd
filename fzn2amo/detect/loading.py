"""Loads the engine for a search, with the global constraints that the model states pair by pair."""

from fzn2amo.detect.distinct import post_distinct
from fzn2amo.detect.machines import find_exclusions, post_machines
from fzn2amo.detect.orders import find_orders
from fzn2amo.detect.packings import post_packings
from fzn2amo.engine import Engine
from fzn2amo.model import IntVar, Model


def load_engine(model: Model, level: str) -> Engine:
    engine = Engine(model, merges=level == "eo")
    if level != "none":
        post_pairwise_globals(engine)
    return engine


def post_pairwise_globals(engine: Engine) -> dict[str, list[list[IntVar]]]:
    """Gives the integers of each, by the name of the global."""
    found = {"all_different": post_distinct(engine)}
    if orders := find_orders(engine):
        gaps = find_exclusions(engine, orders)
        found["disjunctive"] = post_machines(engine, gaps)
        found["diffn"] = post_packings(engine, orders, gaps)
    engine.native.settle()
    return found
