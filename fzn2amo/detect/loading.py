"""Loads the engine for a search, with the global constraints that the model states pair by pair."""

from fzn2amo.detect.distinct import post_distinct
from fzn2amo.detect.machines import find_exclusions, post_machines
from fzn2amo.detect.orders import find_orders
from fzn2amo.detect.packings import post_packings
from fzn2amo.engine import Engine
from fzn2amo.model import Model


def load_engine(model: Model, level: str) -> Engine:
    engine = Engine(model, merges=level == "eo")
    if level == "none":
        return engine
    post_distinct(engine)
    if orders := find_orders(engine):
        gaps = find_exclusions(engine, orders)
        post_machines(engine, gaps)
        post_packings(engine, orders, gaps)
    engine.native.settle()
    return engine
