"""A MiniZinc solver that finds at-most-one relations and uses them in learning search and SAT."""

from fzn2amo.errors import Error, InputError, InternalError

__version__ = "0.1.0"
__all__ = [
    "Error",
    "InputError",
    "InternalError",
    "ModelWarning",
    "Result",
    "Session",
    "Status",
    "encode_sum",
    "solutions",
    "solve",
]

TYPE_CHECKING = False  # importing typing would delay the command's hold on its signals
if TYPE_CHECKING:
    from fzn2amo.api import ModelWarning, Result, Status, encode_sum, solutions, solve
    from fzn2amo.api.session import Session
else:

    def __getattr__(name):
        """The command imports this package too, and should not pay for the API."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "Session":  # it alone loads the solver into the caller's process
            from fzn2amo.api.session import Session

            return Session
        from fzn2amo import api

        return getattr(api, name)

    def __dir__():
        return [*__all__, "__version__"]
