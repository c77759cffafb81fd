"""The core model, loaded into the native engine that propagates and learns.

The engine numbers the model's Booleans and integers as the model does, and its own after them.
Loading never changes the model.
"""

from fzn2amo.engine.engine import Engine
from fzn2amo.engine.variables import Fact, Operand, Terms

__all__ = ["Engine", "Fact", "Operand", "Terms"]
