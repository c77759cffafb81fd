"""The ways to optimise, one to a file."""

from fzn2amo.search.strategies.base import Strategy
from fzn2amo.search.strategies.bisection import Bisection
from fzn2amo.search.strategies.bounds import Bounds
from fzn2amo.search.strategies.cores import Cores
from fzn2amo.search.strategies.neighbourhoods import Neighbourhoods
from fzn2amo.search.strategies.repairs import Repairs

STRATEGIES: tuple[type[Strategy], ...] = (Repairs, Bisection, Bounds, Cores, Neighbourhoods)
