"""The encodings of sums, one to a file."""

from fzn2amo.encode.sums.adder import Adder
from fzn2amo.encode.sums.base import SumEncoding
from fzn2amo.encode.sums.mdd import DecisionDiagram
from fzn2amo.encode.sums.network import Network
from fzn2amo.encode.sums.totalizer import Totalizer
from fzn2amo.encode.sums.watchdog import Watchdog

ENCODINGS: tuple[type[SumEncoding], ...] = (DecisionDiagram, Totalizer, Network, Watchdog, Adder)
