"""The numbers that steer the search, each with its range and its reason, for Python and C++ alike.

Work is counted, so that a run repeats exactly. A unit takes 5 to 15 ns. Read a parameter where it
is used, as `parameters.lp.most_entries`, so that `--param` and the fuzzer can set it.
"""

from fzn2amo.parameters.sections.anneal import Anneal
from fzn2amo.parameters.sections.detect import Detect
from fzn2amo.parameters.sections.engine import Engine
from fzn2amo.parameters.sections.formula import Formula
from fzn2amo.parameters.sections.lns import Lns
from fzn2amo.parameters.sections.local import Local
from fzn2amo.parameters.sections.lp import Lp
from fzn2amo.parameters.sections.presolve import Presolve
from fzn2amo.parameters.sections.rounds import Rounds
from fzn2amo.parameters.sections.schedule import Schedule
from fzn2amo.parameters.sections.search import Search
from fzn2amo.parameters.sections.sequences import Sequences

anneal = Anneal()
detect = Detect()
engine = Engine()
formula = Formula()
lns = Lns()
local = Local()
lp = Lp()
presolve = Presolve()
rounds = Rounds()
schedule = Schedule()
search = Search()
sequences = Sequences()
