"""One plain checker for each kind of reason. None shares code with the engine.

Each `refutes(box, *arguments)` says whether its constraint has no solution in the box. The checker
of a propagator is the module that is named after its `add_` method, and takes the same arguments.
"""

from importlib import import_module

from fzn2amo.native import _core

_ADDED = {name.removeprefix("add_") for name in dir(_core.Engine) if name.startswith("add_")}
_BUILT_IN = {"integer", "clause", "clauses", "at_most_one", "sum"}

PROPAGATORS = {
    name: import_module(f"{__name__}.{name}").refutes for name in sorted(_ADDED - _BUILT_IN)
}
