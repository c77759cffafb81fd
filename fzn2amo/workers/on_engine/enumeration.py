"""Lists the solutions of a satisfaction problem, distinct on the outputs."""

from collections.abc import Callable, Iterator
from itertools import cycle

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.model import Assignment, IntVar
from fzn2amo.native._core import Search, boolean_variable, integer_variable
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER


def list_on_engine(
    engine: Engine,
    searches: list[Search],
    views: list[int],
    presolve: Callable[[], None] | None = None,
) -> Iterator[Assignment]:
    """A search keeps its turn while it finds solutions, so that they come in its order.

    `views` are the engine's own variables that equal an output. `presolve` is called the first time
    that a search gets stuck.
    """
    outputs = views + [
        integer_variable(output.index) if isinstance(output, IntVar) else boolean_variable(output)
        for output in engine.model.outputs
    ]
    is_first, patience = True, parameters.schedule.annotation_budget(engine.size)
    for search in cycle(searches):
        while (outcome := search.run(patience, NEVER)) == Outcome.SOLVED:
            yield engine.best()
            if is_first:  # only the first solution is owed to the annotations
                is_first, patience = (
                    False,
                    min(patience, parameters.schedule.first_search_budget(engine.size)),
                )
            if not search.exclude(outputs):
                return
        if outcome == Outcome.EXHAUSTED:
            return
        if presolve is not None:
            presolve()
            presolve = None
        patience = min(2 * patience + 1, NEVER)  # each turn starts from the root again
