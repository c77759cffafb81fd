"""Loads the engine for a search, with what detection can tell before any search."""

from fzn2amo.detect.machines import find_machines
from fzn2amo.engine import Engine
from fzn2amo.model import Model


def load_engine(model: Model, level: str) -> Engine:
    engine = Engine(model, merges=level == "eo")
    if level != "none":
        find_machines(engine)
    return engine
