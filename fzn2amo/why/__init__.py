"""Says why a model has no solution: the conflict of `--why`, and the core of its assumptions.

`rules` splits the flat model into parts that can be left out, and `shrinking` drops all that it
can. Every set that is reported has been refuted as a model of its own, by the whole pipeline.
"""

from fzn2amo.why.inquiry import Inquiry

__all__ = ["Inquiry"]
