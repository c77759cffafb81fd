"""SAT solvers that read a formula's clause buffer and speak in its literals.

The built-in ones call python-sat's extension module directly. Its wrapper classes would double the
time to load a clause, lengthen start-up, and install a SIGINT handler during each call.
"""

from fzn2amo.workers.sat.base import SatSolver
from fzn2amo.workers.sat.cadical import Cadical
from fzn2amo.workers.sat.external import External
from fzn2amo.workers.sat.kissat import Kissat

__all__ = ["Cadical", "External", "Kissat", "SatSolver"]
