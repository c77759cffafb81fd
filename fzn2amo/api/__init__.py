"""The Python API. Its names are imported from `fzn2amo` itself."""

from fzn2amo.api.results import ModelWarning, Result, Status
from fzn2amo.api.solving import solutions, solve
from fzn2amo.api.sums import encode_sum

__all__ = ["ModelWarning", "Result", "Status", "encode_sum", "solutions", "solve"]
